"""A whole build takes minutes here, so there is one for each family of options, and few others."""

import itertools
from functools import partial

import pytest
from dbt.adapters.spark.session import Cursor

from python_checks.engine_tests.checks import (
    check_impressions_view,
    check_report,
    check_stalled_first_day,
    cut_off,
    run_against_reference,
)
from python_checks.engines.spark import ONE_PROCESS, TWO_EXECUTORS, SparkWarehouse, spark_session
from python_checks.expected.compare import assert_matches_reference
from python_checks.scenarios.archives import archive_scenario
from python_checks.scenarios.daily import daily_scenario
from python_checks.scenarios.families import FAMILIES
from python_checks.scenarios.hosts import ci_flags_scenario
from python_checks.scenarios.kills import kills_leave_whole_sums
from python_checks.scenarios.prepared_logs import check_prepared_logs
from python_checks.scenarios.saved_definitions import check_flag_tables
from python_checks.scenarios.upgrades import upgrade_scenario

SCHEMA_NUMBERS = itertools.count()
# Java's optimizing compiler takes a core, and queries this short end before it pays off.
QUICK_JAVA = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseParallelGC"
# On tables this small, generating code and refining the plan take longer than running the query.
USUAL_PLANS = {
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.artifact.isolation.enabled": "false",
    "spark.sql.ui.explainMode": "simple",
    "spark.sql.maxPlanStringLength": "100",
}
PLAIN_PLANS = USUAL_PLANS | {
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.constraintPropagation.enabled": "false",
    "spark.sql.autoBroadcastJoinThreshold": "-1",
    "spark.sql.analyzer.singlePassResolver.enabledTentatively": "false",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("spark")


@pytest.fixture(scope="class")
def session(request, folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JAVA_TOOL_OPTIONS", QUICK_JAVA)
        with spark_session(folder, request.cls.master) as session:
            for name, value in request.cls.options.items():
                session.conf.set(name, value)
            yield session


@pytest.fixture
def warehouse(tmp_path, session):
    return SparkWarehouse(tmp_path, session, f"case_{next(SCHEMA_NUMBERS)}")


class TestOneProcess:
    master, options = ONE_PROCESS, PLAIN_PLANS

    def test_impressions_view(self, warehouse):
        check_impressions_view(warehouse)

    def test_randomized_impressions_and_times_with_a_zone(self, warehouse):
        case = FAMILIES["per_impression"]
        case.load_into(warehouse)
        zoned = case.settings["spillover_columns"] | {"viewed_at": "cast(viewed_at || 'Z' as timestamp)"}
        warehouse.run(case.with_settings(columns=zoned).settings)
        assert_matches_reference(warehouse.table, case)

    def test_average_reward_and_a_run_that_stops_between_two_renames(self, warehouse):
        case, one_table = FAMILIES["average"], "run --select int_spillover__look_results"
        run_against_reference(warehouse, case)
        cut_off(Cursor, warehouse, case.settings, r"int_spillover__look_results__build_\w+ rename to", one_table)
        assert_matches_reference(warehouse.table, case)
        assert warehouse.dbt(one_table, case.settings).success
        left = warehouse.query("show tables like 'int_spillover__look_results*'")
        assert [row["tableName"] for row in left] == ["int_spillover__look_results"]

    def test_macros_that_prepare_a_log(self, warehouse):
        check_prepared_logs(warehouse)

    def test_rollout(self, warehouse):
        run_against_reference(warehouse, FAMILIES["rollout"])

    def test_daily_runs_in_hives_format(self, warehouse, session):
        session.conf.set("spark.sql.legacy.createHiveTableByDefault", "true")
        try:
            daily_scenario(warehouse, sums_only=True)
        finally:
            session.conf.unset("spark.sql.legacy.createHiveTableByDefault")
        described = warehouse.query("describe extended int_spillover__creator_days")
        assert {"col_name": "Provider", "data_type": "hive", "comment": ""} in described

    def test_tables_of_a_flag_tool(self, warehouse):
        check_flag_tables(warehouse)

    def test_a_first_day_that_stalled(self, warehouse):
        check_stalled_first_day(warehouse)

    def test_an_archive_that_both_releases_wrote_to_and_its_report(self, warehouse):
        archive_scenario(warehouse)

    def test_upgrade_after_a_killed_swap(self, warehouse):
        upgrade_scenario(warehouse, version=1, left_as_twin=True, sums_only=True)

    def test_empty_defer_and_persist_docs(self, warehouse):
        ci_flags_scenario(warehouse, sums_only=True)

    def test_a_run_that_stops_before_the_ledger(self, warehouse):
        """A real kill would take the embedded metastore with it."""
        kills_leave_whole_sums(warehouse, [r"insert overwrite table \S*log_days"], partial(cut_off, Cursor))


class TestTwoExecutors:
    """The largest build also goes through Spark's usual planner."""

    master, options = TWO_EXECUTORS, USUAL_PLANS

    def test_everything_and_its_report(self, warehouse, session):
        run_against_reference(warehouse, FAMILIES["everything"])
        check_report(warehouse, FAMILIES["everything"])
        executors = session.sparkContext._jsc.sc().statusTracker().getExecutorInfos()
        assert len(executors) == 3, "The driver and two executors"
