"""An archive that earlier releases began, as any engine must carry it on."""

import html
import json
from typing import Any

import yaml

from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.harness import PACKAGE_ROOT, Row, Warehouse
from python_checks.running.released import RELEASES, package_at
from python_checks.scenarios.quarter import archive_of, day, log_between, programme
from spillover.cli import main

# The commit that wrote each earlier format of the archive.
ARCHIVE_RELEASES = {1: RELEASES[3], 2: RELEASES[4]}
# Tests 0, 1 and 2 may close on the days 10, 18 and 26.
CASE = programme(days=26, days_apart=8).with_settings(archive=True, estimators=["dq_dr"])
DESIGNS = CASE.settings["spillover_experiments"]
DETAILS: dict[str, Any] = {"session_segments": {"device": "device"}, "by_day": True, "redraws": 39}
LOSS = {"goals": {"watch_time": {"better": "lower"}}}


def close_with_release(warehouse: Warehouse, version: int, today: int) -> None:
    warehouse.project = package_at(ARCHIVE_RELEASES[version], warehouse.folder / f"archive_{version}")
    warehouse.build(CASE.with_settings(today=day(today)).settings, up_to="spillover__archive")
    warehouse.project = PACKAGE_ROOT


def page_of(warehouse: Warehouse, settings: dict[str, Any], experiment: str) -> str:
    """What `spillover report` shows of one experiment."""
    out, variables = warehouse.folder / "out", yaml.safe_dump(warehouse.variables(settings))
    folders = ["--project-dir", PACKAGE_ROOT, "--profiles-dir", warehouse.folder, "--out", out]
    assert main(["report", "--experiment", experiment, "--vars", variables, *map(str, folders)]) == 0
    return html.unescape((out / "report.html").read_text(encoding="utf-8"))


def assert_whole(rows: list[Row], stored: list[Row]) -> None:
    """The rows have every value that an earlier release stored."""
    assert_same_rows(rows, [row | {"format_version": 3} for row in stored], KEYS["summary"])


def archive_scenario(warehouse: Warehouse, with_releases: bool = True) -> None:
    """Takes an empty warehouse whose `build` runs dbt. Leave out the releases on an engine that they did not run on.

    Each release closes one experiment. This one finds the archive as a killed migration left it, closes a third and
    reopens the first. Then the details' settings are removed, and the log expires.
    """
    CASE.load_into(warehouse)
    if with_releases:
        close_with_release(warehouse, 1, today=10)
        warehouse.query("create table first_archive as select * from spillover__archive")
        first = archive_of(warehouse)
        close_with_release(warehouse, 2, today=18)
    else:
        warehouse.build(CASE.with_settings(today=day(18)).settings, up_to="spillover__archive")
    stored = archive_of(warehouse)
    warehouse.query("alter table spillover__archive rename to spillover__archive__previous")

    designs = DESIGNS | {"test 0": DESIGNS["test 0"] | LOSS}
    case = CASE.with_settings(today=day(26), experiments=designs, reopen=["test 0"], alpha=0.1, **DETAILS)
    warehouse.build(case.settings)
    closed = archive_of(warehouse)
    assert_whole(where(closed, experiment="test 1"), where(stored, experiment="test 1"))
    assert_whole(warehouse.table("replaced"), where(stored, experiment="test 0"))

    warehouse.load("impressions", log_between(CASE, day(20), day(26)))
    later = CASE.with_settings(today=day(27), experiments=designs, reopen=["test 1", "test 2"]).settings
    warehouse.build(later)
    assert archive_of(warehouse) == closed
    expected = analyze(case.impressions, case.assignments, case.settings)
    for table in ("segments", "results_by_day"):
        wanted = [row for row in expected[table] if row["experiment"] != "test 1"]
        assert_same_rows(warehouse.table(table), wanted, KEYS[table])
    reopened, earlier, newest = sorted(warehouse.table("experiments"), key=lambda row: row["experiment"])
    assert [row["has_details"] for row in (reopened, earlier, newest)] == [True, not with_releases, True]
    assert all("has less data, so the closed one stands" in row["problem"] for row in (earlier, newest))
    assert json.loads(reopened["terms"])["spillover_alpha"] == 0.1
    page = page_of(warehouse, later, "test 0")
    assert all(words in page for words in ("By day", "By device", "reopened with another definition"))

    if with_releases:
        warehouse.query("drop table spillover__archive")
        warehouse.query("alter table first_archive rename to spillover__archive__previous")
        result = warehouse.dbt("run --select spillover__archive+", later)
        assert result.success, result.errors
        assert_whole(archive_of(warehouse), first)
        assert "not kept" in page_of(warehouse, later, "test 0")
