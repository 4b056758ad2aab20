"""An experiment closes only on whole data, and says why if it cannot."""

import re
from dataclasses import replace
from datetime import datetime, time

import numpy as np
import pytest

from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.selections import build_selection
from python_checks.scenarios.quarter import (
    CREATORS,
    SESSIONS_A_DAY,
    assert_closed_as_the_reference,
    day,
    load_definitions,
    programme,
    with_rows_where,
)

NAME = "test 0"


def one_experiment(sessions_a_day=SESSIONS_A_DAY, **keys):
    """It runs from day 2 to day 7, and so may close on day 10."""
    case = programme(days=10, days_apart=8, sessions_a_day=sessions_a_day)
    design = case.settings["spillover_experiments"][NAME] | keys
    return case.with_settings(experiments={NAME: design}, archive=True, today=day(10))


def at(number, hour=0, minute=0):
    return datetime.combine(day(number), time(hour, minute))


def before(case, moment):
    return with_rows_where(case, case.impressions["viewed_at"] < np.datetime64(moment))


def assert_stays_open(warehouse, status, reason):
    [experiment] = where(warehouse.table("experiments"), experiment=NAME)
    assert experiment["status"] == status
    assert reason in experiment["problem"] if reason else experiment["problem"] is None
    assert warehouse.table("archive") == []


def test_a_selection_keeps_the_date_of_the_definitions_that_it_reads(run_case):
    case = one_experiment(sequential=True)
    warehouse = run_case(before(case, at(5)).with_settings(today=day(5)))
    case.load_into(warehouse)

    build_selection(warehouse, case.settings, "stg_spillover__impressions+")

    assert_stays_open(warehouse, "running", reason=None)
    [experiment] = warehouse.table("experiments")
    assert (experiment["first_day"], experiment["last_day"], experiment["days_left"]) == (day(2), day(4), 3)


def test_a_selection_that_skips_the_estimates_closes_nothing(run_case):
    case = one_experiment()
    warehouse = run_case(before(case, at(7, 19)).with_settings(today=day(8)))
    assert_stays_open(warehouse, "over", reason=None)
    case.load_into(warehouse)
    warehouse.build(case.settings, up_to="int_spillover__log_days")

    build_selection(warehouse, case.settings, "int_spillover__readouts+")

    assert_stays_open(warehouse, "over", "Run the whole package")


def test_a_last_day_that_stalled_is_no_look_and_does_not_close(run_case):
    case = one_experiment(sessions_a_day=300, sequential=True)
    stalled = before(case, at(7, 13))
    warehouse = run_case(stalled)

    assert_stays_open(warehouse, "running", "up to 2026-01-08 have not all arrived")
    [row] = warehouse.table("summary")
    assert (row["last_day"], row["sessions"]) == (day(6), 5 * 300)
    assert "The log stops partway through 2026-01-08" in row["warnings"]
    assert_same_rows([row], analyze(stalled.impressions, case.assignments, case.settings)["summary"], KEYS["summary"])

    case.load_into(warehouse)
    warehouse.build(case.settings)
    assert_closed_as_the_reference(warehouse, case, {NAME})


def test_a_first_day_that_stalled_launches_nothing(run_case):
    case = one_experiment(sessions_a_day=300, sequential=True).with_settings(today=day(3), incremental=True)
    warehouse = run_case(before(case, at(2, 18)))
    [row] = warehouse.table("decisions")
    assert row["decision"] == "keep running"
    [finding] = where(warehouse.table("data_quality"), check_name="missing_days")
    assert f"The log stops partway through {day(2)}" in finding["message"]

    before(case, at(3)).load_into(warehouse)
    warehouse.build(case.settings)
    assert [row["decision"] for row in warehouse.table("decisions")] == ["launch"]


def test_a_day_that_stalled_after_a_skipped_one_is_named(run_case):
    warehouse = run_case(before(one_experiment(sessions_a_day=300, skip_days=[day(6)]), at(7, 13)))
    [finding] = where(warehouse.table("data_quality"), check_name="missing_days")
    assert f"The log stops partway through {day(7)}" in finding["message"]
    assert finding["cure"] == f"Set end: {day(5)}"


