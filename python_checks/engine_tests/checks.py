"""What every engine must pass."""

import pytest
import yaml

from python_checks.cases import kuairand_case, kuairand_folder, worked_case
from python_checks.expected.compare import (
    KEYS,
    assert_matches_expected_csv,
    assert_matches_reference,
    assert_same_rows,
    where,
)
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.scenarios.quarter import day, programme, quarter_scenario
from spillover.cli import main

AWKWARD_NAME = 'it\'s \\ "${spark.master}" 100% é'


def run_against_reference(warehouse, case):
    case.load_into(warehouse)
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case)


def check_worked_case(warehouse):
    case = worked_case()
    case = case.with_settings(ratio_metrics={AWKWARD_NAME: {"numerator": "watch_time", "denominator": "views"}})
    run_against_reference(warehouse, case)
    recorded = [row for row in warehouse.table("results") if row["metric"] != AWKWARD_NAME]
    assert_matches_expected_csv(lambda _: recorded, case.expected_csv)

    # v1's first session is 30, 10, 20, 40 and 5 seconds, from 10:00 UTC.
    (third,) = where(warehouse.table("impressions"), viewer_id="v1", metric="watch_time", step=2)
    assert (third["spent"], third["reward_to_go"], third["is_exposure"]) == (40, 65, False)
    assert str(third["viewed_at"]) == "2026-03-01 10:02:00"


def check_kuairand(warehouse):
    if kuairand_folder() is None:
        pytest.skip("SPILLOVER_KUAIRAND is not set")
    case = kuairand_case()
    case.load_into(warehouse)
    warehouse.run(case.settings)
    assert_matches_expected_csv(warehouse.table, case.expected_csv)


def check_programme(warehouse):
    """Experiments from tables, of which the first is closed. It is then reopened, which swaps the archive."""
    quarter_scenario(warehouse, runs=(11,))
    before = warehouse.table("archive")
    today = day(12)
    settings = {"experiments": None, "incremental": True, "archive": True, "today": today}
    warehouse.run(programme(3, 1).with_settings(reopen=[before[0]["experiment"]], **settings).settings)
    assert_same_rows(warehouse.table("archive"), [row | {"closed_on": today} for row in before], KEYS["summary"])


def check_report(warehouse):
    """After the worked case."""
    variables = yaml.safe_dump(warehouse.inputs | worked_case().settings)
    folders = ["--project-dir", PACKAGE_ROOT, "--profiles-dir", warehouse.folder, "--out", warehouse.folder / "out"]
    assert main(["report", "--vars", variables, *map(str, folders)]) == 0
    page = (warehouse.folder / "out/report.html").read_text()
    assert all(name in page for name in ("half", "three", "uhd", "watch_time", "100% é"))
