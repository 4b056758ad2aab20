"""A throw-away Trino on loopback, with Iceberg tables in local files, and the package run on it."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any
from unittest import mock
from uuid import uuid4

import trino

from python_checks.running.harness import DbtWarehouse, Row

# Where the Makefile installs the server and its Java.
INSTALLATION = Path(sys.prefix, "trino")
STAY_ON_THIS_MACHINE = (
    "-Dcom.sun.management.jmxremote.host=127.0.0.1",
    "-Djava.rmi.server.hostname=127.0.0.1",
    "-Dcom.amazonaws.sdk.disableEc2Metadata=true",
    "-Daws.disableEc2Metadata=true",
)
# Java's optimizing compiler takes a core, and the tests' queries end before it pays off.
FOR_SHORT_QUERIES = ("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms2G", "-Xverify:none")
CATALOGS = {
    "lake": {
        "connector.name": "iceberg",
        "iceberg.catalog.type": "TESTING_FILE_METASTORE",
        "iceberg.extended-statistics.enabled": "false",
    },
    # Only reads the Parquet files that tests load.
    "files": {"connector.name": "hive", "hive.metastore": "file", "hive.timestamp-precision": "MICROSECONDS"},
}
SECONDS_TO_START = 600
# Far from UTC, so that any use of the session's zone shows.
SESSION_ZONE = "Pacific/Auckland"


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def _write_properties(file: Path, properties: Mapping[str, Any]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("".join(f"{key}={value}\n" for key, value in properties.items()))


@contextmanager
def _node(folder: Path, properties: Mapping[str, Any], java_options: Sequence[str]) -> Iterator[None]:
    """One process of a cluster whose nodes have their folders beside those of the catalogs."""
    server = next(INSTALLATION.glob("opt/trino*"), None)
    if server is None:
        raise RuntimeError(f"Trino is not in {INSTALLATION}. `make test-engines` installs it.")
    own = {"node.environment": "test", "node.id": folder.name, "plugin.dir": folder / "plugin"}
    loopback = {"node.bind-ip": "127.0.0.1", "node.internal-address": "127.0.0.1"}
    # Trino goes through its finished tasks several times a second, for as long as it keeps them.
    small = {"http-server.log.enabled": "false", "task.concurrency": 1, "task.info.max-age": "30s"}
    _write_properties(folder / "etc/config.properties", {**own, **loopback, **small, **properties})
    (folder / "plugin").mkdir()
    for name, catalog in CATALOGS.items():
        metastore = {"hive.metastore.catalog.dir": (folder.parent / name).as_uri()}
        _write_properties(folder / f"etc/catalog/{name}.properties", catalog | metastore)
        (folder / "plugin" / name).symlink_to(server / "plugin" / catalog["connector.name"])

    command = [
        *(str(INSTALLATION / "bin/java"), "-Xmx3G", "-XX:+ExitOnOutOfMemoryError", "-XX:ReservedCodeCacheSize=256m"),
        *("-Djdk.attach.allowAttachSelf=true", "-Dfile.encoding=UTF-8", *STAY_ON_THIS_MACHINE, *java_options),
        *("-Dconfig=etc/config.properties", "-cp", f"{server}/lib/*", "io.trino.server.TrinoServer"),
    ]
    log = folder / "server.log"
    environment = {name: value for name, value in os.environ.items() if name != "JAVA_TOOL_OPTIONS"}
    with (
        log.open("w") as output,
        subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=output) as process,
    ):
        try:
            deadline = time.monotonic() + SECONDS_TO_START
            while "SERVER STARTED" not in log.read_text():
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"Trino did not start:\n{log.read_text()[-3000:]}")
                time.sleep(0.5)
            yield
        finally:
            process.kill()


@contextmanager
def trino_server(workers: int = 0, java_options: Sequence[str] = FOR_SHORT_QUERIES) -> Iterator[int]:
    """Start a coordinator and give its port. Without `workers`, it does their work too."""
    port = _free_port()
    shared = {"discovery.uri": f"http://127.0.0.1:{port}"}
    coordinator = {
        "http-server.http.port": port,
        "node-scheduler.include-coordinator": str(not workers).lower(),
        "query-manager.required-workers": workers or 1,
        "web-ui.enabled": "false",
        # The plans of finished queries would fill the memory.
        "query.max-history": 20,
        "query.min-expire-age": "10s",
    }
    with tempfile.TemporaryDirectory(prefix="spillover-trino-") as folder, ExitStack() as nodes:
        for name in CATALOGS:
            Path(folder, name).mkdir()
        nodes.enter_context(_node(Path(folder, "coordinator"), shared | coordinator, java_options))
        for number in range(workers):
            worker = {"coordinator": "false", "http-server.http.port": _free_port()}
            nodes.enter_context(_node(Path(folder, f"worker_{number}"), shared | worker, java_options))
        yield port


@contextmanager
def rows_read() -> Iterator[list[int]]:
    """Collects, for each statement that this process sends, the rows that Trino says it read from tables."""
    counts: list[int] = []
    fetch = trino.dbapi.Cursor.fetchall

    def fetch_and_count(cursor: Any) -> Any:
        rows = fetch(cursor)
        counts.append(cursor.stats["processedRows"])
        return rows

    with mock.patch.object(trino.dbapi.Cursor, "fetchall", fetch_and_count):
        yield counts


class TrinoWarehouse(DbtWarehouse):
    def __init__(self, folder: Path, port: int, schema: str) -> None:
        super().__init__(folder)
        self.session = {"host": "127.0.0.1", "port": port, "user": "test", "schema": schema, "timezone": SESSION_ZONE}
        self.schema = schema
        self.profile = {"type": "trino", "method": "none", "database": "lake", **self.session}
        self.write_profile(self.profile)
        for catalog in CATALOGS:
            self.query(f"create schema if not exists {catalog}.{schema}")
        self.inputs = {setting: f"lake.{schema}.{table}" for setting, table in self.inputs.items()}

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        with closing(trino.dbapi.connect(catalog="lake", **self.session)) as connection:
            cursor = connection.cursor().execute(sql, parameters or None)
            rows = cursor.fetchall()
            return [dict(zip([column[0] for column in cursor.description], row, strict=True)) for row in rows]

    def load(self, table: str, columns: Mapping[str, Any]) -> None:
        file, folder = self.as_parquet(table, columns), self.folder / uuid4().hex
        folder.mkdir()
        file.rename(folder / file.name)
        self.load_folder(table, folder)

    def load_folder(self, table: str, folder: Path, properties: str = "format = 'PARQUET'") -> None:
        """Copy a folder of Parquet files into an Iceberg table."""
        described = super().query(f"describe from read_parquet('{folder}/*.parquet')")
        types = ", ".join(f'"{c["column_name"]}" {c["column_type"]}' for c in described)
        outside = f"files.{self.schema}.files_{uuid4().hex}"
        self.query(
            f"create table {outside} ({types.replace('TIMESTAMP', 'timestamp(6)')}) "
            f"with (format = 'PARQUET', external_location = '{folder.as_uri()}')"
        )
        self.query(f"drop table if exists {table}")
        self.query(f"create table {table} with ({properties}) as select * from {outside}")