@pytest.mark.parametrize("start", [2, 7], ids=["a later day", "the first day"])
@pytest.mark.parametrize(
    ("sessions_a_day", "last_minute", "other_day", "has_arrived"),
    [(300, 9, None, True), (300, 8, None, False), (299, 8, None, True), (300, 8, 9, True), (300, 8, 40, False)],
    ids=["two hours early", "earlier", "a quiet day before", "a later day that nothing needs", "a stray future time"],
)
def test_when_a_day_has_arrived(load_case, sessions_a_day, last_minute, other_day, has_arrived, start):
    case = before(one_experiment(sessions_a_day, start=day(start)), at(7, 19))
    times = case.impressions["viewed_at"]
    times[np.flatnonzero(times < np.datetime64(at(7)))[-1]] = at(6, 21, 9)
    times[-1] = at(7, 19, last_minute)
    if other_day:
        times[:12] = at(other_day, 12)  # A hundredth of a day's rows.
    warehouse = load_case(case)

    warehouse.build(case.settings, up_to="int_spillover__calendar")

    awaited = warehouse.query("from int_spillover__calendar where is_awaited")
    [expected] = where(
        analyze(case.impressions, case.assignments, case.settings)["data_quality"], check_name="missing_days"
    )
    assert len(awaited) == expected["observed"] == (0 if has_arrived else 1)


def without_some_viewers(case, number):
    is_of_day = case.impressions["viewed_at"].astype("datetime64[D]") == np.datetime64(day(number))
    return with_rows_where(case, ~(is_of_day & (case.impressions["viewer_id"] % 4 == 1)))


def test_late_rows_keep_it_open_until_the_full_refresh_that_takes_them_in(run_case):
    case = one_experiment().with_settings(incremental=True)
    warehouse = run_case(without_some_viewers(case, 3).with_settings(today=day(9)))
    case.load_into(warehouse)

    warehouse.build(case.settings)
    assert_stays_open(warehouse, "over", "on 1 of its days since they were computed, first on 2026-01-04. Run with --f")
    assert [row["log_day"] for row in warehouse.query("from int_spillover__late_days")] == [day(3)]

    warehouse.build(case.settings, full_refresh=True)
    assert_closed_as_the_reference(warehouse, case, {NAME})


def test_a_lost_day_keeps_it_open_though_the_result_is_trusted(load_case):
    case = one_experiment().with_settings(close=[NAME])
    is_lost = case.impressions["viewed_at"].astype("datetime64[D]") == np.datetime64(day(4))
    warehouse = load_case(with_rows_where(case, ~is_lost))
    warehouse.build(case.settings, up_to="int_spillover__closing")
    [row] = warehouse.query("from int_spillover__closing")
    assert (row["decision"], row["is_final"]) == ("launch", False)
    assert row["obstacle"].endswith(f"some of its days: {day(4)}. Restore them, or list them in skip_days.")


def test_late_rows_on_a_skipped_day_do_not_keep_it_open(load_case):
    case = one_experiment(skip_days=[day(3)])
    warehouse = load_case(without_some_viewers(case, 3))
    warehouse.build(case.settings, up_to="int_spillover__closing")
    case.load_into(warehouse)
    build_selection(warehouse, case.settings, "int_spillover__closing")
    assert warehouse.query("select is_final from int_spillover__closing") == [{"is_final": True}]


def test_it_closes_though_no_trajectory_of_a_viewer_begins_on_its_last_day(run_case):
    case = one_experiment().with_settings(trajectory="viewer")
    expected = analyze(case.impressions, case.assignments, case.settings)["summary"]
    archive = run_case(case).table("archive")
    assert_same_rows(archive, expected, KEYS["summary"])
    assert [row["last_day"] for row in archive] == [row["end_day"] for row in archive]


def test_rows_that_come_during_a_run_without_stored_days_keep_it_open(load_case):
    """As under an orchestrator, which runs one model at a time and may still close an experiment."""
    case = one_experiment()
    computed = without_some_viewers(case, 3)
    warehouse = load_case(computed)
    warehouse.build(case.settings, up_to="int_spillover__closing")

    for loaded, obstacle in (case, "Run the whole package again."), (computed, None):
        loaded.load_into(warehouse)
        build_selection(warehouse, case.settings, "int_spillover__closing")
        [row] = warehouse.query("from int_spillover__closing")
        assert row["obstacle"].endswith(obstacle) if obstacle else row["is_final"]
        assert row["is_final"] == (obstacle is None)


def test_the_log_is_counted_again_only_on_the_days_of_experiments_that_could_close(load_case):
    case = programme(days=18, days_apart=8).with_settings(archive=True, columns={"log_date": "viewed_at::date"})
    warehouse = load_case(case)

    first, second = (
        warehouse.build(case.with_settings(today=day(17)).settings).sql["int_spillover__closing"] for _ in range(2)
    )

    # Test 0 ran from 3 to 8 January and closes in the first run. Test 1 is still within the lookback.
    times, dates = (re.findall(rf"{column} [<>]=? \D*([\d-]{{10}})", first) for column in ("viewed_at", "log_date"))
    assert (min(times), max(times)) == ("2026-01-02", "2026-01-10")
    assert (min(dates), max(dates)) == ("2026-01-01", "2026-01-11")
    assert "int_spillover__timed_rows" not in second


