"""Daily runs end where a full refresh would, or say why they cannot."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from python_checks.cases import Case
from python_checks.expected.compare import assert_matches_reference, where
from python_checks.running.harness import DbtWarehouse
from python_checks.scenarios.daily import (
    LEDGER,
    daily_case,
    daily_scenario,
    day,
    has_late_rows,
    is_before,
    rows_of,
    spoiled_before,
    store,
    until,
    with_rows,
)


def small_case(views, **settings):
    viewers, times = zip(*views, strict=True)
    log = {"viewer_id": list(viewers), "viewed_at": list(times), "creator_id": ["c"] * len(views)}
    assignments = {"experiment": ["test"], "creator_id": ["c"], "arm": ["hd"]}
    experiments = {"test": {"arms": {"control": 0.5, "hd": 0.5}}}
    return Case(log, assignments, {}).with_settings(
        metrics={"views": 1}, experiments=experiments, incremental=True, lookback_days=2, **settings
    )


def test_late_rows_missed_days_and_stray_times(tmp_path):
    daily_scenario(DbtWarehouse(tmp_path))


def test_day_by_day_with_every_column_and_then_a_new_experiment(warehouse):
    case = daily_case(
        columns={"impression_id": "view_id", "session_id": "visit_id", "ended_at": "ended_at", "log_date": "loaded_on"},
        trajectory="viewer_day",
        timezone="Asia/Kolkata",
        session_segments={"country": "country"},
        features={"predicted": "predicted"},
        batch_rows=500,
    )
    rows = [
        row | {"loaded_on": (row["viewed_at"] or day(number % 6)).date() if number % 50 else None}
        for number, row in enumerate(rows_of(case))
    ]
    template = next(row for row in rows if None not in row.values())
    stray = template | {"view_id": "stray", "viewed_at": datetime(2099, 1, 1), "loaded_on": day(0).date()}
    for now in (day(2.77), day(3.77), day(5)):
        arrived = [row for row in rows if is_before(row, now) or (not row["viewed_at"] and is_loaded(row, now))]
        store(warehouse, with_rows(case, [*arrived, stray]))

    corrected = case.assignments | {"arm": case.assignments["arm"][::-1]}
    added = {"strata": {"arms": {"control": "control_share", "hd": "hd_share"}}}
    final = replace(case, assignments=corrected).with_settings(
        experiments=case.settings["spillover_experiments"] | added
    )
    spoiled_before(with_rows(final, [*rows, stray]), day(2)).load_into(warehouse)
    warehouse.run(final.settings)

    assert not has_late_rows(warehouse)
    assert {row["observed"] for row in where(warehouse.table("data_quality"), check_name="cut_sessions")} == {0}
    assert_matches_reference(warehouse.table, with_rows(final, [*rows, stray | {"viewed_at": None}]))


def is_loaded(row, now):
    return row["loaded_on"] is None or row["loaded_on"] <= now.date()


def test_days_of_stray_times_are_not_resumed_from(warehouse):
    views = [(f"v{viewer}", day(number + 0.5)) for number in range(6) for viewer in range(200)]
    strays = [("stray", day(number)) for number in (20, 21, 22)]
    case = small_case(views + strays + [("stray", datetime.min), ("stray", datetime.max)])
    for log in (small_case(views[:800] + strays), case, case):
        log.load_into(warehouse)
        # Milliseconds that were taken for seconds.
        warehouse.query("insert into impressions values ('stray', timestamp '58000-01-01', 'c')")
        warehouse.build(case.settings, up_to="int_spillover__late_days")
    planned = warehouse.query("select first_day from int_spillover__run_plan")
    assert planned == [{"first_day": day(4).date()}]
    assert warehouse.query("select sum(sessions) as n from int_spillover__creator_days") == [{"n": 1200 + 5}]
    # The year 1 is long before the lookback, so that row came too late.
    assert has_late_rows(warehouse)


def test_rows_cut_from_an_overlong_session_are_counted(warehouse):
    views = [("restless", day(0.5) + timedelta(minutes=20 * step)) for step in range(5 * 72)]
    case = small_case(views)
    store(warehouse, until(case, day(4)))
    case.load_into(warehouse)
    warehouse.build(case.settings)
    [check] = where(warehouse.table("data_quality"), check_name="cut_sessions")
    assert (check["observed"], check["failed"]) == (sum(time >= day(4) for _, time in views), True)
    assert all("cut_sessions" in row["warnings"] for row in warehouse.table("results"))


def test_old_files_are_not_read(warehouse):
    case = daily_case(columns={"log_date": "loaded_on"})
    folder = warehouse.folder / "log"
    settings = case.settings | {"spillover_impressions": f"read_parquet('{folder}/*/*.parquet')"}
    timed = until(case, day(7))
    timed.load_into(warehouse)
    warehouse.query(
        f"copy (select *, viewed_at::date as loaded_on from impressions) to '{folder}' "
        "(format parquet, partition_by loaded_on)"
    )
    warehouse.build(settings, up_to=LEDGER)
    # DuckDB takes the columns from the first file.
    (folder / f"loaded_on={day(1).date()}" / "data_0.parquet").write_text("unreadable")
    warehouse.build(settings)
    assert_matches_reference(warehouse.table, timed)
    with pytest.raises(RuntimeError, match=r"data_0\.parquet"):
        warehouse.build(settings, up_to=LEDGER, full_refresh=True)
