"""`spillover analyze` in this process, with the models built directly unless a test asks for dbt."""

import csv
import html
import io
from collections.abc import Sequence
from contextlib import chdir, nullcontext, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

from python_checks.running.direct import build_directly
from python_checks.running.harness import PACKAGE_ROOT
from spillover.cli import main
from spillover.database import connect
from spillover.errors import UserError
from spillover.project.host_project import DATABASE, LEVELS_MODEL, LEVELS_SQL, LEVELS_VAR, dbt_cause
from spillover.settings.config import Vars
from spillover.warehouse import Embedded, Row


@dataclass(frozen=True)
class Outcome:
    code: int
    printed: str
    out: Path

    @property
    def page(self) -> str:
        return html.unescape((self.out / "report.html").read_text(encoding="utf-8"))

    @property
    def results(self) -> list[dict[str, str]]:
        with (self.out / "results.csv").open(encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))

    def rows(self, query: str) -> list[Row]:
        with connect(self.out / DATABASE) as connection:
            return Embedded(connection).rows(query)


def analyze(folder: Path, words: Sequence[object], out: Path, with_dbt: bool = False) -> Outcome:
    """`with_dbt` leaves the command as users have it, with dbt in a process of its own."""
    building = nullcontext() if with_dbt else patch("spillover.analysis.run_dbt", build_in_place_of_dbt)
    with chdir(folder), redirect_stdout(io.StringIO()) as printed, building:
        code = main(["analyze", *map(str, words), "--out", str(out)])
    return Outcome(code, printed.getvalue(), out)


def build_in_place_of_dbt(folder: Path, _command: str, settings: Vars) -> None:
    """A stand-in for spillover.analysis.run_dbt."""
    host_models = {LEVELS_MODEL: LEVELS_SQL} if LEVELS_VAR in settings else {}
    try:
        build_directly(PACKAGE_ROOT, folder / DATABASE, settings, host_models=host_models)
    except RuntimeError as error:
        raise UserError(dbt_cause(str(error))) from error
