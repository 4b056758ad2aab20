"""dbt-bigquery on ZetaSQL's type checker and evaluator."""

import pytest

from python_checks.engine_tests.checks import (
    check_closing_and_reopening,
    check_stalled_first_day,
    run_against_reference,
)
from python_checks.engine_tests.scenarios import first_log, second_log
from python_checks.engines.bigquery import BigQueryWarehouse
from python_checks.engines.bigquery.expansion import expanded_sizes
from python_checks.engines.bigquery.project import View
from python_checks.expected.compare import assert_matches_reference
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.scenarios.daily import (
    STORED_TABLES,
    day,
    rows_of,
    since,
    store,
    until,
    with_another_metric,
    with_rows,
)
from python_checks.scenarios.families import FAMILIES, scope_and_creator_metrics, small_case
from python_checks.scenarios.prepared_logs import CALLS
from python_checks.scenarios.saved_definitions import check_flag_tables
from python_checks.scenarios.upgrades import checks_since, store_with_release

DATED = {"half": {"arms": {"control": 0.5, "treatment": 0.5}, "start": "2026-03-06", "end": "2026-03-12"}}


def assert_stored_by_day(warehouse):
    assert [warehouse.partition_column(table) for table in STORED_TABLES[:2]] == ["session_day"] * 2


def test_default_settings_on_the_first_releases_sums_and_the_analyses(tmp_path):
    warehouse, case = BigQueryWarehouse(tmp_path), small_case(incremental=True, lookback_days=2)
    store_with_release(warehouse, first_log(case), version=1)
    since(case, day(2)).load_into(warehouse)
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case, without_checks=checks_since(1))
    assert_stored_by_day(warehouse)
    assert warehouse.query(f"select * from {STORED_TABLES[0]} where session_day = '{day(20).date()}'") == []

    assert warehouse.dbt("compile --select resource_type:analysis", case.settings).success
    analyses = warehouse.compiled("spillover/analyses/*.sql")
    assert len(analyses) == len(list(PACKAGE_ROOT.glob("analyses/*.sql")))
    for name, sql in analyses.items():
        # Without goals nothing is launched.
        assert bool(warehouse.query(sql)) == (name != "spillover_launches_by_quarter"), name


def test_daily_runs_on_a_partitioned_log_of_datetimes(tmp_path):
    warehouse = BigQueryWarehouse(tmp_path, "DATETIME")
    warehouse.require_partition_filter("impressions", "logged_on")
    case = small_case(
        incremental=True, lookback_days=2, experiments=DATED, columns={"log_date": "logged_on"}, timezone="Asia/Kolkata"
    )
    case = with_rows(case, [row | {"logged_on": row["viewed_at"].date()} for row in rows_of(until(case, day(7)))])
    store(warehouse, with_another_metric(until(case, day(4.5))))

    second_log(case).load_into(warehouse)
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case)
    assert_stored_by_day(warehouse)
    # The messy log fails some checks, which is no fault of their SQL.
    tested = warehouse.dbt("test", case.settings)
    assert tested.statuses["spillover_late_rows"] == "pass"
    assert set(tested.statuses.values()) <= {"pass", "warn", "fail"}, tested.errors


def test_the_scope_of_a_launch_and_creator_metrics(tmp_path):
    run_against_reference(BigQueryWarehouse(tmp_path), scope_and_creator_metrics())


@pytest.mark.parametrize("family", FAMILIES)
def test_types_and_sizes_under_each_family_of_options(tmp_path, family):
    warehouse, case = BigQueryWarehouse(tmp_path, "DATETIME"), FAMILIES[family]
    warehouse.catalog.unevaluated = "^(?!.*(run_plan|stg_spillover__definitions))"
    if all("start" in experiment for experiment in case.settings["spillover_experiments"].values()):
        warehouse.require_partition_filter("impressions", "viewed_at")
        columns = case.settings.get("spillover_columns", {})
        case = case.with_settings(columns=columns | {"log_date": "cast(viewed_at as date)"})
    case.load_into(warehouse)
    warehouse.run(case.settings)

    # BigQuery charges for each scan, and refuses a query that is too complex.
    views = {name.split(".")[1] for name, made in warehouse.catalog.relations.items() if isinstance(made, View)}
    sizes = expanded_sizes(warehouse.compiled("spillover/models/**/*.sql"), views)
    assert "int_spillover__checks" in sizes
    assert {name: size for name, size in sizes.items() if size["selects"] > 72 or size["scans"] > 50} == {}


def test_a_view_or_a_cte_counts_wherever_it_is_named():
    queries = {
        "pairs": "with a as (select x from d.log union all select x from unnest([1]) as x) "
        "select * from a join a as b using (x)",
        "model": "select * from d.pairs where x in (select x from d.pairs join d.arms using (x))",
    }
    assert expanded_sizes(queries, {"pairs"}) == {
        "pairs": {"selects": 3, "scans": 2},
        "model": {"selects": 8, "scans": 5},
    }


def test_types_of_the_macros_that_prepare_a_log(tmp_path):
    warehouse = BigQueryWarehouse(tmp_path, "DATETIME")
    warehouse.install(macros_only=True)
    warehouse.catalog.unevaluated = "."
    warehouse.load("raw_views", small_case().impressions)
    warehouse.load("raw_actions", {"user_id": ["v1"], "author_id": ["c1"], "acted_at": [day(1)], "price": [0.5]})
    models = {name: f"select * from {warehouse.relation(f'raw_{name}')}" for name in ("views", "actions")}
    result = warehouse.run_own_models(models | {name: f"{{{{ spillover.{call} }}}}" for name, call in CALLS.items()})
    assert result.success, result.errors


def test_a_text_keeps_its_line_breaks(tmp_path):
    warehouse = BigQueryWarehouse(tmp_path)
    warehouse.install(macros_only=True)
    result = warehouse.run_own_models({"note": r"select {{ spillover.text_literal('a\r\nb\rc') }} as note"})
    assert result.success, result.errors
    assert warehouse.query(f"select note from {warehouse.relation('note')}") == [{"note": "a\r\nb\rc"}]


def test_tables_of_a_flag_tool(tmp_path):
    check_flag_tables(BigQueryWarehouse(tmp_path))


def test_a_first_day_that_stalled(tmp_path):
    check_stalled_first_day(BigQueryWarehouse(tmp_path), sessions_a_day=10)


def test_closing_and_reopening(tmp_path):
    check_closing_and_reopening(BigQueryWarehouse(tmp_path))
