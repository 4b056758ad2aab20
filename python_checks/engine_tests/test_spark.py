import itertools
import re

import pytest
from dbt.adapters.spark.session import Cursor

from python_checks.cases import messy_case
from python_checks.engine_tests.checks import (
    check_kuairand,
    check_programme,
    check_report,
    check_worked_case,
    run_against_reference,
)
from python_checks.engine_tests.scenarios import rollout_and_sooner
from python_checks.engines.spark import ONE_PROCESS, TWO_EXECUTORS, SparkWarehouse, spark_session
from python_checks.expected.compare import assert_matches_reference
from python_checks.running.released import upgrade_scenario
from python_checks.scenarios.daily import daily_scenario, kill_scenario
from python_checks.scenarios.hosts import ci_flags_scenario
from python_checks.scenarios.prepared_logs import check_prepared_logs

SCHEMA_NUMBERS = itertools.count()
# Java's optimizing compiler takes a core, and queries this short end before it pays off.
QUICK_JAVA = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseParallelGC"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("spark")


@pytest.fixture(scope="class")
def session(request, folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JAVA_TOOL_OPTIONS", QUICK_JAVA)
        with spark_session(folder, request.cls.master) as session:
            # On tables this small, generating code takes longer than running the query.
            session.conf.set("spark.sql.codegen.wholeStage", "false")
            yield session


@pytest.fixture
def warehouse(tmp_path, session):
    return SparkWarehouse(tmp_path, session, f"case_{next(SCHEMA_NUMBERS)}")


def cut_off(warehouse, settings, point):
    """No statement from `point` on reaches Spark. A real kill would take the embedded metastore with it."""
    execute, reached = Cursor.execute, []

    def execute_until_point(cursor, sql, *parameters):
        if reached or re.search(point, sql):
            reached.append(sql)
            raise RuntimeError("cut off")
        return execute(cursor, sql, *parameters)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Cursor, "execute", execute_until_point)
        assert not warehouse.dbt("run", settings).success
    assert reached


class TestOneProcess:
    master = ONE_PROCESS

    def test_worked_case_and_its_report(self, warehouse):
        check_worked_case(warehouse)
        check_report(warehouse)

    def test_kuairand(self, warehouse):
        check_kuairand(warehouse)

    def test_randomized_impressions_and_times_with_a_zone(self, warehouse):
        case = messy_case(variant="per_impression")
        case.load_into(warehouse)
        zoned = case.settings["spillover_columns"] | {"viewed_at": "cast(viewed_at || 'Z' as timestamp)"}
        warehouse.run(case.with_settings(columns=zoned).settings)
        assert_matches_reference(warehouse.table, case)

    def test_average_reward(self, warehouse):
        run_against_reference(warehouse, messy_case(variant="average_per_impression"))

    def test_macros_that_prepare_a_log(self, warehouse):
        check_prepared_logs(warehouse)

    def test_ghost_rows_enrolment_crossover_and_early_looks(self, warehouse):
        run_against_reference(warehouse, rollout_and_sooner())

    def test_daily_runs_in_hives_format(self, warehouse, session):
        session.conf.set("spark.sql.legacy.createHiveTableByDefault", "true")
        try:
            daily_scenario(warehouse)
        finally:
            session.conf.unset("spark.sql.legacy.createHiveTableByDefault")
        described = warehouse.query("describe extended int_spillover__creator_days")
        assert {"col_name": "Provider", "data_type": "hive", "comment": ""} in described

    def test_a_programme_of_experiments(self, warehouse):
        check_programme(warehouse)

    def test_upgrade_after_a_killed_swap(self, warehouse):
        upgrade_scenario(warehouse, version=1, left_as_twin=True)

    def test_empty_defer_and_persist_docs(self, warehouse):
        ci_flags_scenario(warehouse)

    def test_runs_that_stop_before_a_stored_table_or_between_two_renames(self, warehouse):
        points = [r"insert overwrite table \S*log_days", r"int_spillover__look_results__build_\w+ rename to"]
        kill_scenario(warehouse, points, cut_off)


class TestTwoExecutors:
    master = TWO_EXECUTORS

    def test_messy_log_with_everything_on(self, warehouse, session):
        run_against_reference(warehouse, messy_case(variant="everything"))
        executors = session.sparkContext._jsc.sc().statusTracker().getExecutorInfos()
        assert len(executors) == 3, "The driver and two executors"
