"""The benchmark's cases. Each yields its timings, and stops if runs that should agree do not."""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from python_checks.benchmarks.against_release import five_arms, plain_pass, tiny_log
from python_checks.benchmarks.levels import daily_levels, viewer_levels
from python_checks.benchmarks.logs import Log, Logs, day_text
from python_checks.benchmarks.measure import measure
from python_checks.benchmarks.runs import (
    assert_same,
    estimates,
    fastest,
    new_warehouse,
    stage_seconds,
    time_command,
    time_dbt,
)
from python_checks.benchmarks.settings import DAILY, Settings, arrive, experiments, settings_for, watch_metrics
from python_checks.benchmarks.tables import Timing


def scripts(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=10**8, creators=10**5, days=30)
    for metrics, label, libraries in [(1, "1 metric", ["Polars", "pandas"]), (10, "10 metrics", ["Polars"])]:
        warehouse, peers = new_warehouse(log), {}
        ours = time_dbt(warehouse, "run", settings_for(log, experiments([0]), metrics))
        for library in libraries:
            module = f"python_checks.benchmarks.with_{library.lower()}"
            peers[library] = measure([sys.executable, "-m", module, log.files, str(log.assignments(1)), str(metrics)])
            assert_same(estimates(warehouse), json.loads(peers[library].output))
            yield Timing(f"{library} script, {label}", peers[library])
        yield Timing(f"`dbt run`, {label}", ours, peers["Polars"], 1.25, stage_seconds=stage_seconds(warehouse))


def platform(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=10**8, creators=10**6, days=21)
    warehouse = new_warehouse(log)
    run = time_dbt(warehouse, "run", settings_for(log, experiments(range(10), 7, history_days=7), metrics=10))
    yield Timing("10 metrics, 10 experiments with history", run, largest_gb=6, stage_seconds=stage_seconds(warehouse))


def with_and_without(log: Log, settings: Settings, name: str, options: Settings, limit: float) -> Iterator[Timing]:
    warehouse = new_warehouse(log)
    plain, expected = time_dbt(warehouse, "run", settings), estimates(warehouse)
    yield Timing(f"without {name}", plain)
    warehouse = new_warehouse(log)
    full = time_dbt(warehouse, "run", settings | options)
    found = estimates(warehouse)
    assert_same(expected, {name: found[name] for name in expected})
    for metric in options.get("spillover_creator_metrics", {}):
        assert found[f"{metric} dq_dr"][1] > 0, metric
    yield Timing(f"with {name}", full, plain, limit, stage_seconds=stage_seconds(warehouse))


def full_analysis(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=2 * 10**7, creators=10**5, days=14)
    settings = settings_for(log, experiments(range(5)), metrics=5)
    options = {"spillover_exact_test": True, "spillover_by_day": True}
    yield from with_and_without(log, settings, "the exact test and days", options, 2)


def many_draws(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=2 * 10**7, creators=10**6, days=14)
    options = {"spillover_exact_test": True, "spillover_redraws": 9999}
    yield from with_and_without(log, settings_for(log, experiments([0])), "9,999 draws", options, 1.5)


def one_sequential(logs: Logs) -> Iterator[Timing]:
    """Three metrics and 18 early looks need 26,999 draws. From 1,256 creators on, a draw costs the most that it can."""
    log = logs.get(rows=133_000, creators=2000, days=19, skew=2)
    designs = experiments(range(8), start=day_text(0), end=day_text(18))
    designs["experiment_0"]["sequential"] = True
    settings = {"spillover_metrics": watch_metrics(3), "spillover_experiments": designs}
    words = [log.files, str(log.assignments(len(designs))), "--goal", "watch_time", "--today", day_text(19)]
    first, second = new_warehouse(log), new_warehouse(log, "second")
    plain, full = fastest(
        logs.rounds,
        partial(time_command, first, [*words, "--no-exact-test", "--no-by-day"], settings),
        partial(time_command, second, words, settings),
    )
    assert_same(estimates(first), estimates(second))
    assert second.query("select max(draws) as draws from int_spillover__look_results") == [{"draws": 26_999}]
    yield Timing("the command without the exact test and days", plain)
    yield Timing("the command on 8 experiments, one of them sequential", full, plain, 2)


def many_experiments(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=10**5, creators=1000, days=14, skew=1)
    warehouse, designs, metrics = new_warehouse(log), experiments(range(500)), watch_metrics(20)
    for table, columns, values in [
        ("arms", "name as arm, 0.5 as share", ["control", "treatment"]),
        ("metrics", "name as metric, 'higher' as better", list(metrics)),
    ]:
        rows = f"select experiment, {columns} from unnest(?) as experiments (experiment), unnest(?) as names (name)"
        warehouse.query(f"create table {table} as {rows}", [list(designs), values])
    tables = {"spillover_experiment_arms": "arms", "spillover_experiment_metrics": "metrics"}
    settings = settings_for(log, designs, len(metrics)) | tables | {"spillover_experiments": None}
    run = time_dbt(warehouse, "run", settings, cap_gb=8)
    assert sum(row["lift"] is not None for row in warehouse.table("summary")) == len(designs) * len(metrics)
    yield Timing("500 experiments with 20 metrics, from tables", run, largest_gb=3)


