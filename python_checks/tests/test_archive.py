"""A closed experiment keeps its result, whatever becomes of its definition, its days and the run."""

import re
import shutil

import pytest
import yaml

from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from python_checks.running.host import Host
from python_checks.scenarios.quarter import FIRST_DAY, day, log_between, programme, quarter_scenario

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


def archive_of(warehouse):
    return warehouse.query("from spillover__archive order by all")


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

    result = closed.dbt(
        "build --full-refresh", CASE.with_settings(experiments=designs, metrics={"likes": "likes"}).settings
    )

    complaints = {name: status for name, status in result.statuses.items() if status not in ("success", "pass")}
    assert complaints == {"spillover_changed_definition": "warn"}
    assert archive_of(closed) == stored
    assert where(closed.table("summary"), experiment="test 0") == before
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
    closed.run(case.settings)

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
    result = closed.dbt("build", CASE.with_settings(experiments=None).settings)
    assert set(result.statuses.values()) == {"success", "pass"}, result.errors
    assert archive_of(closed) == stored
    assert len(closed.table("summary")) == len(stored)


def test_a_result_that_cannot_be_trusted_is_not_closed(load_case):
    warehouse = load_case(CASE)
    warehouse.load("impressions", log_between(CASE, day(5), day(15)))
    assert warehouse.dbt("build", CASE.settings).statuses["spillover_missing_days"] == "fail"
    statuses = {row["experiment"]: row["status"] for row in warehouse.table("experiments")}
    assert statuses == {"test 0": "over", "test 1": "running", "test 2": "running"}
    assert archive_of(warehouse) == []


def test_a_host_config_that_would_rebuild_it_changes_nothing_and_names_its_cure(closed):
    stored = archive_of(closed)
    config, project = {"+materialized": "table", "+full_refresh": True}, {"vars": CASE.settings | closed.inputs}
    host = Host(closed, {"local": str(PACKAGE_ROOT)}, project | {"models": config})
    assert host.dbt("deps").success
    refused = host.dbt("run --select spillover__archive")
    assert "would endanger the archive" in refused.errors

    host.configure(project | {"models": config | yaml.safe_load(re.search(r"add `(.*)`", refused.errors)[1])})
    assert host.dbt("run --full-refresh --select spillover__archive").success
    assert archive_of(closed) == stored
