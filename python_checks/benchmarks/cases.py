"""The benchmark's cases. Each yields named measurements."""

import json
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from python_checks.benchmarks.logs import EXPERIMENTS, Log, day_text
from python_checks.benchmarks.measure import Measurement, measure
from python_checks.running.harness import Warehouse
from python_checks.running.released import released_package

MEMORY_LIMIT = "3GB"
Timings = Iterator[tuple[str, Measurement]]


def settings_for(log: Log, metrics: int = 1, experiments: int = 1) -> dict[str, Any]:
    return {
        "spillover_impressions": f"read_parquet('{log.files}')",
        "spillover_assignments": f"read_parquet('{log.assignments}')",
        "spillover_metrics": {"watch_time": "watch_time"}
        | {f"capped_{n}": f"least(watch_time, {5 * n})" for n in range(1, metrics)},
        "spillover_experiments": {
            f"experiment_{n}": {"arms": {"control": 0.5, "treatment": 0.5}} for n in range(experiments)
        },
    }


def new_warehouse(log: Log) -> Warehouse:
    shutil.rmtree(log.folder / "warehouse", ignore_errors=True)
    warehouse = Warehouse(log.folder / "warehouse")
    warehouse.write_profile({"type": "duckdb", "path": str(warehouse.path), "settings": {"memory_limit": MEMORY_LIMIT}})
    return warehouse


def time_dbt(warehouse: Warehouse, command: str, settings: Mapping[str, Any]) -> Measurement:
    return measure(
        [str(Path(sys.executable).with_name("dbt")), *warehouse.arguments(command, settings)], warehouse.folder
    )


def time_first_run(log: Log, **counts: int) -> Measurement:
    return time_dbt(new_warehouse(log.write()), "run", settings_for(log, **counts))


def estimates(warehouse: Warehouse) -> dict[str, list[float]]:
    return {row["estimator"]: [row["estimate"], row["std_error"]] for row in warehouse.table("results")}


def assert_same(left: Mapping[str, list[float]], right: Mapping[str, list[float]]) -> None:
    """Within a millionth of a standard error: the scripts' running sums span the log, which costs them digits."""
    for name, (estimate, std_error) in left.items():
        np.testing.assert_allclose(right[name], [estimate, std_error], rtol=0, atol=1e-6 * std_error, err_msg=name)


def side_by_side(log: Log) -> Timings:
    warehouse = new_warehouse(log.write())
    yield "dbt run", time_dbt(warehouse, "run", settings_for(log))
    yield "dbt run, reusing its parse", time_dbt(warehouse, "run", settings_for(log))
    yield "dbt test", time_dbt(warehouse, "test", settings_for(log))
    for library in ["polars", "pandas"]:
        module = f"python_checks.benchmarks.with_{library}"
        timing = measure([sys.executable, "-m", module, log.files, str(log.assignments)], log.folder)
        assert_same(estimates(warehouse), json.loads(timing.output))
        yield f"{library} script", timing


