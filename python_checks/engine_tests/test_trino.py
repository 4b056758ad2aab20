"""A real Trino with Iceberg tables. Every session is far from UTC."""

import itertools

import pytest
from trino.dbapi import Cursor

from python_checks.engine_tests.checks import (
    check_impressions_view,
    check_report,
    cut_off,
    run_against_reference,
)
from python_checks.engines.hosted import HostedWarehouse
from python_checks.engines.trino import TrinoWarehouse, rows_read, trino_server
from python_checks.scenarios.archives import archive_scenario
from python_checks.scenarios.daily import (
    LEDGER,
    assert_sums_match_reference,
    daily_case,
    daily_scenario,
    day,
    store,
    until,
)
from python_checks.scenarios.families import FAMILIES
from python_checks.scenarios.levels import levels_scenario
from python_checks.scenarios.prepared_logs import check_prepared_logs
from python_checks.scenarios.saved_definitions import check_flag_tables

SCHEMA_NUMBERS = itertools.count()
OLD_ROWS = 10_000


@pytest.fixture(scope="module")
def port():
    with trino_server() as port:
        yield port


@pytest.fixture
def warehouse(tmp_path, port):
    return TrinoWarehouse(tmp_path, port, f"case_{next(SCHEMA_NUMBERS)}")


def test_everything_and_its_report(warehouse):
    run_against_reference(warehouse, FAMILIES["everything"])
    check_report(warehouse, FAMILIES["everything"])


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "everything"])
def test_other_families_of_options(warehouse, family):
    run_against_reference(warehouse, FAMILIES[family])


def test_impressions_view(warehouse):
    check_impressions_view(warehouse)


def test_macros_that_prepare_a_log(warehouse):
    check_prepared_logs(warehouse)


def test_daily_runs(warehouse):
    daily_scenario(warehouse, sums_only=True)


def test_daily_runs_with_viewer_levels(warehouse):
    levels_scenario(warehouse, sums_only=True)


def test_after_a_kill_daily_runs_read_only_their_partitions_with_or_without_a_zone(warehouse):
    case = daily_case()
    store(warehouse, until(case, day(4.5)))
    # Each statement commits by itself, so a kill can come between the delete of days and their insert.
    cut_off(Cursor, warehouse, case.settings, r"insert into \S*int_spillover__creator_days")
    warehouse.load("whole_log", case.impressions)
    others = ", ".join(column for column in case.impressions if column != "viewed_at")
    for viewed_at in ("viewed_at", "with_timezone(viewed_at, 'UTC')"):
        warehouse.query("drop table impressions")
        warehouse.query(f"""
            create table impressions with (partitioning = array['day(viewed_at)']) as
            select {viewed_at} as viewed_at, {others} from (
                select * from whole_log
                union all
                select old.* from (select * from whole_log order by viewed_at limit 1) as old
                cross join unnest(sequence(1, {OLD_ROWS}))
            )
        """)
        with rows_read() as counts:
            warehouse.build(case.settings, up_to=LEDGER)
        assert 0 < max(counts) < OLD_ROWS
        assert_sums_match_reference(warehouse, case)

    with rows_read() as counts:
        warehouse.query("select sum(watch_time) from impressions")
    assert max(counts) > OLD_ROWS, "The count would have shown a read of the old day."


def test_tables_of_a_flag_tool(warehouse):
    check_flag_tables(warehouse)


def test_closing_reopening_a_killed_swap_and_the_report_of_a_closed_experiment(warehouse):
    archive_scenario(warehouse, with_releases=False)


def test_a_config_that_would_keep_old_results_is_refused(tmp_path, warehouse):
    hosted = HostedWarehouse(tmp_path)
    hosted.write_profile(warehouse.profile)
    hosted.write("dbt_project.yml", "{name: host, profile: spillover, models: {+on_table_exists: skip}}")
    result = hosted.dbt("run --select stg_spillover__definitions", daily_case().settings)
    assert "add `spillover: {+on_table_exists: rename}`" in result.errors
