"""What viewer levels cost, in a whole build and in a daily run."""

import shutil
from collections.abc import Iterator
from functools import partial

from python_checks.benchmarks.logs import Logs, day_text
from python_checks.benchmarks.measure import Measurement
from python_checks.benchmarks.runs import assert_same, estimates, fastest, new_warehouse, stage_seconds, time_dbt
from python_checks.benchmarks.settings import DAILY, Settings, arrive, experiments, settings_for
from python_checks.benchmarks.tables import Timing
from python_checks.running.harness import Warehouse

LEVELS = {"spillover_viewer_level_days": 28}


def viewer_levels(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=10**8, creators=10**5, days=30)
    settings, without, levelled = settings_for(log, experiments([0])), new_warehouse(log), new_warehouse(log, "second")
    plain = time_dbt(without, "run", settings)
    yield Timing("without viewer levels", plain, stage_seconds=stage_seconds(without))
    run = time_dbt(levelled, "run", settings | LEVELS)
    assert_only_baselines_differ(without, levelled)
    yield Timing("with viewer levels", run, plain, 1.5, largest_gb=4, stage_seconds=stage_seconds(levelled))


def daily_levels(logs: Logs) -> Iterator[Timing]:
    """A whole window lies before an experiment of 14 days, whose last has just come."""
    log = logs.get(rows=5 * 10**7, creators=10**5, days=45)
    warehouses, runs = [new_warehouse(log, name) for name in ("first", "second")], []
    for warehouse, options in zip(warehouses, [{}, LEVELS], strict=True):
        settings = settings_for(log, experiments([0], 31)) | DAILY | options | {"spillover_today": day_text(45)}
        settings |= arrive(warehouse, log, range(44))
        time_dbt(warehouse, "run", settings)
        shutil.copy(warehouse.path, warehouse.folder / "yesterday")
        arrive(warehouse, log, [44])
        runs.append(partial(time_from_yesterday, warehouse, settings))
    plain, levelled = fastest(logs.rounds, *runs)
    assert_only_baselines_differ(*warehouses)
    yield Timing("a daily run without viewer levels", plain)
    yield Timing("the same with them", levelled, plain, 1.5)


def time_from_yesterday(warehouse: Warehouse, settings: Settings) -> Measurement:
    shutil.copy(warehouse.folder / "yesterday", warehouse.path)
    return time_dbt(warehouse, "run", settings)


def assert_only_baselines_differ(without: Warehouse, levelled: Warehouse) -> None:
    plain, found = estimates(without), estimates(levelled)
    assert_same(*({name: run[name] for name in plain if not name.endswith("_dr")} for run in (plain, found)))
    assert found["watch_time dq_dr"] != plain["watch_time dq_dr"]
