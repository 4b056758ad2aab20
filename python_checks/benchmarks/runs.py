"""Timed runs of dbt and of `spillover analyze`, each in a process of its own, and what they computed."""

import json
import shutil
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from python_checks.benchmarks.logs import Log
from python_checks.benchmarks.measure import Measurement, measure
from python_checks.benchmarks.tables import STAGES
from python_checks.running.harness import PACKAGE_ROOT, Row, Warehouse
from spillover.project.host_project import DATABASE

MEMORY_LIMIT = "4GB"
Estimates = dict[str, list[float]]


def new_warehouse(log: Log, name: str = "first") -> Warehouse:
    folder = log.folder / f"{name}_warehouse"
    shutil.rmtree(folder, ignore_errors=True)
    warehouse = Warehouse(folder)
    warehouse.write_profile({"type": "duckdb", "path": str(warehouse.path), "settings": {"memory_limit": MEMORY_LIMIT}})
    return warehouse


def time_dbt(warehouse: Warehouse, command: str, settings: Mapping[str, Any], cap_gb: int | None = None) -> Measurement:
    return measure([str(Path(sys.executable).with_name("dbt")), *warehouse.arguments(command, settings)], cap_gb)


def time_command(warehouse: Warehouse, words: Sequence[str], settings: Mapping[str, Any]) -> Measurement:
    """Afterwards the warehouse reads the database that the command wrote."""
    config, out = warehouse.folder / "config.yml", warehouse.folder / "out"
    config.write_text(yaml.safe_dump(settings))
    warehouse.path = out / DATABASE
    return measure([sys.executable, "-m", "spillover", "analyze", *words, "--config", str(config), "--out", str(out)])


def fastest(rounds: int, *runs: Callable[[], Measurement]) -> list[Measurement]:
    """Short runs take turns, so that a drift in the machine's speed does not favour one."""
    measurements = [[run() for run in runs] for _ in range(rounds)]
    return [min(repeats, key=lambda measured: measured.seconds) for repeats in zip(*measurements, strict=True)]


def stage_seconds(warehouse: Warehouse) -> dict[str, float]:
    """The last run's time in models, by stage. The models named new_* credit the rewards and sum them by day."""
    sessions, credit, storing, rest = STAGES
    inner_models = PACKAGE_ROOT / "models" / "intermediate"
    folders = {path.stem: path.relative_to(inner_models).parts[0] for path in inner_models.rglob("*.sql")}
    seconds = dict.fromkeys(STAGES, 0.0)
    for result in json.loads((warehouse.folder / "target" / "run_results.json").read_text())["results"]:
        model = result["unique_id"].split(".")[-1]
        stage = {"credit": credit if "__new_" in model else sessions, "sums": storing}.get(folders.get(model, ""), rest)
        seconds[stage] += result["execution_time"]
    return seconds


def name_of(result: Row) -> str:
    """Most cases have only the arm `treatment`, which goes without saying."""
    return f"{result['arm']} {result['metric']} {result['estimator']}".removeprefix("treatment ")


def estimates(warehouse: Warehouse, experiment: str = "experiment_0") -> Estimates:
    return {
        name_of(row): [row["estimate"], row["std_error"]]
        for row in warehouse.table("results")
        if row["experiment"] == experiment
    }


def assert_same(left: Estimates, right: Estimates) -> None:
    """Within a millionth of a standard error: the scripts' running sums span the log, which costs them digits."""
    assert left and left.keys() == right.keys(), (list(left), list(right))
    for name, (estimate, std_error) in left.items():
        np.testing.assert_allclose(right[name], [estimate, std_error], rtol=0, atol=1e-6 * std_error, err_msg=name)
