"""Viewer levels with every other option, and when the log expires or their stored totals come to harm."""

import shutil
from datetime import timedelta

import pytest

from python_checks.cases import messy_case
from python_checks.expected.compare import assert_matches_reference, where
from python_checks.running.harness import Warehouse
from python_checks.running.selections import build_selection, cut_at_write
from python_checks.scenarios.daily import (
    LEDGER,
    STORED_TABLES,
    VIEWER_TABLES,
    day,
    during,
    rows_of,
    since,
    until,
    with_another_metric,
    with_rows,
)
from python_checks.scenarios.levels import CASE, TOTALS, findings, run


def six_days_earlier(row):
    times = {name: row[name] - timedelta(days=6) for name in ("viewed_at", "ended_at") if row[name]}
    return row | times | {name: f"earlier {row[name]}" for name in ("view_id", "visit_id") if row[name]}


@pytest.mark.parametrize("variant", ["everything", "per_impression", "average", "rollout", "sooner"])
def test_levels_with_other_options(warehouse, variant):
    """The log begins six days sooner, so that the days of history have levels too."""
    case = messy_case(variant=variant, viewers=25).with_settings(viewer_level_days=3)
    rows = rows_of(case)
    case = with_rows(case, rows + [six_days_earlier(row) for row in rows[::2] if row["viewed_at"]])
    run(warehouse, case)
    assert_matches_reference(warehouse.table, case)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("levels"))
    run(warehouse, until(CASE, day(18.5)), up_to=TOTALS)
    shutil.copy(warehouse.path, warehouse.folder / "first_run")
    return warehouse


@pytest.fixture
def stored(first_run):
    """Days 14 to 18 have sums, and the next run starts at day 17."""
    shutil.copy(first_run.folder / "first_run", first_run.path)
    return first_run


def test_damaged_totals_are_read_again_or_named(stored):
    """Days 5 to 7 have expired. Day 17 has all three in its window, day 18 two and day 19 one."""
    stored.query(f"delete from {TOTALS} where log_day < ? and rowid % 2 = 0", [day(10)])
    run(stored, since(CASE, day(8)))
    assert findings(stored) == {
        ("incomplete_days", "half", "watch_time"): (17, 17),
        ("short_levels", "half", "watch_time"): (18, 19),
    }
    run(stored, CASE, full_refresh=True)
    assert_matches_reference(stored.table, CASE)


def test_a_new_metric_costs_the_others_none_of_their_levels(stored):
    """The log has all of the experiment's days, but not the windows of days 14 to 16, whose totals are gone too."""
    case = with_another_metric(since(CASE, day(5)))
    run(stored, case, up_to=TOTALS)
    with pytest.raises(RuntimeError, match="or of the 12 days before that viewer levels need"):
        stored.build(case.settings, up_to=TOTALS, full_refresh=True)
    stored.build(case.settings)
    assert findings(stored) == {("incomplete_days", "half", "likes"): (14, 16)}
    stored.build(CASE.settings)
    assert_matches_reference(stored.table, CASE)


def test_an_old_plan_does_not_do_without_totals_that_have_been_deleted_since(stored):
    run(stored, until(CASE, day(20.5)), up_to=TOTALS)
    with pytest.raises(RuntimeError, match="Run the whole package"):
        build_selection(stored, CASE.settings, select="int_spillover__needed_rows+")


def test_runs_that_are_cut_off_lose_no_totals(stored):
    """Each is cut later than the last. The log has only the days of the lookback."""
    remaining = since(until(CASE, day(20.5)), day(16))
    remaining.load_into(stored)
    for write in range(4, 26, 3):
        with cut_at_write(write, STORED_TABLES + VIEWER_TABLES):
            stored.build(CASE.settings, up_to=TOTALS)
    run(stored, since(CASE, day(16)))
    assert_matches_reference(stored.table, CASE)


def test_a_first_run_that_ends_before_it_stores_the_totals_still_knows_its_window(warehouse):
    run(warehouse, CASE, up_to=LEDGER)
    warehouse.build(CASE.settings, up_to="int_spillover__level_days")
    assert warehouse.query("select level_days from int_spillover__level_days") == [{"level_days": 12}]


def test_a_scheduled_experiment_gathers_its_window_from_a_log_that_keeps_little(warehouse):
    """Each run sees its last day in part. By the last run, nothing is left to compute."""
    for now in (6.5, 10.5, 14.5, 18.5, 22.5, 26.5):
        oldest = 0 if now < 7 else now - 7
        run(warehouse, since(until(CASE, day(now)), day(oldest)), up_to=TOTALS)
    run(warehouse, since(CASE, day(25)))
    assert_matches_reference(warehouse.table, CASE)


def test_estimators_that_read_impressions_keep_the_windows_of_all_their_days(warehouse):
    case = CASE.with_settings(estimators=["dq_dr", "dq_taylor_dr"])
    run(warehouse, until(case, day(20.5)), up_to=TOTALS)
    run(warehouse, since(case, day(13)))
    assert_matches_reference(warehouse.table, case)


@pytest.mark.parametrize("before", [None, 2])
def test_switching_levels_on_or_changing_them_loses_no_day(warehouse, before):
    """Days 0 to 2 have expired."""
    experiments = {"half": during(0, 9), "three": during(15, 17) | {"arms": {"control": 0.6, "hd": 0.3, "uhd": 0.1}}}
    case = until(CASE, day(18.5)).with_settings(experiments=experiments)
    earlier = case.with_settings(viewer_level_days=before)
    run(warehouse, earlier, up_to=TOTALS if before else LEDGER)
    run(warehouse, since(case, day(3)))
    found = findings(warehouse)
    assert found[("incomplete_days", "half", None)] == (0, 2)
    assert {experiment for _, experiment, _ in found} == {"half"}
    assert where(warehouse.table("summary"), experiment="half")[0]["verdict"] == "do not trust"
    only_three = case.with_settings(experiments={"three": experiments["three"]})
    assert_matches_reference(lambda name: where(warehouse.table(name), experiment="three"), only_three)

    without = case.with_settings(viewer_level_days=None)
    warehouse.build(without.settings)
    assert_matches_reference(warehouse.table, without)
