"""Somebody else's dbt project, with the package installed in it."""

import contextlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from python_checks.running.harness import DbtResult, Warehouse, invoke_dbt


class Host:
    def __init__(self, place: Path | Warehouse, package: Mapping[str, str], project: Mapping[str, Any]) -> None:
        """`place` is a folder for DuckDB or any warehouse, and `package` is the entry in packages.yml."""
        self.warehouse = Warehouse(place) if isinstance(place, Path) else place
        self.write("packages.yml", yaml.safe_dump({"packages": [dict(package)]}))
        self.configure(project)

    def configure(self, project: Mapping[str, Any]) -> None:
        self.write("dbt_project.yml", yaml.safe_dump({"name": "host", "profile": "spillover", **project}))

    def write(self, path: str, text: str) -> None:
        file = self.warehouse.folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)

    def dbt(self, command: str) -> DbtResult:
        with contextlib.chdir(self.warehouse.folder):
            return invoke_dbt([*command.split(), "--project-dir", ".", "--profiles-dir", "."])