def chosen_rows(logs: Logs) -> Iterator[Timing]:
    """The experiments have 56 different pairs of dates, with and without the keys. Each skips three days."""
    log = logs.get(rows=10**5, creators=200, days=28, skew=1)
    warehouses, runs, count = [new_warehouse(log, name) for name in ("first", "second")], [], logs.scaled(2000)
    settings = settings_for(log, experiments(range(count))) | {
        "spillover_experiments": None,
        "spillover_experiment_arms": "arms",
        "spillover_session_segments": {"device": "viewer_id % 3"},
    }
    skipped = ", ".join(f"start_day + 1 + {4 * n} + number // {56 * 3**n} % 3" for n in range(3))
    keys = f", concat_ws(', ', {skipped}) as skip_days, 'device=' || number % 3 as only_sessions"
    for warehouse, columns in zip(warehouses, ["", keys], strict=True):
        warehouse.query(f"""
            create table arms as
            select 'experiment_' || number as experiment, arm, 0.5 as share, start_day, end_day {columns}
            from (
                select
                    range::integer as number,
                    date '{day_text(0)}' + number % 8 as start_day,
                    start_day + 13 + number // 8 % 7 as end_day
                from range({count})
            ), unnest(['control', 'treatment']) as arms (arm)
        """)
        runs.append(partial(time_dbt, warehouse, "run", settings, cap_gb=8))
    plain, chosen = fastest(logs.rounds, *runs)
    whole, part = ({row["experiment"]: row["sessions"] for row in built.table("summary")} for built in warehouses)
    assert len(part) == count and all(0 < part[name] < whole[name] / 2 for name in whole)
    yield Timing(f"{count:,} experiments from a table", plain)
    yield Timing("the same, each with `skip_days` and `only_sessions`", chosen, plain, 1.3)


def creator_metrics(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=2 * 10**7, creators=10**6, days=21)
    settings = settings_for(log, experiments([0], 7, history_days=7))
    options = {
        "spillover_creator_activity": f"read_parquet('{log.activity()}')",
        "spillover_creator_metrics": {"posts": "posts", "seconds_posted": "seconds", "active_days": 1},
    }
    yield from with_and_without(log, settings, "3 creator metrics", options, 1.3)


def closed_experiments(logs: Logs) -> Iterator[Timing]:
    """The closed ones keep their definitions and assignments. Even popularity lets their results be trusted."""
    log = logs.get(rows=3 * 10**6, creators=10**4, days=30, skew=1)
    options = DAILY | {"spillover_archive": True, "spillover_today": day_text(30)}
    warehouses, runs = {closed: new_warehouse(log, name) for closed, name in [(0, "first"), (100, "second")]}, []
    for closed, warehouse in warehouses.items():
        settings = settings_for(log, experiments(range(5), 20) | experiments(range(5, 5 + closed), 1)) | options
        runs.append(partial(time_dbt, warehouse, "run", settings))
        runs[-1]()
        statuses = Counter(row["status"] for row in warehouse.table("experiments"))
        assert statuses == Counter(running=5, closed=closed), statuses
    alone, beside = fastest(logs.rounds, *runs)
    assert_same(*map(estimates, warehouses.values()))
    yield Timing("5 open experiments", alone)
    yield Timing("the same beside 100 closed ones", beside, alone, 1.2)


def parse(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=10**4, creators=100, days=14)
    run = partial(time_dbt, new_warehouse(log), "parse --no-partial-parse")
    one, hundred = fastest(logs.rounds, *(partial(run, settings_for(log, experiments(range(n), 0))) for n in (1, 100)))
    yield Timing("`dbt parse`, 1 experiment", one)
    yield Timing("`dbt parse`, 100 experiments", hundred, one, 1.1)


def stored_days(logs: Logs) -> Iterator[Timing]:
    """An experiment without dates stores every day. The timed run has one of 14 days, whose last has just come."""
    log = logs.get(rows=2 * 10**7, creators=10**5, days=365)
    warehouses, runs = {stored: new_warehouse(log, name) for stored, name in [(30, "first"), (365, "second")]}, []
    for stored, warehouse in warehouses.items():
        settings = settings_for(log, experiments([0])) | DAILY | {"spillover_today": day_text(365)}
        settings |= arrive(warehouse, log, range(365 - stored, 364))
        time_dbt(warehouse, "run --select +int_spillover__log_days", settings)
        arrive(warehouse, log, [364])
        runs.append(partial(time_dbt, warehouse, "run", settings | {"spillover_experiments": experiments([0], 351)}))
    month, year = fastest(logs.rounds, *runs)
    assert_same(*map(estimates, warehouses.values()))
    yield Timing("a daily run with 30 stored days", month)
    yield Timing("the same with 365", year, month, 1.2)


CASES: dict[str, Callable[[Logs], Iterator[Timing]]] = {
    case.__name__: case
    for case in [
        scripts,
        platform,
        full_analysis,
        many_draws,
        one_sequential,
        many_experiments,
        chosen_rows,
        creator_metrics,
        closed_experiments,
        parse,
        stored_days,
        viewer_levels,
        daily_levels,
        plain_pass,
        five_arms,
        tiny_log,
    ]
}
