"""A throw-away PostgreSQL server on loopback, and the package run on it."""

import os
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import psycopg2

from python_checks.running.harness import DbtWarehouse, Row

SERVER_SETTINGS = {
    "listen_addresses": "127.0.0.1",
    "unix_socket_directories": "",
    "work_mem": "256MB",
    "shared_buffers": "1GB",
    "max_wal_size": "8GB",
    # Far from UTC, so that any use of the connection's zone shows.
    "timezone": "Pacific/Auckland",
}


def _program(name: str) -> str:
    on_debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    found = str(on_debian[-1]) if on_debian else shutil.which(name)
    if found is None:
        raise RuntimeError(f"PostgreSQL's {name} was not found. Install the server, or put its programs on the PATH.")
    return found


@contextmanager
def postgres_server() -> Iterator[int]:
    """Start a server and give its port."""
    # PostgreSQL refuses to run as root.
    user = "nobody" if os.geteuid() == 0 else None
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port: int = probe.getsockname()[1]
    with tempfile.TemporaryDirectory(prefix="spillover-postgres-") as folder:
        if user:
            shutil.chown(folder, user)

        def run(program: str, *arguments: str) -> None:
            command = [_program(program), "-D", f"{folder}/data", *arguments]
            subprocess.run(command, check=True, user=user, cwd=folder, stdout=subprocess.DEVNULL)

        run("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync")
        with Path(folder, "data", "postgresql.conf").open("a") as configuration:
            configuration.writelines(f"{key} = '{value}'\n" for key, value in {**SERVER_SETTINGS, "port": port}.items())
        run("pg_ctl", "--log", f"{folder}/log", "--wait", "start")
        try:
            yield port
        finally:
            run("pg_ctl", "--mode=immediate", "stop")


class PostgresWarehouse(DbtWarehouse):
    def __init__(self, folder: Path, port: int, schema: str) -> None:
        super().__init__(folder)
        self.server = {"host": "127.0.0.1", "port": port, "user": "postgres", "password": "", "dbname": "postgres"}
        self.schema = schema
        self.write_profile({"type": "postgres", "schema": schema, **self.server})
        self.query(f"create schema if not exists {schema}")
        self.inputs = {setting: f"{schema}.{table}" for setting, table in self.inputs.items()}

    @contextmanager
    def _cursor(self) -> Iterator[Any]:
        connection = psycopg2.connect(options=f"-c search_path={self.schema}", **self.server)
        with closing(connection), connection, connection.cursor() as cursor:
            yield cursor

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        with self._cursor() as cursor:
            cursor.execute(sql, parameters or None)
            names = [column[0] for column in cursor.description or []]
            return [dict(zip(names, row, strict=True)) for row in (cursor.fetchall() if names else [])]

    def load(self, table: str, columns: Mapping[str, Any]) -> None:
        self.load_parquet(table, self.as_parquet(table, columns))

    def load_parquet(self, table: str, parquet: Path) -> None:
        text = self.folder / f"{table}.csv"
        super().query(f"copy (from read_parquet('{parquet}')) to '{text}' (header false)")
        described = super().query(f"describe from read_parquet('{parquet}')")
        types = ", ".join(f"{c['column_name']} {c['column_type'].replace('DOUBLE', 'float8')}" for c in described)
        with self._cursor() as cursor, text.open() as rows:
            cursor.execute(f"drop table if exists {table} cascade; create table {table} ({types})")
            cursor.copy_expert(f"copy {table} from stdin (format csv)", rows)
            cursor.execute(f"analyze {table}")
        text.unlink()
