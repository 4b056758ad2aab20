"""Reopening loses nothing: not to less data, not to a second reopening, and not to a kill."""

import itertools
import shutil

import pytest

from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.running.harness import Warehouse
from python_checks.running.selections import build_selection, cut_at_write
from python_checks.scenarios.archives import DETAILS, LOSS
from python_checks.scenarios.quarter import CREATORS, archive_of, day, programme

NAME = "test 0"
WHOLE = programme(days=14, days_apart=20).with_settings(archive=True, today=day(14))
DESIGN = WHOLE.settings["spillover_experiments"][NAME] | {"history_days": 2, "metrics": ["watch_time", "posts"]}
CASE = WHOLE.with_settings(experiments={NAME: DESIGN}, creator_activity="activity", creator_metrics={"posts": "posts"})
ACTIVITY = (
    "create table activity as select creator_id, date '2026-01-01' + number::int as day,"
    f" hash(creator_id, number) % 3 as posts from range({CREATORS}) a(creator_id), range(14) b(number)"
)


def reopened(**keys):
    return CASE.with_settings(experiments={NAME: DESIGN | keys}, reopen=[NAME])


def copy_of(warehouse, folder):
    shutil.copytree(warehouse.folder, folder)
    return Warehouse(folder)


@pytest.fixture(scope="module")
def first_run(load_case):
    warehouse = load_case(CASE)
    warehouse.query(ACTIVITY)
    warehouse.build(CASE.settings)
    assert len(archive_of(warehouse)) == 2
    return warehouse


@pytest.fixture
def closed(first_run, tmp_path):
    return copy_of(first_run, tmp_path / "copy")


def problem_of(warehouse):
    [experiment] = warehouse.table("experiments")
    return experiment["problem"]


def test_a_result_that_has_lost_history_or_activity_stays_until_a_shorter_definition_replaces_it(closed):
    stored = archive_of(closed)
    # The first day of history has only begun to expire, by one row of 480.
    closed.query(f"delete from impressions where viewed_at <= '{day(0)} 01:00'")
    closed.query(f"delete from activity where day = '{day(7)}' and creator_id % 10 = 0")

    closed.build(reopened().with_settings(close=[NAME]).settings)
    assert archive_of(closed) == stored
    assert f"The log has lost history on 1 day(s) that the closed result used: {day(0)}." in problem_of(closed)
    assert f"The activity has lost rows on 1 day(s) that the closed result used: {day(7)}." in problem_of(closed)

    closed.build(reopened(history_days=1, end=day(6)).settings)
    assert problem_of(closed) is None
    assert {(row["history_days"], row["last_day"]) for row in archive_of(closed)} == {(1, day(6))}
    assert len(closed.table("replaced")) == 2


def test_an_extended_test_is_marked_while_it_runs_and_through_later_reopenings(closed):
    def warnings():
        return {row["warnings"].split("warning: redefined: ")[1].split(" A plan")[0] for row in closed.table("summary")}

    story = (
        f"It was closed on {day(14)} as `launch` for hd, and reopened with another definition: "
        f"`end` was {day(7)} and is now {day(13)}."
    )
    closed.build(reopened(end=day(13)).settings)
    assert [row["status"] for row in closed.table("experiments")] == ["over"]
    assert (warnings(), closed.table("replaced")) == ({story}, [])

    for today in (16, 17):
        closed.build(reopened(end=day(13)).with_settings(today=day(today)).settings)
    closed.build(CASE.with_settings(experiments=None, today=day(18)).settings)
    assert warnings() == {story}
    assert where(closed.table("data_quality"), check_name="redefined", failed=True, closed_on=day(17))
    replaced = {(row["end_day"], row["closed_on"], row["replaced_on"]) for row in closed.table("replaced")}
    assert replaced == {(day(7), day(14), day(16)), (day(13), day(16), day(17))}


