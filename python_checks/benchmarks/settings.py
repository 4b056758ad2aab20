"""The vars that the benchmark's cases are built from."""

from collections.abc import Iterable
from typing import Any

from python_checks.benchmarks.estimates import metric_caps
from python_checks.benchmarks.logs import Log, day_text
from python_checks.running.harness import Warehouse

Settings = dict[str, Any]
DAILY = {"spillover_incremental": True}


def experiments(numbers: Iterable[int], first_day: int | None = None, **keys: Any) -> Settings:
    """With a `first_day`, each lasts two weeks."""
    dates = {} if first_day is None else {"start": day_text(first_day), "end": day_text(first_day + 13)}
    return {f"experiment_{n}": {"arms": {"control": 0.5, "treatment": 0.5}, **dates, **keys} for n in numbers}


def watch_metrics(count: int) -> Settings:
    return {name: f"least(watch_time, {cap})" if cap else "watch_time" for name, cap in metric_caps(count).items()}


def settings_for(log: Log, designs: Settings, metrics: int = 1) -> Settings:
    return {
        "spillover_impressions": f"read_parquet('{log.files}')",
        "spillover_assignments": f"read_parquet('{log.assignments(len(designs))}')",
        "spillover_metrics": watch_metrics(metrics),
        "spillover_experiments": designs,
    }


def arrive(warehouse: Warehouse, log: Log, days: Iterable[int]) -> Settings:
    """Adds days to the warehouse's own log, and gives the setting that reads it."""
    folder = warehouse.folder / "arrived"
    folder.mkdir(exist_ok=True)
    for day in days:
        (folder / log.day_file(day).name).symlink_to(log.day_file(day))
    return {"spillover_impressions": f"read_parquet('{folder}/*.parquet')"}
