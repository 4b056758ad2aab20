"""
The real dbt-databricks on a stand-in for its connection, which translates each statement for DuckDB. It shows what the
adapter's materializations do to the stored rows. It shows nothing of Delta, nor of how Databricks computes.
"""

import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from unittest import mock

import duckdb
import sqlglot
from dbt.adapters.databricks.connections import DatabricksConnectionManager
from dbt.adapters.databricks.handle import DatabricksHandle
from sqlglot import exp

from python_checks.engines.hosted import HostedWarehouse
from python_checks.engines.offline import offline
from python_checks.running.harness import DbtResult, Row

CATALOG, SCHEMA = "warehouse", "analytics"
LATEST_RUNTIME = (99, 0)
SPARK_FUNCTIONS = """
    create or replace temp macro conv(digits, from_base, to_base) as cast('0x' || digits as bigint);
    create or replace temp macro make_dt_interval(d, h, m, s) as to_microseconds((s::decimal(30, 6) * 1000000)::bigint);
    set timezone = 'UTC'
"""
RELATIONS = """
    select table_name, if(table_type = 'VIEW', 'view', 'table') as table_type,
        if(table_type = 'VIEW', null, 'delta') as file_format, 'owner' as table_owner,
        if(table_type = 'VIEW', null, 'managed') as databricks_table_type
    from information_schema.tables where table_schema = ?
"""
COLUMNS = "select column_name, data_type from duckdb_columns() where table_name = ? order by column_index"
# Tags, masks, constraints and properties, of which the package's tables have none.
EMPTY_METADATA = r"show tblproperties .*|select .*information_schema.*"
REPLACE_ON = r"insert into table (\S+) as (\w+) replace on (\(.*?\)) (\(select .*\)) as (\w+)"

Answer = tuple[list[str], list[Any]]


def _matching(pattern: str, sql: str) -> re.Match[str] | None:
    return re.fullmatch(pattern.replace(" ", r"\s+"), sql, re.IGNORECASE | re.DOTALL)


class _Session:
    """A connection of the Databricks SQL connector and its cursor, in one."""

    query_id = None

    def __init__(self, database: duckdb.DuckDBPyConnection, statements: list[str], cut_at: str | None) -> None:
        self.connection = self
        self._duckdb = database.cursor().execute(SPARK_FUNCTIONS)
        self._statements = statements
        self._cut_at = cut_at

    def cursor(self) -> "_Session":
        return self

    def get_session_id_hex(self) -> str:
        return "0"

    def close(self) -> None:
        pass

    def execute(self, sql: str, bindings: Any = None) -> "_Session":
        sql = re.sub(r"^\s*/\*.*?\*/", "", sql, flags=re.DOTALL).strip()
        if self._cut_at and re.match(self._cut_at, " ".join(sql.split()), re.IGNORECASE):
            raise ConnectionError("cut off")
        self._statements.append(sql)
        names, self._rows = self._answer(sql)
        self.description = [(name,) for name in names]
        return self

    def fetchall(self) -> list[Any]:
        return self._rows

    def _answer(self, sql: str) -> Answer:
        if _matching("show schemas.*", sql):
            return self._fetch("select schema_name from information_schema.schemata")
        if parts := _matching(r"select table_name, if\(table_type .*table_schema = '(\w+)'", sql):
            return self._fetch(RELATIONS, parts[1])
        if parts := _matching(r"describe (?:table )?(?:extended )?(\S+)( as json)?", sql):
            return self._describe(parts[1], as_json=bool(parts[2]))
        if _matching(EMPTY_METADATA, sql):
            return [], []
        if parts := _matching(REPLACE_ON, sql):
            table, old, condition, rows, new = parts.groups()
            self._translated(
                f"delete from {table} as {old} where exists (select 1 from {rows} {new} where {condition})"
            )
            return self._translated(f"insert into {table} {rows}")
        if _matching("insert overwrite .*", sql):
            raise NotImplementedError("On a SQL warehouse, insert overwrite replaces all days.")
        return self._translated(sql)

    def _describe(self, table: str, as_json: bool) -> Answer:
        # From the catalog, since DuckDB's `describe` fails on a view whose source has lost a column.
        described = self._fetch(COLUMNS, table.replace("`", "").split(".")[-1])[1]
        columns = [(name, exp.DataType.build(kind, "duckdb").sql("databricks").lower()) for name, kind, *_ in described]
        if as_json:
            listed = [{"name": name, "type": {"name": kind}} for name, kind in columns]
            return ["json_metadata"], [(json.dumps({"columns": listed}),)]
        details = [("", ""), ("# Detailed Table Information", ""), ("Provider", "delta")]
        return ["col_name", "data_type", "comment"], [(*row, None) for row in columns + details]

    def _translated(self, sql: str) -> Answer:
        statement = sqlglot.parse_one(sql, dialect="databricks")
        return self._fetch(statement.sql("duckdb", unsupported_level=sqlglot.ErrorLevel.IGNORE))

    def _fetch(self, sql: str, *parameters: Any) -> Answer:
        cursor = self._duckdb.execute(sql, parameters)
        return [column[0] for column in cursor.description or []], cursor.fetchall()


class DatabricksWarehouse(HostedWarehouse):
    def __init__(self, folder: Path, flags: Mapping[str, bool], runtime: tuple[int, int] | None = None) -> None:
        """A cluster with that version of the `runtime`, or else a SQL warehouse."""
        super().__init__(folder, flags)
        self.runtime = runtime
        self.statements: list[str] = []
        self.cut_at: str | None = None
        """A pattern of the statements that do not arrive."""
        self.inputs = {setting: f"{CATALOG}.main.{table}" for setting, table in self.inputs.items()}
        # The adapter remembers what each path can do.
        path = f"/sql/protocolv1/o/0/{runtime[0]}-{runtime[1]}" if runtime else "/sql/1.0/warehouses/0"
        login = {"host": "127.0.0.1", "http_path": path, "token": "none"}
        self.write_profile({"type": "databricks", "catalog": CATALOG, "schema": SCHEMA, **login})

    def dbt(self, command: str, settings: Mapping[str, Any]) -> DbtResult:
        def open_session(connection: Any) -> Any:
            session = _Session(database, self.statements, self.cut_at)
            connection.handle = DatabricksHandle(session, is_cluster=bool(self.runtime))
            connection.state = "open"
            return connection

        patch = mock.patch.multiple(
            DatabricksConnectionManager,
            open=staticmethod(open_session),
            _query_dbr_version=lambda *_: self.runtime or LATEST_RUNTIME,
        )
        with offline(), duckdb.connect(self.path) as database, patch:
            return super().dbt(command, settings)

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        """In DuckDB's dialect."""
        return super().query(f"create schema if not exists {SCHEMA}; use {SCHEMA}; {sql}", parameters)
