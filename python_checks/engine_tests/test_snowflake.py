"""dbt-snowflake on an emulator."""

import re
import shutil

import pytest
import sqlglot
from sqlglot import exp

from python_checks.engine_tests.checks import (
    check_closing_and_reopening,
    check_stalled_first_day,
    run_against_reference,
)
from python_checks.engine_tests.scenarios import check_stored_days, run_known_results
from python_checks.engines.snowflake import SnowflakeWarehouse
from python_checks.expected.compare import assert_matches_reference
from python_checks.scenarios.daily import STORED_TABLES, SUMS_ONLY, stored_name
from python_checks.scenarios.families import FAMILIES, small_case
from python_checks.scenarios.prepared_logs import check_prepared_logs
from python_checks.scenarios.saved_definitions import check_flag_tables
from python_checks.scenarios.upgrades import upgrade_scenario


@pytest.fixture
def warehouse(tmp_path):
    return SnowflakeWarehouse(tmp_path)


def assert_windows_over_the_log_are_partitioned(warehouse):
    """On a cluster, a window without a partition brings all of its rows to one node."""
    unpartitioned = {
        name
        for name, sql in warehouse.compiled("spillover/models/**/*.sql").items()
        if re.search(r"\bover\b", sql)
        for window in sqlglot.parse_one(sql, dialect="snowflake").find_all(exp.Window)
        if not window.args.get("partition_by")
    }
    # These have a row for each slice or result, or for each day.
    short_lists = {"slices", "redrawn_results", "found_days", "found_viewer_days", "lost_days", "lost_viewer_days"}
    short_lists |= {"late_days", "closing", "shortfalls", "archive_findings"}
    assert {"slices"} <= {name.removeprefix("int_spillover__") for name in unpartitioned} <= short_lists


def test_the_emulator_rounds_a_quotient_of_whole_numbers(warehouse):
    (row,) = warehouse.query("select 1 / 3 as whole, cast(1 as double) / 3 as floating")
    assert row == {"whole": 0.333333, "floating": 1 / 3}


def test_known_results(warehouse):
    result = run_known_results(warehouse)
    assert result.success, result.errors
    assert result.statuses["results_are_the_known_ones"] == "pass"


def test_everything_with_zoned_times(warehouse):
    case = FAMILIES["everything"]
    case.load_into(warehouse)
    zoned = {name: f"cast(cast({name} as text) || '+00:00' as timestamp_tz)" for name in ("viewed_at", "ended_at")}
    warehouse.run(case.with_settings(columns=case.settings["spillover_columns"] | zoned).settings)
    assert_matches_reference(warehouse.table, case)
    assert_windows_over_the_log_are_partitioned(warehouse)


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "everything"])
def test_other_families_of_options(warehouse, family):
    run_against_reference(warehouse, FAMILIES[family])
    assert_windows_over_the_log_are_partitioned(warehouse)


def test_daily_runs(warehouse):
    check_stored_days(warehouse, timezone="America/New_York")


def test_the_first_releases_sums_carry_on_and_are_no_longer_transient(warehouse):
    upgrade_scenario(warehouse, version=1, sums_only=True)
    for table in STORED_TABLES:
        creation = rf"create\s+(?:or\s+replace\s+)?(\w*)\s*table\s+\S*\.{table}\s"
        assert re.findall(creation, "\n".join(warehouse.statements), re.IGNORECASE)[-1] == "", table


def test_macros_that_prepare_a_log(warehouse):
    warehouse.install(macros_only=True)
    check_prepared_logs(warehouse)


def test_tables_of_a_flag_tool(warehouse):
    check_flag_tables(warehouse)


def test_a_first_day_that_stalled(warehouse):
    check_stalled_first_day(warehouse)


def test_closing_and_reopening(warehouse):
    check_closing_and_reopening(warehouse)


def test_runs_that_defer_and_make_their_own_plan_keep_their_own_days(warehouse):
    """dbt-snowflake quotes the names in its cache and not those of a ref(), so they differ as text."""
    case = small_case(incremental=True, lookback_days=2)
    case.load_into(warehouse)
    assert warehouse.dbt(f"{SUMS_ONLY} --write-json", case.settings).success
    shutil.copytree(warehouse.folder / "target", warehouse.folder / "production")
    warehouse.write_profile(warehouse.output | {"schema": "CI"})
    doubled = case.with_settings(metrics={"watch_time": "2 * watch_time"})
    for _ in range(2):
        result = warehouse.dbt(f"{SUMS_ONLY} --defer --state {warehouse.folder / 'production'}", doubled.settings)
        assert result.success, result.errors
    [in_production], [in_ci] = (
        warehouse.query(f"select sum({stored_name('own_reward', metric)}) as total from {schema}.{STORED_TABLES[0]}")
        for schema, metric in [("ANALYTICS", "watch_time"), ("CI", "2 * watch_time")]
    )
    assert in_ci["total"] == pytest.approx(2 * in_production["total"])
