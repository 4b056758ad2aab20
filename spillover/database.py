"""Embedded DuckDB: connections that stay offline, and quoting."""

import glob
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import duckdb

from spillover.errors import UserError

Connection = duckdb.DuckDBPyConnection

OFFLINE = {"autoinstall_known_extensions": False}
OLDEST_MAJOR_VERSION = 2


def refuse_old_duckdb() -> None:
    """Installing another package can downgrade DuckDB. Its parser would then describe expressions differently."""
    if int(duckdb.__version__.partition(".")[0]) < OLDEST_MAJOR_VERSION:
        raise UserError(
            f"DuckDB {duckdb.__version__} is installed, but reading files needs {OLDEST_MAJOR_VERSION}.0. "
            "Install spillover again, in a virtual environment of its own."
        )


def connect(path: Path | None = None) -> Connection:
    connection = duckdb.connect(path or ":memory:", config=dict(OFFLINE))
    connection.execute("set timezone = 'UTC'; set enable_progress_bar = false")
    return connection


def one_row(connection: Connection, query: str) -> tuple[Any, ...]:
    return connection.execute(query).fetchall()[0]


def column_types(connection: Connection, query: str) -> dict[str, str]:
    return {name: sql_type for name, sql_type, *_ in connection.execute(f"describe {query}").fetchall()}


def quote_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def quote_text(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def quote_paths(paths: Iterable[Path]) -> str:
    """A list for DuckDB's readers, which take every path as a pattern."""
    return f"[{', '.join(quote_text(glob.escape(str(path.absolute()))) for path in paths)}]"


def cause(error: duckdb.Error) -> str:
    """DuckDB's first line. The rest quotes SQL and options that the user never wrote."""
    return str(error).splitlines()[0].split(" Error: ", 1)[-1].rstrip(".! ")
