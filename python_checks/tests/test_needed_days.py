"""A run reads the days that its experiments need, and their margins."""

from datetime import timedelta

import duckdb
import pytest

from python_checks.expected.compare import assert_matches_reference, where
from python_checks.scenarios.daily import LEDGER, day, during, long_log, rows_of, since, store, with_rows
from python_checks.scenarios.unreadable_days import with_unreadable_days


def stored_days(warehouse):
    days = warehouse.query("select distinct session_day from int_spillover__creator_days order by 1")
    return [(row["session_day"] - day(0).date()).days for row in days]


def cut_rows(warehouse):
    return {row["observed"] for row in where(warehouse.table("data_quality"), check_name="cut_sessions")}


@pytest.mark.parametrize(
    ("settings", "read"),
    [
        ({"estimators": ["dq_dr", "dq_taylor"]}, [*range(6, 13), *range(21, 26)]),
        # A lookback after each end, and a day on either side for a log_date that differs from the time's.
        (
            {"columns": {"log_date": "loaded_on"}, "incremental": True, "lookback_days": 2},
            [*range(5, 16), *range(20, 29)],
        ),
    ],
    ids=["by time", "by date, daily"],
)
def test_run_and_test_leave_the_other_days_unread(load_case, settings, read):
    case = long_log(experiments={"half": during(8, 10, history_days=1), "later": during(22, 23)}, **settings)
    warehouse = load_case(case)
    folder = warehouse.folder / "log"
    warehouse.query(
        f"copy (select *, viewed_at::date as loaded_on from impressions) to '{folder}' "
        "(format parquet, partition_by loaded_on)"
    )
    files = with_unreadable_days(folder, "loaded_on", [day(number).date() for number in set(range(30)) - set(read)])
    with pytest.raises(duckdb.Error):
        warehouse.query(f"select sum(watch_time) from {files}")

    on_files = case.settings | {"spillover_impressions": files}
    if settings.get("incremental"):
        # Through dbt, whose batches have reads of their own.
        warehouse.run(on_files)
        assert warehouse.query("from int_spillover__late_days") == []
    else:
        warehouse.build(on_files)
    assert_matches_reference(warehouse.table, case)
    assert cut_rows(warehouse) == {0}


def test_a_session_that_the_margin_cuts_is_warned_about_and_the_view_keeps_all_days(load_case):
    case = long_log(experiments={"half": during(8, 10)})
    template = next(row for row in rows_of(case) if None not in row.values())
    times = [day(10.5) + timedelta(minutes=20 * step) for step in range(2 * 72)]
    case = with_rows(case, rows_of(case) + [template | {"viewer_id": "restless", "viewed_at": time} for time in times])
    warehouse = load_case(case)
    warehouse.build(case.settings)
    assert cut_rows(warehouse) == {sum(time < day(12) + timedelta(minutes=30) for time in times)}
    assert all("Set spillover_margin_days" in row["warnings"] for row in warehouse.table("results"))
    [whole] = warehouse.query("select count(distinct session_day) as days from spillover__impressions")
    assert whole["days"] >= 30

    warehouse.build(case.with_settings(margin_days=2).settings)
    assert cut_rows(warehouse) == {0}
    assert_matches_reference(warehouse.table, case)


def test_earlier_days_are_filled_in_and_no_stored_day_is_dropped(warehouse):
    case = long_log(incremental=True, lookback_days=2, experiments={"half": during(12, 14)})
    store(warehouse, case)
    assert stored_days(warehouse) == [*range(12, 17)]

    store(warehouse, case.with_settings(experiments={"half": during(22, 23)}))
    warehouse.build(case.settings, up_to=LEDGER, full_refresh=True)
    assert stored_days(warehouse) == [*range(12, 17), *range(22, 26)]

    # The settled days are spoilt, so that reading them again would show.
    wider = case.with_settings(experiments={"half": during(9, 18, history_days=3), "later": during(22, 23)})
    case.load_into(warehouse)
    warehouse.query("update impressions set watch_time = 1e6 where viewed_at between ? and ?", [day(12.5), day(14.5)])
    warehouse.build(wider.settings)
    assert stored_days(warehouse) == [*range(6, 21), *range(22, 26)]
    assert_matches_reference(warehouse.table, wider)
    assert cut_rows(warehouse) == {0}

    # Both experiments are over, so their days may expire.
    since(case, day(28)).load_into(warehouse)
    warehouse.build(wider.settings)
    assert warehouse.query("select has_days from int_spillover__run_plan") == [{"has_days": False}]
    assert_matches_reference(warehouse.table, wider)
