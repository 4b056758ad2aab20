"""A Spark session in this process, which dbt-spark's `session` method picks up, and the package run on it."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyspark
from pyspark.sql import SparkSession

from python_checks.running.harness import DbtWarehouse, Row

ONE_PROCESS = "local[2]"
TWO_EXECUTORS = "local-cluster[2,1,2048]"


@contextmanager
def spark_session(folder: Path, master: str) -> Iterator[Any]:
    """Sessions of one process share its Java machine, so the first one's folder holds the metastore of all."""
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_HOME=str(Path(pyspark.__file__).parent),
        SPARK_SCALA_VERSION="2.13",
        PYSPARK_PYTHON=sys.executable,
    )
    settings = {
        "spark.master": master,
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.memory": "4g",
        "spark.driver.extraJavaOptions": f"-Dderby.system.home={folder}",
        "spark.executor.memory": "2g",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "FATAL",
        "spark.sql.warehouse.dir": str(folder / "tables"),
        "spark.sql.shuffle.partitions": "2",
        # Far from UTC, so that any use of the connection's zone shows.
        "spark.sql.session.timeZone": "Pacific/Auckland",
    }
    session = SparkSession.builder.config(map=settings).enableHiveSupport().getOrCreate()
    try:
        yield session
    finally:
        session.stop()


class SparkWarehouse(DbtWarehouse):
    def __init__(self, folder: Path, session: Any, schema: str) -> None:
        super().__init__(folder)
        self.session = session
        self.schema = schema
        self.write_profile({"type": "spark", "method": "session", "host": "127.0.0.1", "schema": schema})
        session.sql(f"create schema if not exists {schema}")
        self.inputs = {setting: f"{schema}.{table}" for setting, table in self.inputs.items()}

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        self.session.catalog.setCurrentDatabase(self.schema)
        return [row.asDict() for row in self.session.sql(sql, list(parameters) or None).collect()]

    def load(self, table: str, columns: Mapping[str, Any]) -> None:
        self.load_parquet(table, self.as_parquet(table, columns))

    def load_parquet(self, table: str, parquet: Path) -> None:
        self.session.read.parquet(str(parquet)).write.saveAsTable(f"{self.schema}.{table}", mode="overwrite")
