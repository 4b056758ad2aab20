"""The archive under dbt's own selections, --defer, a host's configs and tests, and after the releases before."""

import itertools
import re
import shutil
from dataclasses import replace

import pytest
import yaml

from python_checks.expected.compare import where
from python_checks.running.harness import PACKAGE_ROOT, DbtWarehouse, Warehouse
from python_checks.running.host import Host
from python_checks.running.released import package_at
from python_checks.running.selections import build_selection, cut_at_write
from python_checks.scenarios.archives import ARCHIVE_RELEASES, LOSS, archive_scenario
from python_checks.scenarios.quarter import (
    FIRST_DAY,
    archive_of,
    assert_closed_as_the_reference,
    day,
    load_definitions,
    log_between,
    programme,
)

CASE = programme(days=26, days_apart=8).with_settings(archive=True, today=day(25))
DESIGNS = CASE.settings["spillover_experiments"]
SOURCES = {f"spillover_{name}": f"{{{{ source('app', '{name}') }}}}" for name in ("impressions", "assignments")}


def host_of(warehouse, case):
    host = Host(warehouse, {"local": str(PACKAGE_ROOT)}, {"vars": case.settings | SOURCES})
    sources = [{"name": "app", "schema": "main", "tables": [{"name": "impressions"}, {"name": "assignments"}]}]
    host.write("models/sources.yml", yaml.safe_dump({"sources": sources}))
    assert host.dbt("deps").success
    return host


def test_the_children_of_the_log_are_built_with_the_definitions_of_today(load_case):
    case = CASE.with_settings(experiments={"test 1": DESIGNS["test 1"]})
    warehouse = load_case(replace(case, impressions=log_between(case, FIRST_DAY, day(13))))
    warehouse.build(case.with_settings(today=day(13)).settings)
    case.load_into(warehouse)

    result = host_of(warehouse, case).dbt("run --select source:app+")

    assert result.success, result.errors
    assert_closed_as_the_reference(warehouse, case, {"test 1"})


def test_under_defer_closed_experiments_stay_and_their_tests_warn(load_case):
    warehouse = load_case(CASE)
    warehouse.query("delete from assignments where experiment = 'test 1' and creator_id >= 150")
    warehouse.build(CASE.settings)
    stored = archive_of(warehouse)
    CASE.load_into(warehouse)
    profile = yaml.safe_load((warehouse.folder / "profiles.yml").read_text())
    outputs = profile["spillover"]["outputs"]
    outputs["ci"] = outputs["test"] | {"schema": "ci"}
    (warehouse.folder / "profiles.yml").write_text(yaml.safe_dump(profile))
    designs = {"test 0": DESIGNS["test 0"] | {"history_days": 1}, "test 2": DESIGNS["test 2"]}
    host = host_of(warehouse, CASE.with_settings(experiments=designs))
    assert host.dbt("parse").success
    shutil.copytree(warehouse.folder / "target", warehouse.folder / "production")
    # An earlier run in that schema left an archive, which lacks what production has closed since.
    warehouse.query("create schema ci")
    warehouse.query("create table ci.spillover__archive as from spillover__archive where experiment = 'test 0'")
    warehouse.query(
        "create table ci.spillover__archive_details as from spillover__archive_details where experiment = 'test 0'"
    )

    result = host.dbt("build --target ci --defer --state production")

    complaints = {name: status for name, status in result.statuses.items() if status not in ("success", "pass")}
    assert complaints == {"spillover_changed_definition": "warn", "spillover_changed_inputs": "warn"}, result.errors
    statuses = {row["experiment"]: row["status"] for row in warehouse.query("from ci.spillover__experiments")}
    assert statuses == {"test 0": "closed", "test 1": "closed", "test 2": "over"}
    assert warehouse.query("from ci.spillover__archive order by experiment, metric") == stored == archive_of(warehouse)
    for query in (
        "from {}.spillover__archive_details order by all",
        "from {}.spillover__data_quality where closed_on is not null order by all",
    ):
        assert warehouse.query(query.format("ci")) == warehouse.query(query.format("main")) != []


def test_a_host_config_that_would_rebuild_it_changes_nothing_and_names_its_cure(run_case):
    closed = run_case(CASE)
    stored, details = archive_of(closed), closed.table("archive_details")
    config, project = {"+materialized": "table", "+full_refresh": True}, {"vars": CASE.settings | closed.inputs}
    host = Host(closed, {"local": str(PACKAGE_ROOT)}, project | {"models": config})
    assert host.dbt("deps").success
    refused = host.dbt("run --select spillover__archive")
    assert "would endanger the archive" in refused.errors

    host.configure(project | {"models": config | yaml.safe_load(re.search(r"add `(.*)`", refused.errors)[1])})
    assert host.dbt("run --full-refresh --empty --select spillover__archive_details+").success
    assert (archive_of(closed), closed.table("archive_details")) == (stored, details)


