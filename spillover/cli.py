"""The command line: picks a command, and turns every expected failure into one message and an exit code."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import version

import duckdb

from spillover.commands import analyze, demo, report, simulate
from spillover.database import cause
from spillover.errors import ExitCode, UserError
from spillover.terminal.signals import stopping_cleanly

COMMANDS = {"analyze": analyze, "report": report, "simulate": simulate, "demo": demo}


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="spillover", description="Creator-side A/B tests that account for interference."
    )
    parser.add_argument("--version", action="version", version=f"spillover {version('spillover')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__, allow_abbrev=False)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A name must not crash a console that cannot show it.
    arguments = build_parser().parse_args(argv)
    try:
        with stopping_cleanly():
            return int(arguments.run(arguments))
    except KeyboardInterrupt:
        print("spillover: interrupted.", file=sys.stderr)
        return ExitCode.INTERRUPTED
    except UserError as error:
        problem = str(error).strip()
    except OSError as error:
        problem = f"{error.filename or 'A file'}: {error.strerror or error}. Check the path, its permissions and disk."
    except duckdb.OperationalError as error:
        problem = f"DuckDB stopped: {cause(error)}. Check free memory, and free disk space where --out is."
    print(f"spillover: error: {problem}", file=sys.stderr)
    return ExitCode.FAILED
