"""A closed experiment keeps its result, whatever becomes of its definition, its days and the run."""

import shutil

import pytest

from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.harness import Warehouse
from python_checks.running.selections import build_selection
from python_checks.scenarios.quarter import (
    FIRST_DAY,
    archive_of,
    day,
    load_definitions,
    log_between,
    programme,
    quarter_scenario,
)

CASE = programme(days=26, days_apart=8).with_settings(archive=True, today=day(25))
DESIGNS = CASE.settings["spillover_experiments"]
LOSS = {"goals": {"watch_time": {"better": "lower"}}}


def test_a_quarter(warehouse):
    seen = quarter_scenario(warehouse, runs=(21, 41, 67, 91), kept_days=30)
    assert set(seen) == {"scheduled", "running", "over", "closed"}

    settings = {"spillover_metrics": {"likes": "likes"}}
    assert warehouse.dbt("compile --select spillover_launches_by_quarter", settings).success
    [query] = (warehouse.folder / "target" / "compiled").rglob("spillover_launches_by_quarter.sql")
    launches = [
        (row["quarter_start"], row["experiment"], row["decided_on"]) for row in warehouse.query(query.read_text())
    ]
    assert launches == [(FIRST_DAY, f"test {number}", day(7 + 8 * number)) for number in (0, 3, 6, 9)]


@pytest.fixture(scope="module")
def first_run(run_case):
    return run_case(CASE)


@pytest.fixture
def closed(first_run, tmp_path):
    """Tests 0 and 1 are closed, and test 2 is over."""
    shutil.copytree(first_run.folder, tmp_path / "copy")
    return Warehouse(tmp_path / "copy")


def test_it_outlasts_a_new_definition_a_full_refresh_and_the_loss_of_its_metric(closed):
    stored = archive_of(closed)
    assert {row["experiment"] for row in stored} == {"test 0", "test 1"}
    before = where(closed.table("summary"), experiment="test 0")
    closed.load("impressions", log_between(CASE, day(18), day(26)))
    designs = {"test 0": DESIGNS["test 0"] | LOSS, "test 2": DESIGNS["test 2"]}

    closed.build(CASE.with_settings(experiments=designs, metrics={"likes": "likes"}).settings, full_refresh=True)

    assert archive_of(closed) == stored
    [after] = where(closed.table("summary"), experiment="test 0")
    assert [after | {"warnings": None}] == before
    assert after["warnings"].startswith("warning: changed_definition: ")
    decisions = {row["experiment"]: row["decision"] for row in closed.table("decisions")}
    assert decisions == {"test 0": "launch", "test 1": "do not launch"}
    [warning] = where(closed.table("data_quality"), failed=True)
    assert (warning["experiment"], warning["cure"]) == ("test 0", "Set spillover_reopen: [test 0]")
    assert {row["experiment"] for row in closed.table("results")} == {"test 2"}


def test_reopening_replaces_a_result_only_with_one_that_can_be_trusted(closed):
    stored = archive_of(closed)
    closed.query("delete from assignments where experiment = 'test 1' and arm = 'hd'")
    case = CASE.with_settings(
        experiments=DESIGNS | {"test 0": DESIGNS["test 0"] | LOSS}, reopen=["Test 0", "test 1", "tset 2"]
    )
    closed.build(case.settings)

    expected = where(analyze(case.impressions, case.assignments, case.settings)["summary"], experiment="test 0")
    assert_same_rows(where(archive_of(closed), experiment="test 0"), expected, KEYS["summary"])
    assert where(archive_of(closed), experiment="test 1") == where(stored, experiment="test 1")
    assert {row["decision"] for row in closed.table("decisions")} == {"do not launch"}
    problems = {row["experiment"]: row["problem"] for row in where(closed.table("experiments"), status="closed")}
    assert "Define it again" in where(closed.table("experiments"), experiment="tset 2")[0]["problem"]
    assert problems == {"test 0": None, "test 1": "Its reopened result cannot be trusted, so the closed one stands."}


def test_a_run_killed_while_it_swapped_the_archive_loses_nothing_even_with_no_experiment_left(closed):
    stored = archive_of(closed)
    closed.query("alter table spillover__archive rename to spillover__archive__previous")
    closed.build(CASE.with_settings(experiments=None).settings)
    assert where(closed.table("data_quality"), failed=True) == []
    assert archive_of(closed) == stored
    assert len(closed.table("summary")) == len(stored)


