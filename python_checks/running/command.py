"""`spillover analyze` with dbt in this process, so that runs share dbt's start and, where they can, a parse."""

import csv
import html
import io
from collections.abc import Sequence
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import yaml
from dbt.contracts.graph.manifest import Manifest

from python_checks.running.harness import invoke_dbt
from python_checks.running.parses import graph_key
from spillover.cli import main
from spillover.database import connect
from spillover.project.host_project import DATABASE, write_project
from spillover.report.tables import Embedded, Row
from spillover.settings.config import Vars

_manifests: dict[str, Manifest | None] = {}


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
    flags = ["--project-dir", ".", "--profiles-dir", ".", "--no-write-json", "--vars", variables]
    with chdir(folder):
        if not _manifests.get(key := graph_key(settings)):
            _manifests[key] = invoke_dbt(["parse", *flags]).manifest
        result = invoke_dbt([command, *flags], _manifests[key])
    if not result.success:
        raise RuntimeError(result.errors)
