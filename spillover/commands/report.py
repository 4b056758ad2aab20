"""Draw the report from the result tables of your own dbt project."""

import argparse

from spillover.errors import ExitCode, UserError
from spillover.project.own_project import open_project
from spillover.report.console import render_summary
from spillover.report.contents import Tables
from spillover.report.page import REPORT, write_page
from spillover.report.tables import read_tables
from spillover.settings import flags
from spillover.terminal.output import staged
from spillover.terminal.progress import step


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--project-dir", type=flags.path, default=".", metavar="FOLDER", help="default: this folder")
    parser.add_argument("--profiles-dir", type=flags.path, metavar="FOLDER", help="as in dbt")
    parser.add_argument("--profile", metavar="NAME", help="as in dbt")
    parser.add_argument("--target", metavar="NAME", help="as in dbt")
    parser.add_argument("--vars", metavar="YAML", help="as in dbt, if the project cannot be parsed without them")
    parser.add_argument("--experiment", action="append", metavar="NAME", help="only this one; repeat it for more")
    parser.add_argument("--out", type=flags.path, default="out", metavar="FOLDER", help="for the report (default: out)")


def run(arguments: argparse.Namespace) -> ExitCode:
    if not (arguments.project_dir / "dbt_project.yml").is_file():
        raise UserError(
            f"{arguments.project_dir.absolute()} has no dbt_project.yml. Name your dbt project with --project-dir, "
            "or use `spillover analyze` for files."
        )
    given = {
        "--profiles-dir": arguments.profiles_dir and arguments.profiles_dir.absolute(),
        "--profile": arguments.profile,
        "--target": arguments.target,
        "--vars": arguments.vars,
    }
    dbt_flags = [part for flag, value in given.items() if value is not None for part in (flag, str(value))]
    with staged(arguments.out, [REPORT]) as staging:
        with step("Reading the result tables"), open_project(arguments.project_dir, dbt_flags) as warehouse:
            tables = read_tables(warehouse)
        if arguments.experiment:
            tables = picked(tables, arguments.experiment)
        with step("Drawing the report"):
            write_page(staging, tables)
    print(render_summary(tables))
    print(f"\nWrote {REPORT} to {arguments.out}.")
    return tables.exit_code


def picked(tables: Tables, wanted: list[str]) -> Tables:
    """Names match as in the package, whatever their case and outer spaces."""
    names = sorted(row["experiment"] for row in tables.experiments)
    found = []
    for name in wanted:
        matches = [name] if name in names else [each for each in names if each.lower() == name.strip().lower()]
        if not matches:
            raise UserError(f"The last run has no experiment named {name}. It has: {', '.join(names) or 'none'}.")
        found += matches
    return tables.only(found)
