"""A closed experiment keeps its result, whatever becomes of its definition, its days and the run."""

import json
import math
import re
import shutil
import tomllib

import pytest
import yaml

from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from python_checks.running.selections import build_selection
from python_checks.scenarios.archives import DETAILS, LOSS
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
FIRST = CASE.with_settings(thresholds={"exposure_p_value": 0.0001}, **DETAILS)


def test_a_quarter(warehouse):
    seen = quarter_scenario(warehouse, runs=(21, 41, 67, 91), kept_days=30)
    assert set(seen) == {"scheduled", "running", "over", "closed"}

    settings = {"spillover_metrics": {"likes": "likes"}}
    assert warehouse.dbt("compile --select spillover_launches_by_quarter", settings).success
    [query] = (warehouse.folder / "target" / "compiled").rglob("spillover_launches_by_quarter.sql")
    rows = warehouse.query(query.read_text())
    launches = [(row["quarter_start"], row["experiment"], row["decided_on"]) for row in rows]
    assert launches == [(FIRST_DAY, f"test {number}", day(7 + 8 * number)) for number in (0, 3, 6, 9)]
    total = math.prod(1 + row["decided_launch_lift"] for row in rows) - 1
    assert [row["quarter_launch_lift"] for row in rows] == pytest.approx([total] * 4)

    # A second arm with `launch` counts only in place of the first: if it is best, or if neither is and it gained more.
    warehouse.query("insert into spillover__decisions select * replace ('uhd' as arm) from spillover__decisions")
    warehouse.query(
        "insert into spillover__summary select * replace ('uhd' as arm, 9 as decided_launch_lift)"
        " from spillover__summary"
    )
    warehouse.query("update spillover__decisions set is_best = (experiment = 'test 0' and arm = 'hd')")
    rows = warehouse.query(query.read_text())
    assert [row["arm"] for row in rows] == ["hd", "uhd", "uhd", "uhd"]
    assert rows[0]["quarter_launch_lift"] == pytest.approx((1 + rows[0]["decided_launch_lift"]) * 1000 - 1)


@pytest.fixture(scope="module")
def first_run(run_case):
    return run_case(FIRST)


@pytest.fixture
def closed(first_run, tmp_path):
    """Tests 0 and 1 are closed, and test 2 is over."""
    shutil.copytree(first_run.folder, tmp_path / "copy")
    return Warehouse(tmp_path / "copy")


def test_it_outlasts_a_new_definition_a_full_refresh_and_the_loss_of_its_metric(closed):
    stored = archive_of(closed)
    assert {row["experiment"] for row in stored} == {"test 0", "test 1"}
    before = where(closed.table("summary"), experiment="test 0")
    details = {name: closed.table(name) for name in ("segments", "results_by_day")}
    checks = where(closed.table("data_quality"), closed_on=day(25))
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

    for name, rows in details.items():
        kept = [row for row in where(rows, estimator="dq_dr") if row["experiment"] != "test 2"]
        assert {row["experiment"] for row in kept} == {"test 0", "test 1"}
        assert_same_rows(closed.table(name), kept, KEYS[name])
        assert list(closed.table(name)[0])[: len(rows[0])] == list(rows[0])
    assert_same_rows(where(closed.table("data_quality"), closed_on=day(25)), checks, KEYS["data_quality"])
    assert {row["threshold"] for row in where(checks, check_name="exposure_mismatch")} == {0.0001}
    [experiment] = where(closed.table("experiments"), experiment="test 0")
    terms = json.loads(experiment["terms"])
    assert terms["spillover_thresholds"]["exposure_p_value"] == 0.0001
    assert (terms["spillover_metrics"].keys(), experiment["has_details"]) == ({"watch_time", "likes"}, True)


def test_the_version_that_it_records_is_the_packages(first_run):
    project = yaml.safe_load((PACKAGE_ROOT / "dbt_project.yml").read_text())
    command = tomllib.loads((PACKAGE_ROOT / "pyproject.toml").read_text())["project"]
    assert {row["package_version"] for row in first_run.table("archive")} == {project["version"], command["version"]}
    assert project["version"] == command["version"]