def test_a_clone_gets_tables_of_its_own_and_a_spoilt_test_that_was_closed_fails_no_build(load_case):
    warehouse = load_case(CASE)
    warehouse.query("delete from assignments where experiment = 'test 1' and arm = 'hd' and creator_id < 150")
    warehouse.build(CASE.settings)
    assert where(warehouse.table("data_quality"), experiment="test 1", severity="error", failed=True)
    # What `dbt clone` makes on an engine that cannot copy a table.
    warehouse.query("create schema original")
    for name in ("spillover__archive", "spillover__archive_details"):
        warehouse.query(f"create table original.{name} as from {name}; drop table {name}")
        warehouse.query(f"create view {name} as from original.{name}")

    result = warehouse.dbt("build --exclude resource_type:seed", CASE.with_settings(close=["test 1"]).settings)

    assert set(result.statuses.values()) == {"success", "pass"}, result.errors
    assert where(warehouse.table("data_quality"), experiment="test 1", severity="error", failed=True)
    assert {row["experiment"] for row in where(warehouse.table("experiments"), has_details=True)} == {
        "test 0",
        "test 1",
    }
    assert warehouse.query("select distinct experiment from original.spillover__archive_details") == [
        {"experiment": "test 0"}
    ]


FROM_TABLES = CASE.with_settings(experiments=None)


@pytest.fixture(scope="module", params=ARCHIVE_RELEASES, ids="format {}".format)
def closed_by_the_release(request, load_case, tmp_path_factory):
    """Tests 0 and 1 are closed. The log has since lost their days."""
    warehouse = load_case(CASE)
    load_definitions(warehouse, DESIGNS)
    warehouse.project = package_at(ARCHIVE_RELEASES[request.param], tmp_path_factory.mktemp("released"))
    warehouse.run(FROM_TABLES.settings)
    warehouse.project = PACKAGE_ROOT
    warehouse.load("impressions", log_between(CASE, day(17), day(26)))
    return warehouse


def copy_of(warehouse, folder):
    copy = Warehouse(folder)
    shutil.copy(warehouse.path, copy.path)
    copy.inputs = warehouse.inputs
    return copy


def assert_migrated(rows, stored):
    assert {row["format_version"] for row in stored} < {1, 2}
    assert list(rows[0])[: len(stored[0])] == list(stored[0])
    assert rows == [dict.fromkeys(rows[0]) | row | {"per": "session", "format_version": 3} for row in stored]


def test_the_archive_of_a_release_opens_whole_and_takes_new_results(closed_by_the_release, tmp_path):
    warehouse, stored = copy_of(closed_by_the_release, tmp_path), archive_of(closed_by_the_release)
    summary = warehouse.query("from spillover__summary where experiment <> 'test 2' order by experiment, metric")

    warehouse.run(FROM_TABLES.with_settings(today=day(26)).settings)

    *earlier, new = archive_of(warehouse)
    assert_migrated(earlier, stored)
    assert (new["experiment"], new["listed_creators"], new["per"]) == ("test 2", 200, "session")
    assert all(where(warehouse.table("summary"), **row) for row in summary)
    assert where(warehouse.table("data_quality"), failed=True) == []
    has_details = {row["experiment"]: row["has_details"] for row in warehouse.table("experiments")}
    assert has_details == {"test 0": False, "test 1": False, "test 2": True}


@pytest.mark.parametrize(
    ("loss", "cause"),
    [
        (f"viewed_at < '{day(9)}'", f"The log has lost history on 1 day(s) that the closed result used: {day(8)}."),
        (f"viewed_at < '{day(8)} 04:00'", f"has lost history on 1 day(s) that the closed result used: {day(8)}."),
        ("viewer_id = 7 or viewer_id = 8", "The log now gives 708 sessions, where the closed result had 720."),
        (f"viewed_at < '{day(8)}'", None),
    ],
    ids=["a day of history", "its first hours", "some sessions", "only earlier days"],
)
def test_a_result_without_counts_is_not_replaced_from_less_data(closed_by_the_release, tmp_path, loss, cause):
    warehouse, stored = copy_of(closed_by_the_release, tmp_path), archive_of(closed_by_the_release)
    CASE.load_into(warehouse)
    warehouse.query(f"delete from impressions where {loss}")
    load_definitions(warehouse, {"test 1": DESIGNS["test 1"] | LOSS})

    warehouse.build(FROM_TABLES.with_settings(reopen=["test 1"]).settings)

    [experiment] = where(warehouse.table("experiments"), experiment="test 1")
    assert cause in experiment["problem"] if cause else experiment["problem"] is None
    if cause:
        assert_migrated(archive_of(warehouse), stored)
    replaced = sorted(warehouse.table("replaced"), key=lambda row: row["metric"])
    assert [row["lift"] for row in replaced] == ([] if cause else [row["lift"] for row in stored[1:]])


def test_an_archive_that_both_releases_wrote_to_and_its_report(tmp_path):
    archive_scenario(DbtWarehouse(tmp_path))


def test_a_migration_that_is_cut_off_anywhere_loses_nothing(closed_by_the_release, tmp_path):
    ready, stored = copy_of(closed_by_the_release, tmp_path / "ready"), archive_of(closed_by_the_release)
    ready.build(FROM_TABLES.settings, up_to="spillover__archive_details")
    for write in itertools.count(1):
        warehouse, has_ended = copy_of(ready, tmp_path / str(write)), False
        with cut_at_write(write, ["spillover__archive"]):
            build_selection(warehouse, FROM_TABLES.settings, "spillover__archive")
            has_ended = True

        build_selection(warehouse, FROM_TABLES.settings, "stg_spillover__definitions")
        assert len(warehouse.query("from stg_spillover__definitions where status = 'closed'")) == 2
        build_selection(warehouse, FROM_TABLES.settings, "spillover__archive")
        assert_migrated(archive_of(warehouse), stored)
        if has_ended:
            break
    assert write > 4, "The swap alone takes four writes."
