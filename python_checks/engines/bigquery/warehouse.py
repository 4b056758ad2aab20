"""The harness's Warehouse, with dbt-bigquery's connection replaced."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from unittest import mock

from python_checks.engines.bigquery.client import PROJECT, Client, Rows
from python_checks.engines.bigquery.project import Project
from python_checks.engines.bigquery.values import encode
from python_checks.engines.bigquery.zeta import Table, row_of, type_of
from python_checks.engines.hosted import HostedWarehouse
from python_checks.engines.offline import offline
from python_checks.running.harness import DbtResult, Row, Warehouse

DATASET = "analytics"
KINDS = {"VARCHAR": "STRING", "BIGINT": "INT64", "INTEGER": "INT64", "BOOLEAN": "BOOL"}


class BigQueryWarehouse(HostedWarehouse):
    def __init__(self, folder: Path, time_type: str = "TIMESTAMP") -> None:
        """Times are loaded as `time_type`, which may also be DATETIME."""
        super().__init__(folder)
        self.catalog = Project()
        self.time_type = time_type
        self.inputs = {setting: self.relation(table) for setting, table in self.inputs.items()}
        # With a project named and this method, the adapter never looks for default credentials.
        self.write_profile(
            {"type": "bigquery", "method": "oauth-secrets", "project": PROJECT, "dataset": DATASET, "job_retries": 0}
        )

    def relation(self, table: str) -> str:
        return f"`{PROJECT}`.`{DATASET}`.`{table}`"

    def require_partition_filter(self, table: str, column: str) -> None:
        self.catalog.required_filters[f"{DATASET}.{table}"] = column

    def partition_column(self, table: str) -> str:
        return self.catalog.partitioned_by[f"{DATASET}.{table}"].strip("`")

    def dbt(self, command: str, settings: Mapping[str, Any]) -> DbtResult:
        connect = "dbt.adapters.bigquery.connections.create_bigquery_client"
        with offline(), mock.patch(connect, lambda _: Client(self.catalog)):
            return super().dbt(command, settings)

    def query(self, sql: str, parameters: Sequence[Any] = ()) -> list[Row]:
        """A bare name after `from` may be that of a table in the dataset."""
        if parameters:
            raise NotImplementedError("The stand-in takes no parameters.")
        for name in re.findall(r"\bfrom (\w+)", sql):
            if f"{DATASET}.{name}" in self.catalog.relations:
                sql = re.sub(rf"\bfrom {name}\b", f"from {self.relation(name)}", sql)
        return [dict(row) for row in Rows(self.catalog.run(sql))]

    def load(self, table: str, columns: Mapping[str, Any]) -> None:
        staging = Warehouse(self.folder / "staging")
        staging.load(table, columns)
        names = KINDS | {"TIMESTAMP": self.time_type}
        described = staging.query(f"describe {table}")
        kinds = {c["column_name"]: names.get(c["column_type"]) or c["column_type"] for c in described}
        rows = [row_of([encode(row[name], kinds[name]) for name in kinds]) for row in staging.query(f"from {table}")]
        self.catalog.relations[f"{DATASET}.{table}"] = Table({name: type_of(kinds[name]) for name in kinds}, rows)
        self.catalog.partitioned_by[f"{DATASET}.{table}"] = ""