def test_reopening_replaces_a_result_only_with_one_that_can_be_trusted(closed):
    stored = archive_of(closed)
    closed.query("delete from assignments where experiment = 'test 1' and arm = 'hd'")
    case = CASE.with_settings(
        experiments=DESIGNS | {"test 0": DESIGNS["test 0"] | LOSS}, reopen=["Test 0", "test 1", "tset 2"]
    )
    closed.build(case.settings)

    expected = where(analyze(case.impressions, case.assignments, case.settings)["summary"], experiment="test 0")
    [reopened] = where(archive_of(closed), experiment="test 0")
    assert_same_rows([reopened], expected, KEYS["summary"])
    assert re.match(
        "warning: redefined: It was closed on 2026-01-26 as `launch` for hd, and reopened with another definition: "
        "`goals` was .*higher.* and is now .*lower",
        reopened["warnings"],
    )
    assert closed.table("replaced") == [row | {"replaced_on": day(25)} for row in where(stored, experiment="test 0")]
    assert {row["experiment"] for row in closed.table("segments")} == {"test 1"}
    assert where(archive_of(closed), experiment="test 1") == where(stored, experiment="test 1")
    assert {row["decision"] for row in closed.table("decisions")} == {"do not launch"}
    problems = {row["experiment"]: row["problem"] for row in where(closed.table("experiments"), status="closed")}
    assert "Define it again" in where(closed.table("experiments"), experiment="tset 2")[0]["problem"]
    assert problems == {"test 0": None, "test 1": "Its reopened result cannot be trusted, so the closed one stands."}


def test_less_data_replaces_no_result_and_a_backfill_warns(closed):
    stored = archive_of(closed)
    # Test 1 loses 3% of its history. Test 0 has 2,880 rows, of which a day of 480 expires, and gains 25 on another day.
    closed.query(f"delete from impressions where viewed_at::date = '{day(8)}' and viewer_id between 50 and 57")
    closed.query(f"delete from impressions where viewed_at < '{day(2)} 16:00'")
    closed.query(
        "insert into impressions select * replace (viewer_id + 500 as viewer_id) from impressions"
        f" where viewed_at::date = '{day(5)}' limit 25"
    )
    settings = CASE.with_settings(reopen=["test 1"], today=day(39)).settings
    closed.build(settings)

    assert [row for row in archive_of(closed) if row["experiment"] != "test 2"] == stored
    assert closed.table("replaced") == []
    [experiment] = where(closed.table("experiments"), experiment="test 1")
    assert experiment["status"] == "closed"
    assert (
        "stands. The log has lost history on 1 day(s) that the closed result used: 2026-01-09." in experiment["problem"]
    )
    [warning] = where(closed.table("data_quality"), check_name="changed_inputs")
    assert (warning["experiment"], warning["failed"]) == ("test 0", True)
    assert warning["message"].startswith("The log now has 2425 rows on the experiment's days, but had only 2400 when")

    build_selection(closed, settings | {"spillover_today": day(40)}, "int_spillover__archive_findings")
    assert closed.query("from int_spillover__archive_findings") == []


def test_a_run_killed_while_it_swapped_the_archive_loses_nothing_even_with_no_experiment_left(closed):
    stored = archive_of(closed)
    closed.query("alter table spillover__archive rename to spillover__archive__previous")
    closed.build(CASE.with_settings(experiments=None).settings)
    assert where(closed.table("data_quality"), failed=True) == []
    assert archive_of(closed) == stored
    assert len(closed.table("summary")) == len(stored)


def test_a_result_that_cannot_be_trusted_closes_only_when_it_is_named(load_case):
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

    assert experiment["problem"].endswith("run once with spillover_close: [test 0].")
    [decision] = where(warehouse.table("decisions"), experiment="test 0")
    warehouse.build(CASE.with_settings(close=["Test 0", "test 1", "tset 2"]).settings)
    assert {row["experiment"] for row in archive_of(warehouse)} == {"test 0"}
    assert where(warehouse.table("decisions"), experiment="test 0", decision="do not trust") == [decision]
    assert where(warehouse.table("data_quality"), experiment="test 0", failed=True, severity="error") == [
        check | {"closed_on": day(25)}
    ]
    problems = {row["experiment"]: row["problem"] for row in warehouse.table("experiments")}
    assert "have not all arrived" in problems["test 1"]
    assert "spillover_close.tset 2` is not defined" in problems["tset 2"]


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
