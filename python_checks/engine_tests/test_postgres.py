import itertools

import pytest

from python_checks.cases import kuairand_case, kuairand_folder
from python_checks.cases.many_creators import many_creators
from python_checks.engine_tests.checks import (
    check_closing_and_reopening,
    check_impressions_view,
    check_report,
    check_stalled_first_day,
    run_against_reference,
)
from python_checks.engines.postgres import PostgresWarehouse, postgres_server
from python_checks.expected.compare import assert_matches_expected_csv, assert_matches_reference
from python_checks.running.released import RELEASES
from python_checks.scenarios.daily import daily_case, daily_scenario
from python_checks.scenarios.families import FAMILIES
from python_checks.scenarios.hosts import ci_flags_scenario
from python_checks.scenarios.kills import kills_leave_whole_sums
from python_checks.scenarios.levels import levels_scenario
from python_checks.scenarios.prepared_logs import check_prepared_logs
from python_checks.scenarios.upgrades import upgrade_scenario

SCHEMA_NUMBERS = itertools.count()


@pytest.fixture(scope="module")
def port():
    with postgres_server() as port:
        yield port


@pytest.fixture
def warehouse(tmp_path, port):
    return PostgresWarehouse(tmp_path, port, f"case_{next(SCHEMA_NUMBERS)}")


def test_everything_with_zoned_times_and_its_report(warehouse):
    case = FAMILIES["everything"]
    case.load_into(warehouse)
    for column in ("viewed_at", "ended_at"):
        warehouse.query(f"alter table impressions alter {column} type timestamptz using {column} at time zone 'UTC'")
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case)
    check_report(warehouse, case)


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "everything"])
def test_other_families_of_options(warehouse, family):
    run_against_reference(warehouse, FAMILIES[family])


def test_impressions_view(warehouse):
    check_impressions_view(warehouse)


@pytest.mark.skipif(kuairand_folder() is None, reason="SPILLOVER_KUAIRAND does not name the data's folder")
def test_kuairand(warehouse):
    """A log of this size shows whether the planner takes a quadratic route."""
    case = kuairand_case()
    case.load_into(warehouse)
    warehouse.run(case.settings)
    assert_matches_expected_csv(warehouse.table, case.expected_csv)


def test_pooled_redraws(warehouse):
    run_against_reference(warehouse, many_creators())


def test_macros_that_prepare_a_log(warehouse):
    check_prepared_logs(warehouse)


def test_daily_runs(warehouse):
    daily_scenario(warehouse, sums_only=True)


def test_daily_runs_with_viewer_levels(warehouse):
    levels_scenario(warehouse, sums_only=True)


def test_the_last_releases_sums_carry_on(warehouse):
    upgrade_scenario(warehouse, max(RELEASES))


def test_empty_defer_and_persist_docs(warehouse):
    ci_flags_scenario(warehouse, sums_only=True)


def test_an_empty_build_of_every_stage(warehouse):
    """Here --empty gives each ref() an alias, so a model that gives one of its own would fail."""
    case = daily_case()
    case.load_into(warehouse)
    result = warehouse.dbt("run --empty", case.settings)
    assert result.success, result.errors


def test_killed_runs(warehouse):
    kills_leave_whole_sums(warehouse)


def test_a_first_day_that_stalled(warehouse):
    check_stalled_first_day(warehouse)


def test_closing_and_reopening(warehouse):
    check_closing_and_reopening(warehouse)
