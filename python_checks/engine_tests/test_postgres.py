import itertools

import pytest

from python_checks.cases import VARIANTS, messy_case
from python_checks.cases.many_creators import many_creators
from python_checks.engine_tests.checks import (
    check_kuairand,
    check_programme,
    check_report,
    check_worked_case,
    run_against_reference,
)
from python_checks.engines.postgres import PostgresWarehouse, postgres_server
from python_checks.expected.compare import assert_matches_reference
from python_checks.running.released import upgrade_scenario
from python_checks.scenarios.daily import daily_scenario, kill_scenario
from python_checks.scenarios.hosts import ci_flags_scenario
from python_checks.scenarios.prepared_logs import check_prepared_logs

SCHEMA_NUMBERS = itertools.count()


@pytest.fixture(scope="module")
def port():
    with postgres_server() as port:
        yield port


@pytest.fixture
def warehouse(tmp_path, port):
    return PostgresWarehouse(tmp_path, port, f"case_{next(SCHEMA_NUMBERS)}")


def test_worked_case_and_its_report(warehouse):
    check_worked_case(warehouse)
    check_report(warehouse)


def test_kuairand(warehouse):
    check_kuairand(warehouse)


@pytest.mark.parametrize("variant", [name for name in VARIANTS if name != "default"])
def test_messy_log(warehouse, variant):
    run_against_reference(warehouse, messy_case(variant=variant))


def test_pooled_redraws(warehouse):
    run_against_reference(warehouse, many_creators())


def test_times_with_a_zone(warehouse):
    case = messy_case().with_settings(timezone="Asia/Kolkata", by_day=True, redraws=19)
    case.load_into(warehouse)
    warehouse.query("alter table impressions alter viewed_at type timestamptz using viewed_at at time zone 'UTC'")
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case)


def test_macros_that_prepare_a_log(warehouse):
    check_prepared_logs(warehouse)


def test_daily_runs(warehouse):
    daily_scenario(warehouse)


def test_upgrade(warehouse):
    upgrade_scenario(warehouse, version=2)


def test_empty_defer_and_persist_docs(warehouse):
    ci_flags_scenario(warehouse)


def test_killed_runs(warehouse):
    kill_scenario(warehouse)


def test_a_programme_of_experiments(warehouse):
    check_programme(warehouse)
