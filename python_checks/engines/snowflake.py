"""The real dbt-snowflake on fakesnow, an emulator in this process. It is DuckDB underneath and has DuckDB's types."""

import logging
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest import mock

from fakesnow.cursor import FakeSnowflakeCursor
from fakesnow.instance import FakeSnow
from sqlglot import exp

from python_checks.engines.hosted import HostedWarehouse
from python_checks.engines.offline import offline
from python_checks.running.harness import DbtResult, Row

DATABASE, SCHEMA = "EMULATED", "ANALYTICS"
NO_ZONE = "timestampntz"
# Snowflake keeps six more decimals than the numerator has when it divides two NUMBERs, where DuckDB gives a double.
DIVISION = f"""
    create macro {DATABASE}.main.snowflake_divide(a, b) as
    case when 'DOUBLE' in (typeof(a), typeof(b)) then a / b else round(a / b, 6) end
"""


def _shim(node: exp.Expr) -> exp.Expr:
    if isinstance(node, exp.ToNumber) and set(node.text("format")) == {"X"}:
        return exp.cast(exp.DPipe(this=exp.Literal.string("0x"), expression=node.this), "bigint")
    # The emulator would read the number in the session's zone.
    if isinstance(node, exp.UnixToTime) and node.text("scale") == "6" and node.args["target_type"].is_type(NO_ZONE):
        return exp.Anonymous(this="make_timestamp", expressions=[node.this])
    if isinstance(node, exp.Div):
        return exp.Anonymous(this=f"{DATABASE}.main.snowflake_divide", expressions=[node.this, node.expression])
    return node


def _apply_shims(statement: exp.Expr) -> None:
    # DuckDB allows no temporary table in a schema, and dbt drops its own.
    for temporary in list(statement.find_all(exp.TemporaryProperty)):
        temporary.pop()
    # Innermost first, since a replaced node is not searched again.
    for node in reversed(list(statement.find_all(exp.ToNumber, exp.UnixToTime, exp.Div))):
        node.replace(_shim(node))


class SnowflakeWarehouse(HostedWarehouse):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.statements: list[str] = []
        """All that dbt has sent, for what the emulator accepts and ignores."""
        self._emulator = FakeSnow()
        self._emulator.connect(DATABASE, SCHEMA)
        self._duckdb = self._emulator.duck_conn.cursor()
        # Snowflake's default zone, so that any use of the session's shows.
        self._duckdb.execute(f"use {DATABASE}.{SCHEMA}; set global timezone = 'America/Los_Angeles'; {DIVISION}")
        self.inputs = {setting: f"{DATABASE}.{SCHEMA}.{table}" for setting, table in self.inputs.items()}
        login = dict.fromkeys(("account", "user", "password"), "none")
        self.output = {"type": "snowflake", "database": DATABASE, "schema": SCHEMA, **login}
        self.write_profile(self.output)

    @contextmanager
    def _emulated(self) -> Iterator[None]:
        execute, transform = FakeSnowflakeCursor.execute, FakeSnowflakeCursor._transform_explode

        def record(cursor: Any, command: str, *arguments: Any, **options: Any) -> Any:
            self.statements.append(command)
            return execute(cursor, command, *arguments, **options)

        def with_shims(cursor: Any, statement: exp.Expr) -> Any:
            _apply_shims(statement)
            # DuckDB's own merge, since the emulator's cannot run in a transaction.
            return [statement] if isinstance(statement, exp.Merge) else transform(cursor, statement)

        with (
            offline(),
            warnings.catch_warnings(action="ignore", category=UserWarning),
            mock.patch.object(logging.getLogger("sqlglot"), "disabled", True),
            mock.patch("snowflake.connector.connect", self._emulator.connect),
            mock.patch.multiple(FakeSnowflakeCursor, execute=record, _transform_explode=with_shims),
        ):
            yield

    def dbt(self, command: str, settings: Mapping[str, Any]) -> DbtResult:
        with self._emulated():
            return super().dbt(command, settings)

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        """In Snowflake's dialect, with the names of columns in lower case."""
        with self._emulated():
            cursor = self._emulator.connect(DATABASE, SCHEMA).cursor().execute(sql, parameters or None)
            rows = cursor.fetchall()
            names = [column.name.lower() for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in rows]

    def load(self, table: str, columns: Mapping[str, Any]) -> None:
        parquet = self.as_parquet(table, {name.upper(): values for name, values in columns.items()})
        self._duckdb.execute(f"create or replace table {table.upper()} as from read_parquet('{parquet}')")