def test_a_backfill_of_the_activity_warns_from_one_percent_and_a_new_empty_key_does_not(closed):
    settings = CASE.with_settings(experiments={NAME: DESIGN | {"shift_allowance": None}}).settings
    # Of the six days of 200 rows, the first has expired.
    closed.query(f"delete from activity where day <= '{day(2)}'")
    for added, has_failed in (10, False), (1, True):
        closed.query(f"insert into activity from activity where day = '{day(4)}' limit {added}")
        closed.build(settings)
        [check] = where(closed.table("data_quality"), closed_on=None)
        assert (check["check_name"], check["failed"]) == ("changed_inputs", has_failed)
    assert check["message"].startswith("The activity now has 1011 rows on the experiment's days, but had only 1000")

    closed.query("drop table activity")
    closed.query(ACTIVITY)
    closed.query(f"insert into activity from activity where day = '{day(4)}' limit 50")
    closed.build(reopened(shift_allowance=None).settings)
    closed.build(settings)
    assert where(closed.table("data_quality"), closed_on=None) == []
    assert where(closed.table("data_quality"), check_name="redefined") == []


def test_with_daily_runs_the_stored_sums_stand_in_for_an_expired_log(load_case):
    warehouse, daily = load_case(CASE), {"incremental": True}
    warehouse.query(ACTIVITY)
    warehouse.build(CASE.with_settings(**daily).settings)
    warehouse.query(f"delete from impressions where viewed_at < '{day(5)}'")
    warehouse.build(reopened(**LOSS).with_settings(**daily).settings)
    assert [row["decision"] for row in warehouse.table("decisions")] == ["do not launch"]
    assert {row["decision"] for row in warehouse.table("replaced")} == {"launch"}


def test_the_days_that_only_viewer_levels_use_count_for_closing_and_for_reopening(load_case):
    design = WHOLE.settings["spillover_experiments"][NAME] | {"start": day(6), "end": day(10)}
    case = WHOLE.with_settings(experiments={NAME: design}, viewer_level_days=2, incremental=True)
    warehouse = load_case(case)
    warehouse.query(f"delete from impressions where viewed_at::date = '{day(1)}' and viewer_id % 4 = 1")
    warehouse.build(case.with_settings(today=day(12)).settings)
    case.load_into(warehouse)
    warehouse.build(case.settings)
    assert f"rows on 1 of its days since they were computed, first on {day(1)}. Run with --f" in problem_of(warehouse)

    warehouse.build(case.settings, full_refresh=True)
    stored = archive_of(warehouse)
    assert len(stored) == 1
    warehouse.query(f"delete from impressions where viewed_at < '{day(2)}'")
    for is_daily in (True, False):
        # Only the stored sums still have the levels of the whole window.
        warehouse.build(case.with_settings(reopen=[NAME], incremental=is_daily, expired_days="discard").settings)
        assert [row["lift"] for row in archive_of(warehouse)] == [stored[0]["lift"]]
        assert problem_of(warehouse) is None if is_daily else "The log has lost history on" in problem_of(warehouse)


def test_a_reopening_that_is_cut_off_anywhere_happens_wholly_or_not_at_all(closed, tmp_path):
    """The segments are new, so the details gain columns and both stored tables are swapped."""
    stored, settings = archive_of(closed), reopened(**LOSS).with_settings(**DETAILS).settings
    finished = copy_of(closed, tmp_path / "finished")
    finished.build(settings)
    stored_tables, outcomes = ["spillover__archive_details", "spillover__archive"], set()
    build_selection(closed, settings, exclude=stored_tables)
    for write in itertools.count(1):
        warehouse, has_ended = copy_of(closed, tmp_path / str(write)), False
        with cut_at_write(write, [r"(table|into) \S*spillover__archive"]):
            for name in stored_tables:
                build_selection(warehouse, settings, name)
            has_ended = True

        warehouse.build(CASE.with_settings(experiments=None).settings)
        if is_replaced := archive_of(warehouse) != stored:
            assert {row["decision"] for row in archive_of(warehouse)} == {"do not launch"}
        assert_same_rows(warehouse.table("replaced"), stored if is_replaced else [], KEYS["summary"])
        segments = where(finished.table("segments"), estimator="dq_dr") if is_replaced else []
        assert_same_rows(warehouse.table("segments"), segments, KEYS["segments"])
        assert [row["has_details"] for row in warehouse.table("experiments")] == [True]
        outcomes.add(is_replaced)
        if has_ended:
            break
    assert outcomes == {False, True}
    assert write > 8, "Each of the two swaps takes four writes."
