"""Analyze an experiment from a log of views and a file of arms."""

import argparse

from spillover.analysis import OUTPUT_FILES, analyze
from spillover.database import connect
from spillover.errors import ExitCode, UserError
from spillover.files.dates import ORDERS
from spillover.files.numbers import PATTERNS
from spillover.files.reading import ReadOptions
from spillover.project.cures import refusal_with_flags
from spillover.project.viewer_history import history_period
from spillover.report.console import render_summary
from spillover.settings import flags
from spillover.settings.arguments import add_setting_flags
from spillover.settings.from_flags import gather_settings
from spillover.terminal.output import staged


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "log", help="one row per view: a Parquet, CSV, TSV or JSON Lines file, a folder or a quoted glob"
    )
    parser.add_argument("assignments", nargs="?", help="one row per creator, with creator_id and arm; also xlsx")
    parser.add_argument(
        "--activity",
        metavar="FILE",
        help="what the creators did, in rows with creator_id and day; for --creator-metric",
    )
    parser.add_argument("surplus", nargs="*", help=argparse.SUPPRESS)
    parser.add_argument(
        "--out", type=flags.path, default="out", metavar="FOLDER", help="for the results (default: out)"
    )
    add_setting_flags(parser)
    files = parser.add_argument_group("how to read the files").add_argument
    files("--file-timezone", type=flags.timezone, metavar="ZONE", help="the zone of times without one (default: UTC)")
    files("--date-order", choices=ORDERS, help="the order of day, month and year in dates like 03/04/2026")
    files("--decimal", choices=PATTERNS, help="the decimal mark in numbers like 1,234")
    files("--encoding", type=flags.encoding, help="the code page of files that are not Unicode, such as cp1251")
    files("--sheet", action="append", default=[], metavar="NAME", help="the sheet of a workbook; repeat it for several")


def run(arguments: argparse.Namespace) -> ExitCode:
    if arguments.surplus:
        raise UserError(
            "There are more than two files. Give the creators' activity with --activity. "
            "Put a glob in quotes, so the shell leaves it: 'views/*.csv'."
        )
    settings = gather_settings(arguments)
    if arguments.assignments is None and settings.creator_experiments and not settings.aa_check:
        raise UserError("The assignments are missing. Give the file of creators and their arms after the log.")
    if arguments.assignments is not None and not settings.experiments and arguments.planning:
        raise UserError("Planning needs no assignments. Leave out that file, or add --arms to analyze its test too.")
    if settings.viewer_history:
        history_period(settings)  # Refuses before the files are read.
    options = ReadOptions(
        encoding=arguments.encoding,
        decimal=arguments.decimal,
        date_order=arguments.date_order,
        file_timezone=arguments.file_timezone,
        sheets=tuple(arguments.sheet),
        day_timezone=_known_timezone(settings.timezone),
    )
    with staged(arguments.out, OUTPUT_FILES) as staging:
        try:
            tables, notes = analyze(
                staging, arguments.log, arguments.assignments, settings, options, activity=arguments.activity
            )
        except UserError as error:
            raise UserError(str(error) if arguments.config else refusal_with_flags(str(error))) from error
    print(render_summary(tables, notes))
    print(f"\nWrote {', '.join(OUTPUT_FILES)} to {arguments.out}.")
    return tables.exit_code


def _known_timezone(zone: str) -> str:
    """The package checks the zone too, but only after the files have been read in it."""
    with connect() as connection:
        if not connection.execute("from pg_timezone_names() where name = ?", [zone]).fetchall():
            raise UserError(f"spillover_timezone is {zone}. Give an IANA name such as UTC or Asia/Shanghai.")
    return zone
