"""Where result tables are read from: any engine, or the command's own DuckDB."""

from dataclasses import dataclass
from typing import Any, Protocol

from spillover.database import Connection, quote_name

Row = dict[str, Any]


class Warehouse(Protocol):
    def relation(self, model: str) -> str | None:
        """What follows `from` for a model, or None if it has not been built."""

    def rows(self, query: str) -> list[Row]: ...


@dataclass(frozen=True)
class Embedded:
    connection: Connection

    def relation(self, model: str) -> str | None:
        found = self.connection.execute("from information_schema.tables where table_name = ?", [model]).fetchall()
        return quote_name(model) if found else None

    def rows(self, query: str) -> list[Row]:
        cursor = self.connection.execute(query)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]
