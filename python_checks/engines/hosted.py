"""The package run as its users run it: installed in a project of theirs, whose flags and models a test may set."""

import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from python_checks.running.harness import DbtResult, DbtWarehouse, copy_package


class HostedWarehouse(DbtWarehouse):
    def __init__(self, folder: Path, flags: Mapping[str, Any] | None = None) -> None:
        super().__init__(folder)
        self.host = folder / "host"
        self.install()
        project = {"name": "host", "profile": "spillover", "flags": dict(flags or {})}
        self.write("dbt_project.yml", yaml.safe_dump(project))

    def install(self, macros_only: bool = False) -> None:
        """`project`, in place of what was installed."""
        package = self.host / "dbt_packages/spillover"
        shutil.rmtree(package, ignore_errors=True)
        copy_package(package, self.project, macros_only)
        self._installed = self.project

    def run_own_models(self, models: Mapping[str, str]) -> DbtResult:
        """Build these as tables of the host, with no var set."""
        for name, sql in models.items():
            self.write(f"models/{name}.sql", "{{ config(materialized='table') }}\n" + sql)
        return self.dbt("build", dict.fromkeys(self.inputs))

    def write(self, path: str, text: str) -> None:
        file = self.host / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)

    def compiled(self, pattern: str) -> dict[str, str]:
        """The SQL of the compiled files that match a glob such as spillover/analyses/*.sql, by name."""
        return {file.stem: file.read_text() for file in (self.folder / "target/compiled").glob(pattern)}

    def arguments(self, command: str, settings: Mapping[str, Any]) -> list[str]:
        if self._installed != self.project:
            self.install()
        arguments = super().arguments(command, settings)
        arguments[arguments.index("--project-dir") + 1] = str(self.host)
        return arguments
