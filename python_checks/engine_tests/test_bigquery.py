"""dbt-bigquery on ZetaSQL's type checker and evaluator."""

import pytest

from python_checks.cases import VARIANTS
from python_checks.engine_tests.checks import AWKWARD_NAME, check_programme
from python_checks.engine_tests.scenarios import (
    everything,
    first_log,
    rollout_and_sooner,
    second_log,
    small_case,
)
from python_checks.engines.bigquery import BigQueryWarehouse
from python_checks.engines.bigquery.expansion import expanded_sizes
from python_checks.engines.bigquery.project import View
from python_checks.expected.compare import assert_matches_reference
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.released import CHECKS_SINCE_VERSION_2, CHECKS_SINCE_VERSION_3, released_package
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
from python_checks.scenarios.prepared_logs import CALLS

DATED = {"half": {"arms": {"control": 0.5, "treatment": 0.5}, "start": "2026-03-06", "end": "2026-03-12"}}
# The SQL of an option is checked once, so these put as many together as may be.
FAMILIES = {
    "everything": everything(),
    "per_impression": small_case(
        "per_impression",
        only=("logged", "everyone"),
        estimators=["dq_dr", "dq_taylor_dr", "dq_taylor2", "ope_dr"],
        columns=VARIANTS["everything"]["columns"] | {"session_id": "visit_id"},
        ratio_metrics={AWKWARD_NAME: {"numerator": "likes", "denominator": "views"}},
    ),
    "rollout_and_sooner": rollout_and_sooner(trajectory="viewer_day", objective="finite_horizon", horizon=4),
    "average": small_case(
        "viewer",
        only=("before",),
        objective="average",
        horizon=2,
        estimators=["naive_dr", "dq_dr"],
        features={"predicted": "predicted"},
    ),
    "average_per_impression": small_case("average_per_impression", only=("logged_held",)),
}


def assert_stored_by_day(warehouse):
    assert [warehouse.partition_column(table) for table in STORED_TABLES[:2]] == ["session_day"] * 2


def test_default_settings_on_the_last_releases_sums_and_the_analyses(tmp_path):
    warehouse, case = BigQueryWarehouse(tmp_path), small_case(incremental=True, lookback_days=2)
    warehouse.project = released_package(tmp_path / "released")
    store(warehouse, first_log(case))
    warehouse.project = PACKAGE_ROOT
    since(case, day(2)).load_into(warehouse)
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case, without_checks=CHECKS_SINCE_VERSION_2 + CHECKS_SINCE_VERSION_3)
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
        "pairs": "with a as (select x from d.log union all select 1) select * from a join a as b using (x)",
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


def test_a_programme_of_experiments(tmp_path):
    check_programme(BigQueryWarehouse(tmp_path))
