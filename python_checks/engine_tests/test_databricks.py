"""What dbt-databricks' materializations do to the stored sums, with DuckDB in the place of Databricks."""

import re

import pytest

from python_checks.engine_tests.checks import check_closing_and_reopening, run_against_reference
from python_checks.engine_tests.scenarios import check_stored_days
from python_checks.engines.databricks import DatabricksWarehouse
from python_checks.running.released import RELEASES
from python_checks.scenarios.daily import STORED_TABLES, SUMS_ONLY, assert_sums_match_reference, store
from python_checks.scenarios.families import scope_and_creator_metrics, small_case
from python_checks.scenarios.upgrades import upgrade_scenario

# A SQL warehouse has `replace on`. A cluster before 17.1 has not.
SETUPS = {"v1-warehouse": (False, None), "v2-warehouse": (True, None), "v2-old-cluster": (True, (16, 4))}


def databricks(folder, setup):
    v2, runtime = SETUPS[setup]
    # With the second flag off, insert_overwrite would replace all days on a SQL warehouse.
    flags = {"use_materialization_v2": v2, "use_replace_on_for_insert_overwrite": False}
    return DatabricksWarehouse(folder, flags, runtime)


@pytest.mark.parametrize("setup", SETUPS)
def test_daily_runs_keep_older_days_and_never_replace_a_stored_table(tmp_path, setup):
    warehouse = databricks(tmp_path, setup)
    check_stored_days(warehouse)
    replacement = rf"(?:create or replace|drop|truncate) table (?:if exists )?\S*`({'|'.join(STORED_TABLES)})`"
    replaced = re.findall(replacement, " ".join(" ".join(warehouse.statements).split()), re.IGNORECASE)
    assert replaced == list(STORED_TABLES), "Each is created once, by the first run."


def test_the_last_releases_sums_carry_on(tmp_path):
    upgrade_scenario(databricks(tmp_path, "v2-warehouse"), max(RELEASES), sums_only=True)


def test_the_scope_of_a_launch_and_creator_metrics(tmp_path):
    run_against_reference(databricks(tmp_path, "v2-warehouse"), scope_and_creator_metrics())


def test_closing_and_reopening(tmp_path):
    check_closing_and_reopening(databricks(tmp_path, "v2-warehouse"))


def test_days_lost_between_a_delete_and_an_insert_are_computed_again(tmp_path):
    warehouse, case = databricks(tmp_path, "v2-old-cluster"), small_case(incremental=True, lookback_days=2)
    store(warehouse, case)
    warehouse.cut_at = r"insert into \S*__creator_days` "
    assert "cut off" in warehouse.dbt(f"{SUMS_ONLY} --full-refresh", case.settings).errors
    assert warehouse.query("from int_spillover__creator_days") == []
    warehouse.cut_at = None
    store(warehouse, case)
    assert_sums_match_reference(warehouse, case)
