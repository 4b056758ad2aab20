"""A programme of experiments that start, close and are removed while the log expires, as any engine must pass it."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from python_checks.cases import Case
from python_checks.expected.compare import KEYS, assert_same_rows
from python_checks.reference import analyze
from python_checks.reference.arrays import Bools
from python_checks.running.harness import Row, Warehouse

FIRST_DAY = date(2026, 1, 1)
CREATORS, SESSIONS_A_DAY, VIEWS = 200, 120, 4
LENGTH, LOOKBACK = 6, 2
METRICS = {"watch_time": "watch_time", "likes": "likes"}
WIN = {"watch_time": {"better": "higher"}}
# Experiments take these designs in turn, and each multiplies a treated view's watch time by its factor.
DESIGNS: list[tuple[float, dict[str, Any]]] = [
    (2.0, {"metrics": ["watch_time"], "goals": WIN}),
    (0.4, {"history_days": 2, "sequential": True, "metrics": ["likes", "watch_time"], "goals": WIN}),
    (1.0, {"metrics": ["likes"]}),
]


def day(number: int) -> date:
    return FIRST_DAY + timedelta(days=number)


def programme(days: int, days_apart: int, sessions_a_day: int = SESSIONS_A_DAY) -> Case:
    """The whole log, and every experiment as a var. No session crosses a midnight."""
    random = np.random.default_rng(0)
    sessions = np.arange(days * sessions_a_day).repeat(VIEWS)
    days_in, viewers = np.divmod(sessions, sessions_a_day)
    minutes = days_in * 1440 + 60 + 1200 * viewers // sessions_a_day + np.arange(len(sessions)) % VIEWS
    creators = random.integers(CREATORS, size=len(sessions))
    watch_time = random.uniform(5, 15, len(sessions))

    designs, listed = {}, []
    for number, start in enumerate(range(2, days, days_apart)):
        name, (factor, design) = f"test {number}", DESIGNS[number % len(DESIGNS)]
        is_treated = random.random(CREATORS) < 0.5
        watch_time[is_treated[creators] & (days_in >= start) & (days_in < start + LENGTH)] *= factor
        designs[name] = {"arms": {"control": 0.5, "hd": 0.5}, "start": day(start), "end": day(start + LENGTH - 1)}
        designs[name] |= design
        listed += [
            {"experiment": name, "creator_id": creator, "arm": "hd" if treated else "control"}
            for creator, treated in enumerate(is_treated)
        ]
    log = {
        "viewer_id": viewers,
        "creator_id": creators,
        "viewed_at": np.datetime64(FIRST_DAY, "us") + minutes.astype("timedelta64[m]"),
        "watch_time": watch_time,
        "likes": random.poisson(1, len(sessions)),
        "device": viewers % 2,
    }
    return Case(log, as_columns(listed), {}).with_settings(metrics=METRICS, experiments=designs, lookback_days=LOOKBACK)


def as_columns(rows: list[Row]) -> dict[str, list[Any]]:
    return {column: [row[column] for row in rows] for column in rows[0]}


def with_rows_where(case: Case, is_kept: Bools) -> Case:
    return replace(
        case, impressions={column: np.asarray(values)[is_kept] for column, values in case.impressions.items()}
    )


def log_between(case: Case, first: date, before: date) -> dict[str, Any]:
    times = np.asarray(case.impressions["viewed_at"])
    return dict(with_rows_where(case, (times >= np.datetime64(first)) & (times < np.datetime64(before))).impressions)


def archive_of(warehouse: Warehouse) -> list[Row]:
    return sorted(warehouse.table("archive"), key=lambda row: [row[key] for key in KEYS["summary"]])


def assert_closed_as_the_reference(warehouse: Warehouse, case: Case, names: set[str]) -> None:
    """Just these experiments are closed, and each has the reference's results on the whole of the case's data."""
    assert {row["experiment"] for row in warehouse.table("archive")} == names
    expected = analyze(case.impressions, case.assignments, case.settings)
    for table in ("summary", "decisions"):
        built, wanted = (
            [row for row in rows if row["experiment"] in names] for rows in (warehouse.table(table), expected[table])
        )
        assert_same_rows(built, wanted, KEYS[table])


def load_definitions(warehouse: Warehouse, designs: dict[str, Any]) -> None:
    """The two input tables that say what these vars say."""
    arms, metrics = [], []
    for name, design in designs.items():
        keys = {"start_day": design["start"], "end_day": design["end"], "sequential": design.get("sequential", False)}
        keys["history_days"] = str(design.get("history_days", ""))
        arms += [{"experiment": name, "arm": arm, "share": share} | keys for arm, share in design["arms"].items()]
        metrics += [
            {"experiment": name, "metric": metric, "better": design.get("goals", {}).get(metric, {}).get("better", "")}
            for metric in design["metrics"]
        ]
    for table, rows in {"experiment_arms": arms, "experiment_metrics": metrics}.items():
        warehouse.load(table, as_columns(rows))
        warehouse.inputs[f"spillover_{table}"] = warehouse.inputs["spillover_impressions"].replace("impressions", table)


def status_on(today: date, design: dict[str, Any]) -> str:
    if today <= design["end"]:
        return "scheduled" if today < design["start"] else "running"
    return "closed" if (today - design["end"]).days > LOOKBACK else "over"


def quarter_scenario(warehouse: Warehouse, runs: tuple[int, ...] = (11, 23), kept_days: int = 13) -> Counter[str]:
    """After each run, every experiment so far has the reference's results on the log that never expired.

    A closed experiment loses its definition and its assignments at once. Gives the count of each status seen.
    """
    case = programme(runs[-1] + 3, days_apart=LENGTH + 2)
    designs = case.settings["spillover_experiments"]
    assert case.assignments is not None
    listed = [dict(zip(case.assignments, row, strict=True)) for row in zip(*case.assignments.values(), strict=True)]
    closed: set[str] = set()
    seen: Counter[str] = Counter()
    for today in map(day, runs):
        declared = {name: design for name, design in designs.items() if design["start"] < today + timedelta(days=8)}
        warehouse.load("impressions", log_between(case, today - timedelta(days=kept_days), today))
        warehouse.load("assignments", as_columns([row for row in listed if row["experiment"] not in closed]))
        load_definitions(warehouse, {name: design for name, design in declared.items() if name not in closed})
        warehouse.build(case.with_settings(experiments=None, incremental=True, archive=True, today=today).settings)

        statuses = {name: status_on(today, design) for name, design in declared.items()}
        assert {row["experiment"]: row["status"] for row in warehouse.table("experiments")} == statuses
        closed = {name for name, status in statuses.items() if status == "closed"}
        assert {row["experiment"] for row in warehouse.table("archive")} == closed
        seen.update(statuses.values())

        begun = {name: declared[name] for name, status in statuses.items() if status != "scheduled"}
        settings = case.with_settings(experiments=begun, today=today).settings
        expected = analyze(log_between(case, FIRST_DAY, today), case.assignments, settings)
        for table in ("summary", "decisions"):
            rows = [row for row in warehouse.table(table) if row["experiment"] in begun]
            assert_same_rows(rows, expected[table], KEYS[table])
    return seen
