"""`spillover analyze` with dbt in this process, which spares a run dbt's start."""

import csv
import html
import io
from collections.abc import Sequence
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import yaml

from python_checks.running.harness import invoke_dbt
from spillover.cli import main
from spillover.database import connect
from spillover.project.host_project import DATABASE, write_project
from spillover.report.tables import Embedded, Row
from spillover.settings.config import Vars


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


def analyze(folder: Path, words: Sequence[object], out: Path) -> Outcome:
    with chdir(folder), redirect_stdout(io.StringIO()) as printed, patch("spillover.analysis.run_dbt", _run_dbt):
        code = main(["analyze", *map(str, words), "--out", str(out)])
    return Outcome(code, printed.getvalue(), out)


def _run_dbt(folder: Path, command: str, settings: Vars) -> None:
    write_project(folder, settings)
    variables = yaml.safe_dump(settings, sort_keys=False)
    with chdir(folder):
        result = invoke_dbt(
            [command, "--project-dir", ".", "--profiles-dir", ".", "--no-write-json", "--vars", variables]
        )
    if not result.success:
        raise RuntimeError(result.errors)