def test_a_result_that_cannot_be_trusted_is_not_closed(load_case):
    warehouse = load_case(CASE)
    warehouse.load("impressions", log_between(CASE, day(5), day(15)))
    warehouse.build(CASE.settings)
    [check] = where(warehouse.table("data_quality"), check_name="missing_days", severity="error", failed=True)
    [experiment] = where(warehouse.table("experiments"), experiment="test 0")
    assert check["experiment"] == "test 0"
    assert experiment["problem"].startswith("It cannot close yet. A result cannot be trusted.")
    statuses = {row["experiment"]: row["status"] for row in warehouse.table("experiments")}
    assert statuses == {"test 0": "over", "test 1": "running", "test 2": "running"}
    assert archive_of(warehouse) == []


def test_a_name_that_is_used_again_is_invalid_and_cannot_reopen_the_closed_result(closed):
    stored = archive_of(closed)
    designs = {
        "Test 0": DESIGNS["test 0"] | {"start": day(8), "end": day(13)},
        "test 1": DESIGNS["test 1"] | {"start": day(15), "end": day(20)},
    }
    closed.build(CASE.with_settings(experiments=designs, reopen=["test 0"]).settings)

    assert archive_of(closed) == stored
    reused, overlapping = sorted(closed.table("experiments"), key=lambda row: row["experiment"])
    assert (reused["status"], overlapping["status"]) == ("invalid", "closed")
    assert "up to 2026-01-08. Give the new experiment a new name" in reused["problem"]
    failed = {(row["experiment"], row["check_name"]) for row in where(closed.table("data_quality"), failed=True)}
    assert failed == {("Test 0", "invalid_design"), ("test 1", "changed_definition")}
    [row] = where(closed.table("summary"), experiment="test 0")
    assert (row["end_day"], row["warnings"]) == (day(7), f"warning: invalid_design: {reused['problem']}")


def test_rows_that_two_runs_both_inserted_are_served_once_and_then_removed(closed):
    stored, results = archive_of(closed), {name: closed.table(name) for name in ("summary", "decisions", "experiments")}
    closed.query(
        "insert into spillover__archive select * replace (closed_on + 1 as closed_on, 0 as lift)"
        " from spillover__archive union all from spillover__archive"
    )

    build_selection(closed, CASE.settings, "int_spillover__served+")
    for name, rows in results.items():
        assert_same_rows(closed.table(name), rows, KEYS.get(name, ["experiment"]))

    build_selection(closed, CASE.settings, "spillover__archive")
    assert archive_of(closed) == stored


def test_every_integer_is_stored_in_a_wide_column(first_run):
    types = {row["column_name"]: row["column_type"] for row in first_run.query("describe spillover__archive")}
    assert types["history_days"] == types["format_version"] == "BIGINT"
    assert set(types.values()) == {"VARCHAR", "DOUBLE", "DATE", "BOOLEAN", "BIGINT"}


def test_an_archive_of_a_later_release_is_refused(closed):
    closed.query("update spillover__archive set format_version = 4")
    with pytest.raises(RuntimeError, match="has format version 4, and this release reads up to version 3"):
        closed.build(CASE.settings)


def test_an_experiment_without_an_end_says_that_it_needs_one_and_a_doubtful_end_warns(load_case):
    warehouse = load_case(CASE)
    load_definitions(warehouse, {"test 0": DESIGNS["test 0"] | {"end": "2026-01-08 00:00:00+00:00"}})
    endless = {"test 2": DESIGNS["test 2"] | {"end": None}}
    warehouse.build(CASE.with_settings(experiments=endless, today=day(30)).settings)

    [experiment] = where(warehouse.table("experiments"), experiment="test 2")
    assert (experiment["status"], experiment["problem"]) == (
        "over",
        "It cannot close yet. It has no end. Set `end` to its last day.",
    )
    [row] = where(warehouse.table("summary"), experiment="test 0")
    assert row["warnings"].startswith("warning: doubtful_definition: ")
    assert "midnight" in row["warnings"]
