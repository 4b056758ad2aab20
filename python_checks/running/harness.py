"""Runs the dbt package in this process, on tables given as Python columns."""

import os
import shutil
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import yaml
from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner

from python_checks.running.direct import Built, build_directly

PACKAGE_ROOT = Path(__file__).resolve().parents[2]
PACKAGE_FOLDERS = ("analyses", "macros", "models", "seeds", "tests")

Row = dict[str, Any]


@dataclass(frozen=True)
class DbtResult:
    success: bool
    statuses: dict[str, str]
    """Each node's status by its name: success, pass, warn, fail, error or skipped."""
    errors: str
    warnings: list[str]


def copy_package(folder: Path, source: Path = PACKAGE_ROOT, macros_only: bool = False) -> Path:
    """`macros_only` spares dbt the seconds that it takes to parse the models."""
    for name in ["macros"] if macros_only else PACKAGE_FOLDERS:
        shutil.copytree(source / name, folder / name)
    if macros_only:
        (folder / "dbt_project.yml").write_text("name: spillover")
    else:
        shutil.copy(source / "dbt_project.yml", folder)
    return folder


def invoke_dbt(arguments: Sequence[str]) -> DbtResult:
    """Run one dbt command without printing."""
    os.environ["DBT_SEND_ANONYMOUS_USAGE_STATS"] = "false"
    logged: list[str] = []

    def keep_warning(event: Any) -> None:
        if event.info.level == "warn":
            logged.append(event.info.msg)

    runner = dbtRunner(callbacks=[keep_warning])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        outcome = runner.invoke([*arguments, "--log-level", "none", "--log-level-file", "none"])
    # The adapter would otherwise keep the database file locked.
    DuckDBConnectionManager.close_all_connections()  # type: ignore[no-untyped-call]
    nodes = getattr(outcome.result, "results", [])
    failures = [f"{node.node.name}: {node.message}" for node in nodes if node.status in ("error", "fail")]
    return DbtResult(
        success=outcome.success,
        statuses={node.node.name: str(node.status) for node in nodes},
        errors="\n".join([str(outcome.exception or ""), *failures]).strip(),
        warnings=logged,
    )


class Warehouse:
    """A DuckDB database in a folder of its own, and the package run on it."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.project = PACKAGE_ROOT
        self.path = folder / "warehouse.duckdb"
        self.inputs = {"spillover_impressions": "impressions", "spillover_assignments": "assignments"}
        self.write_profile({"type": "duckdb", "path": str(self.path)})

    def write_profile(self, output: Mapping[str, Any]) -> None:
        profile = {"spillover": {"target": "test", "outputs": {"test": dict(output)}}}
        (self.folder / "profiles.yml").write_text(yaml.safe_dump(profile))

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        with duckdb.connect(self.path) as connection:
            cursor = connection.execute(sql, parameters)
            names = [column[0] for column in cursor.description or []]
            return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]

    def load(self, table: str, columns: Mapping[str, Any]) -> None:
        """Replace a table. Columns are NumPy arrays, or lists with None for null."""
        with duckdb.connect(self.path) as connection:
            if any(isinstance(values, list) for values in columns.values()):
                lists = [values if isinstance(values, list) else values.tolist() for values in columns.values()]
                selected = ", ".join(f'unnest(?) as "{name}"' for name in columns)
                connection.execute(f"create or replace table {table} as select {selected}", lists)
            else:
                connection.register("arrays", dict(columns))
                connection.execute(f"create or replace table {table} as from arrays")

    def as_parquet(self, table: str, columns: Mapping[str, Any]) -> Path:
        """Columns with the types that DuckDB gives them, for another engine to load."""
        parquet = self.folder / f"{table}.parquet"
        Warehouse.load(self, table, columns)
        Warehouse.query(self, f"copy {table} to '{parquet}'")
        return parquet

    def variables(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """The tables `impressions` and `assignments` are the inputs, unless a setting names another or None."""
        return {name: value for name, value in {**self.inputs, **settings}.items() if value is not None}

    def build(self, settings: Mapping[str, Any], up_to: str | None = None, full_refresh: bool = False) -> Built:
        """Build without dbt: every model, or `up_to` and those that it reads. A refusal raises RuntimeError."""
        return build_directly(self.project, self.path, self.variables(settings), up_to, full_refresh)

    def arguments(self, command: str, settings: Mapping[str, Any]) -> list[str]:
        return [
            *command.split(),
            *("--project-dir", str(self.project), "--profiles-dir", str(self.folder)),
            *("--target-path", str(self.folder / "target"), "--log-path", str(self.folder / "logs")),
            *("--vars", yaml.safe_dump(self.variables(settings), sort_keys=False)),
        ]

    def dbt(self, command: str, settings: Mapping[str, Any]) -> DbtResult:
        # Writing the manifest takes a tenth of a small run.
        flags = [] if "--write-json" in command else ["--no-write-json"]
        return invoke_dbt([*self.arguments(command, settings), *flags])

    def run(self, settings: Mapping[str, Any]) -> None:
        """`dbt run`, which must succeed."""
        result = self.dbt("run", settings)
        if not result.success:
            raise RuntimeError(result.errors)

    def table(self, name: str) -> list[Row]:
        """The rows of spillover__<name>."""
        return self.query(f"select * from spillover__{name}")


class DbtWarehouse(Warehouse):
    """Here `build` runs dbt too, so that a scenario can put dbt and another engine to the test."""

    def build(self, settings: Mapping[str, Any], up_to: str | None = None, full_refresh: bool = False) -> Built:
        flags = [f"--select +{up_to}" if up_to else "", "--full-refresh" if full_refresh else ""]
        result = self.dbt(" ".join(["run", *flags]), settings)
        if not result.success:
            raise RuntimeError(result.errors)
        return Built(warnings=result.warnings)