def test_a_date_ahead_of_the_clock_closes_nothing_early(load_case):
    case = one_experiment().with_settings(today=day(40))
    warehouse = load_case(without_some_viewers(case, 7))
    build_selection(warehouse, case.settings, clock=at(9, 23, 59))
    assert_stays_open(warehouse, "over", "spillover_today is ahead of the clock")

    case.load_into(warehouse)
    build_selection(warehouse, case.settings, clock=at(10))
    assert_closed_as_the_reference(warehouse, case, {NAME})
    assert [row["closed_on"] for row in warehouse.table("archive")] == [day(10)]


def test_assignments_that_were_partly_loaded_show_in_the_closed_result(run_case):
    case = one_experiment().with_settings(assignment_columns={"assigned_at": "assigned_at"})

    def listing(in_time, after_the_end=0):
        times = [at(0)] * in_time + [at(8)] * after_the_end
        columns = {column: values[: len(times)] for column, values in case.assignments.items()}
        return replace(case, assignments=columns | {"assigned_at": times})

    warehouse = run_case(listing(150))
    assert [row["listed_creators"] for row in warehouse.table("archive")] == [150]

    listing(165, after_the_end=35).load_into(warehouse)
    build_selection(warehouse, case.settings, "+spillover__summary")
    assert [row["warnings"] for row in warehouse.table("summary")] == [None]

    listing(CREATORS).load_into(warehouse)
    build_selection(warehouse, case.settings, "int_spillover__listed_creators+")
    [row] = warehouse.table("summary")
    assert row["warnings"].startswith(
        "warning: changed_inputs: The assignments now list 200 creators, but listed only 150"
    )
    [check] = where(warehouse.table("data_quality"), failed=True)
    assert (check["observed"], check["cure"]) == (pytest.approx(1 / 3), "Set spillover_reopen: [test 0]")

    warehouse.build(case.with_settings(reopen=[NAME]).settings)
    assert_closed_as_the_reference(warehouse, listing(CREATORS), {NAME})
    assert [row["listed_creators"] for row in warehouse.table("archive")] == [CREATORS]


def test_a_row_with_a_misspelt_experiment_keeps_it_open(load_case):
    goals = {"watch_time": {"better": "higher"}, "likes": {"better": "higher"}}
    case = one_experiment(metrics=["likes", "watch_time"], goals=goals)
    warehouse = load_case(case)
    load_definitions(warehouse, case.settings["spillover_experiments"])
    from_tables = case.with_settings(experiments=None).settings

    warehouse.query("update experiment_metrics set experiment = 'tset 0' where metric = 'likes'")
    warehouse.build(from_tables)
    assert_stays_open(warehouse, "over", "The rows of `tset 0` in the definitions belong to no experiment")

    warehouse.query("update experiment_metrics set experiment = 'test 0'")
    warehouse.build(from_tables)
    assert_closed_as_the_reference(warehouse, case, {NAME})


def test_a_stopped_experiment_closes_on_its_final_day_once_the_activity_has_arrived_too(load_case):
    case = one_experiment(sequential=True, stopped_on=day(6), skip_days=[day(6)], metrics=["watch_time", "posts"])
    designs = case.settings["spillover_experiments"]
    only_posts = designs[NAME] | {"metrics": ["posts"], "goals": {}}
    case = case.with_settings(
        experiments=designs | {"only posts": only_posts},
        creator_activity="activity",
        creator_metrics={"posts": "posts"},
        today=day(8),
    )
    warehouse = load_case(case)
    warehouse.query(f"insert into assignments values ('{NAME}', {CREATORS}, 'hd')")
    warehouse.query("insert into assignments select * replace ('only posts' as experiment) from assignments")
    activity = (
        "create or replace table activity as select creator_id, date '2026-01-01' + number::int as day,"
        f" hash(creator_id, number) % 3 as posts from range({CREATORS}) a(creator_id), range({{}}) b(number)"
    )

    warehouse.query(activity.format(5))
    warehouse.build(case.settings)
    assert_stays_open(warehouse, "running", "up to 2026-01-06 have not all arrived")

    warehouse.query(activity.format(6))
    warehouse.build(case.settings)
    rows = sorted((row["experiment"], row["status"], row["creators"]) for row in warehouse.table("experiments"))
    assert rows == [("only posts", "closed", CREATORS + 1), (NAME, "closed", CREATORS)]
