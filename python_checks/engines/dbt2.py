"""The dbt 2 program on DuckDB, with the driver from DuckDB's wheel in place of the one that it would download."""

import json
import os
import subprocess
import sysconfig
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import _duckdb
import yaml

from python_checks.engines.hosted import HostedWarehouse
from python_checks.running.harness import DbtResult

PROGRAM_VARIABLE = "SPILLOVER_DBT2"
# A namespace without any network, since offline() cannot hold back another process.
WITHOUT_NETWORK = ("unshare", "--map-root-user", "--net")
NO_CALLS_HOME = {"DBT_SEND_ANONYMOUS_USAGE_STATS": "false", "DO_NOT_TRACK": "1", "DBT_DISABLE_VERSION_CHECK": "1"}


class Dbt2Warehouse(HostedWarehouse):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.write_profile({"type": "duckdb", "path": str(self.path), "schema": "main"})
        (folder / "driver").mkdir()
        (folder / "driver/libduckdb.so").symlink_to(str(_duckdb.__file__))
        # The wheel's library is also a Python module, and loads only beside Python's own.
        # That one's name is spelt out, since conda-forge's Python reports only its static library.
        python = Path(sysconfig.get_config_var("LIBDIR"), f"libpython{sysconfig.get_python_version()}.so.1.0")
        self._environment = NO_CALLS_HOME | {"LD_LIBRARY_PATH": str(folder / "driver"), "LD_PRELOAD": str(python)}

    def arguments(self, command: str, settings: Mapping[str, Any]) -> list[str]:
        """With the vars as JSON, since dbt 2 refuses YAML's anchors there."""
        arguments = super().arguments(command, settings)
        place = arguments.index("--vars") + 1
        arguments[place] = json.dumps(yaml.safe_load(arguments[place]), default=str, ensure_ascii=False)
        return arguments

    def dbt(self, command: str, settings: Mapping[str, Any]) -> DbtResult:
        results = self.folder / "target/run_results.json"
        results.unlink(missing_ok=True)
        process = subprocess.run(
            [*WITHOUT_NETWORK, os.environ[PROGRAM_VARIABLE], *self.arguments(command, settings)],
            env=os.environ | self._environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        nodes = json.loads(results.read_text())["results"] if results.exists() else []
        return DbtResult(
            success=process.returncode == 0,
            statuses={node["unique_id"].split(".")[2]: node["status"] for node in nodes},
            errors=process.stdout if process.returncode else "",
            warnings=[line for line in process.stdout.splitlines() if line.lstrip("[").startswith("warning")],
        )
