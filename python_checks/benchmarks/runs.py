"""Timed dbt commands, each in a process of its own, and what they computed."""

import json
import shutil
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from python_checks.benchmarks.logs import Log
from python_checks.benchmarks.measure import Measurement, measure
from python_checks.benchmarks.tables import STAGES
from python_checks.running.harness import PACKAGE_ROOT, Warehouse

MEMORY_LIMIT = "4GB"
Estimates = dict[str, list[float]]


def new_warehouse(log: Log, name: str = "first") -> Warehouse:
    folder = log.folder / f"{name}_warehouse"
    shutil.rmtree(folder, ignore_errors=True)
    warehouse = Warehouse(folder)
    warehouse.write_profile({"type": "duckdb", "path": str(warehouse.path), "settings": {"memory_limit": MEMORY_LIMIT}})
    return warehouse


def time_dbt(warehouse: Warehouse, command: str, settings: Mapping[str, Any]) -> Measurement:
    return measure([str(Path(sys.executable).with_name("dbt")), *warehouse.arguments(command, settings)])


def faster_of_two(*runs: Callable[[], Measurement]) -> list[Measurement]:
    """Short runs take turns, so that a drift in the machine's speed does not favour one."""
    rounds = [[run() for run in runs] for _ in range(2)]
    return [min(pair, key=lambda measured: measured.seconds) for pair in zip(*rounds, strict=True)]


def stage_seconds(warehouse: Warehouse) -> dict[str, float]:
    """The last run's time in models, by their folder."""
    sessions, credit, storing, rest = STAGES
    folders = {path.stem: path.parent.name for path in (PACKAGE_ROOT / "models").rglob("*.sql")}
    seconds = dict.fromkeys(STAGES, 0.0)
    for result in json.loads((warehouse.folder / "target" / "run_results.json").read_text())["results"]:
        folder = folders[result["unique_id"].split(".")[-1]]
        seconds[{"credit": sessions, "new_days": credit, "sums": storing}.get(folder, rest)] += result["execution_time"]
    return seconds


def estimates(warehouse: Warehouse, experiment: str = "experiment_0") -> Estimates:
    return {
        f"{row['metric']} {row['estimator']}": [row["estimate"], row["std_error"]]
        for row in warehouse.table("results")
        if row["experiment"] == experiment
    }


def assert_same(left: Estimates, right: Estimates) -> None:
    """Within a millionth of a standard error: the scripts' running sums span the log, which costs them digits."""
    assert left and left.keys() == right.keys(), (list(left), list(right))
    for name, (estimate, std_error) in left.items():
        np.testing.assert_allclose(right[name], [estimate, std_error], rtol=0, atol=1e-6 * std_error, err_msg=name)
