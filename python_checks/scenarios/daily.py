"""Daily runs as any engine must pass them. Each scenario takes an empty warehouse."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from python_checks.cases import Case, messy_case
from python_checks.cases.variants import HALF
from python_checks.expected.compare import assert_matches_reference, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.harness import Row, Warehouse

FIRST_DAY = datetime(2026, 3, 6)
STORED_TABLES = ("int_spillover__creator_days", "int_spillover__session_lengths", "int_spillover__log_days")
LEDGER = STORED_TABLES[-1]
VIEWER_TABLES = ("int_spillover__viewer_days", "int_spillover__viewer_ledger")
SUMS_ONLY = f"run --select +{LEDGER}"


def day(number: float) -> datetime:
    """The messy log covers days 0 to 5, and the small hours of day 6."""
    return FIRST_DAY + timedelta(days=number)


def rows_of(case: Case) -> list[Row]:
    return [dict(zip(case.impressions, values, strict=True)) for values in zip(*case.impressions.values(), strict=True)]


def with_rows(case: Case, rows: Sequence[Row]) -> Case:
    return replace(case, impressions={column: [row[column] for row in rows] for column in rows[0]})


def is_before(row: Row, time: datetime) -> bool:
    return row["viewed_at"] is not None and row["viewed_at"] < time


def until(case: Case, time: datetime) -> Case:
    return with_rows(case, [row for row in rows_of(case) if is_before(row, time)])


def since(case: Case, time: datetime) -> Case:
    """What is left of the log once it has expired up to `time`."""
    return with_rows(case, [row for row in rows_of(case) if not is_before(row, time)])


def store(warehouse: Warehouse, case: Case) -> None:
    case.load_into(warehouse)
    warehouse.build(case.settings, up_to=LEDGER)


def assert_sums_match_reference(warehouse: Warehouse, case: Case, schema: str = "", has_lengths: bool = True) -> None:
    """The stored tables add up to the reference's figures for the experiment `half`, which has no dates."""
    creator_days, lengths, ledger = (f"{schema}.{table}" if schema else table for table in STORED_TABLES)
    reference = analyze(case.impressions, case.assignments, case.settings)
    sessions = where(reference["results"], experiment="half")[0]["sessions"]

    def total(column: str, table: str) -> Any:
        return warehouse.query(f"select sum({column}) as total from {table}")[0]["total"]

    assert (total("sessions", creator_days), total("log_rows", ledger)) == (sessions, len(rows_of(case)))
    if has_lengths:
        assert total("sessions", lengths) == sessions

    expected = [
        {"creator_id": row["creator_id"], "total": row["reward_to_go"]}
        for row in where(reference["creators"], experiment="half")
    ]
    column = stored_name("reward_to_go", "watch_time")
    sums = warehouse.query(f"select creator_id, sum({column}) as total from {creator_days} group by 1")
    enrolled = {row["creator_id"] for row in expected}
    assert_same_rows([row for row in sums if row["creator_id"] in enrolled], expected, ["creator_id"])


def spoiled_before(case: Case, time: datetime) -> Case:
    """Old rows with other rewards, so that a run that reads them again ends at other results."""
    return with_rows(case, [row | {"watch_time": 1e6} if is_before(row, time) else row for row in rows_of(case)])


def daily_case(**settings: Any) -> Case:
    return messy_case(viewers=150).with_settings(incremental=True, lookback_days=2, **settings)


def stored_name(column: str, expression: str) -> str:
    return f"{column}_{hashlib.md5(expression.encode()).hexdigest()[:8]}"


def during(first: int, last: int, **keys: Any) -> dict[str, Any]:
    return HALF | {"start": str(day(first).date()), "end": str(day(last).date()), **keys}


def long_log(**settings: Any) -> Case:
    """The messy log five times over, for 30 days. Half of its sessions begin shortly before a midnight."""
    case = messy_case(15, viewers=30).with_settings(**settings)
    timed = [row for row in rows_of(case) if row["viewed_at"]]
    return with_rows(
        case,
        [row | {"viewed_at": row["viewed_at"] + timedelta(days=shift)} for shift in range(0, 30, 6) for row in timed],
    )


def with_another_metric(case: Case) -> Case:
    """It takes the first number, and leaves its columns in the stored tables when it is removed."""
    return case.with_settings(metrics=case.settings["spillover_metrics"] | {"likes": "likes"})


def daily_scenario(warehouse: Warehouse, sums_only: bool = False) -> None:
    """Two runs and a test: missed days, late, repeated and deleted rows, stray times, and old days left unread."""
    case = daily_case(timezone="America/New_York")
    rows = rows_of(case)
    template = next(row for row in rows if None not in row.values())
    strays = [
        template | {"viewed_at": time, "ended_at": time, "view_id": f"stray {time}"}
        for time in (datetime(1970, 1, 1), day(40), datetime(2099, 1, 1))
    ]
    on_time = [
        row for number, row in enumerate(rows) if is_before(row, day(3.5)) or (number % 4 and is_before(row, day(4.5)))
    ]
    # This one is alone on its day, which has to go when it does.
    withdrawn = template | {"viewed_at": day(20), "ended_at": day(20), "view_id": "withdrawn"}
    store(warehouse, with_another_metric(with_rows(case, [*on_time, *strays, withdrawn])))

    repeats = [row for row in on_time if not is_before(row, day(3.5))][:20]
    whole = with_rows(case, rows + strays + repeats)
    too_late = template | {"viewed_at": day(0.5), "view_id": "too late"}
    with_rows(case, [*rows_of(spoiled_before(whole, day(2))), too_late]).load_into(warehouse)
    warehouse.build(case.settings, up_to=LEDGER if sums_only else None)
    assert_sums_match_reference(warehouse, whole)
    if not sums_only:
        assert_matches_reference(warehouse.table, whole)
        assert {row["observed"] for row in where(warehouse.table("data_quality"), check_name="cut_sessions")} == {0}
    tested = warehouse.dbt("build --select int_spillover__late_days", case.settings)
    assert tested.statuses["spillover_late_rows"] == "warn"


def has_late_rows(warehouse: Warehouse) -> bool:
    """What the test spillover_late_rows would find in the log as it is now. It reads a view."""
    return bool(warehouse.query("select * from int_spillover__late_days"))