def scaling(log: Log) -> Timings:
    tenth = replace(log, rows=log.rows // 10)
    yield "a tenth of the rows", time_first_run(tenth)
    yield "a tenth, one viewer with a tenth of those", time_first_run(replace(tenth, bot_rows=tenth.rows // 10))
    yield "a tenth, 10 times the creators", time_first_run(replace(tenth, creators=10 * log.creators))


def width(log: Log) -> Timings:
    yield "one metric and one experiment", time_first_run(log)
    yield "10 metrics", time_first_run(log, metrics=10)
    yield f"{EXPERIMENTS} experiments", time_first_run(log, experiments=EXPERIMENTS)


def shapes(log: Log) -> Timings:
    """Logs that differ from the usual one in what costs time."""
    yield "the usual log", time_first_run(log)
    yield "sessions 10 times as long", time_first_run(replace(log, session_length=10 * log.session_length))
    for name, columns in {
        "ids as text": {"viewer_id": "'viewer ' || viewer_id", "creator_id": "cast(creator_id as text)"},
        "times to the minute": {"viewed_at": "date_trunc('minute', viewed_at)"},
        "an impression_id": {"impression_id": "hash(viewer_id, creator_id, viewed_at)"},
    }.items():
        yield name, time_dbt(new_warehouse(log), "run", settings_for(log) | {"spillover_columns": columns})


def released(log: Log) -> Timings:
    before = new_warehouse(log.write())
    before.project = released_package(before.folder / "released")
    yield "the last release", time_dbt(before, "run", settings_for(log))
    expected, warehouse = estimates(before), new_warehouse(log)
    yield "this one", time_dbt(warehouse, "run", settings_for(log))
    assert_same(expected, estimates(warehouse))


def arriving(log: Log, days: range, settings: Mapping[str, Any]) -> tuple[Warehouse, dict[str, Any]]:
    """A new warehouse whose log is these days' files, and the settings that read it."""
    warehouse = new_warehouse(log.write())
    (warehouse.folder / "arrived").mkdir()
    for day in days:
        arrive(warehouse, log, day)
    files = f"read_parquet('{warehouse.folder}/arrived/*.parquet')"
    return warehouse, settings_for(log) | {"spillover_impressions": files, **settings}


def arrive(warehouse: Warehouse, log: Log, day: int) -> None:
    (warehouse.folder / "arrived" / log.day_file(day).name).symlink_to(log.day_file(day))


def two_weeks_from(day: int) -> dict[str, Any]:
    dates = {"start": day_text(day), "end": day_text(day + 13)}
    return {"spillover_experiments": {"experiment_0": {"arms": {"control": 0.5, "treatment": 0.5}, **dates}}}


def needed_days(log: Log) -> Timings:
    year, results = replace(log, days=365), []
    for name, days in {"14 days of a log of 180": range(180), "the same with only its margins": range(99, 116)}.items():
        warehouse, settings = arriving(year, days, two_weeks_from(100))
        yield name, time_dbt(warehouse, "run", settings)
        results.append(estimates(warehouse))
    assert_same(*results)


def stored_days(log: Log) -> Timings:
    """An experiment without dates stores every day. The timed run has one of 14 days, whose last has just come."""
    year, results = replace(log, days=365), []
    for stored in (365, 30):
        warehouse, settings = arriving(year, range(365 - stored, 364), {"spillover_incremental": True})
        time_dbt(warehouse, "run --select +int_spillover__log_days", settings)
        arrive(warehouse, year, 364)
        yield f"a daily run with {stored} stored days", time_dbt(warehouse, "run", settings | two_weeks_from(351))
        results.append(estimates(warehouse))
    assert_same(*results)


def daily(log: Log) -> Timings:
    warehouse, settings = arriving(log, range(log.days - 1), {"spillover_incremental": True})
    time_dbt(warehouse, "run", settings)
    arrive(warehouse, log, log.days - 1)
    yield f"daily run on day {log.days}", time_dbt(warehouse, "run", settings)
    incremental = estimates(warehouse)
    yield "full refresh", time_dbt(warehouse, "run --full-refresh", settings)
    assert_same(estimates(warehouse), incremental)


def tenfold(log: Log) -> Timings:
    needed_gb = log.rows * 10 * 30 / 1e9
    if shutil.disk_usage(log.folder).free / 1e9 < needed_gb:
        raise SystemExit(f"This case needs about {needed_gb:.0f} GB free in {log.folder}. Give another --folder.")
    yield "the usual log", time_first_run(log)
    yield "10 times the rows", time_first_run(replace(log, rows=log.rows * 10))


def engines(log: Log) -> Timings:
    """Timed in this process with the engine already started, so memory and disk are not measured."""
    from python_checks.engines.postgres import PostgresWarehouse, postgres_server
    from python_checks.engines.spark import ONE_PROCESS, SparkWarehouse, spark_session

    tenth = replace(log, rows=log.rows // 10).write()
    expected = new_warehouse(tenth)
    expected.run(settings_for(tenth))
    folder = expected.folder
    duckdb.execute(f"copy (from read_parquet('{tenth.files}')) to '{folder}/log.parquet'")
    settings = {name: value for name, value in settings_for(tenth).items() if name not in expected.inputs}

    def time_on(warehouse: PostgresWarehouse | SparkWarehouse) -> Measurement:
        warehouse.load_parquet("impressions", folder / "log.parquet")
        warehouse.load_parquet("assignments", tenth.assignments)
        started = time.perf_counter()
        warehouse.run(settings)
        seconds = time.perf_counter() - started
        assert_same(estimates(expected), estimates(warehouse))
        return Measurement(seconds)

    with postgres_server() as port:
        yield "PostgreSQL, a tenth of the rows", time_on(PostgresWarehouse(folder / "postgres", port, "benchmark"))
    with spark_session(folder, ONE_PROCESS) as session:
        yield "Spark, a tenth of the rows", time_on(SparkWarehouse(folder / "spark", session, "benchmark"))


CASES: dict[str, Callable[[Log], Timings]] = {
    case.__name__: case
    for case in [released, needed_days, stored_days, side_by_side, scaling, width, shapes, daily, engines, tenfold]
}
