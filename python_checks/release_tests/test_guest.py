"""The package in a host project that has not configured it, has switched it off, or has configs of its own."""

import re

import pytest
import yaml
from dbt.config.profile import Profile

from python_checks.expected.compare import assert_matches_reference
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.host import Host
from python_checks.scenarios.daily import daily_case, store
from python_checks.scenarios.hosts import ci_flags_scenario


def installed(folder, project):
    host = Host(folder, {"local": str(PACKAGE_ROOT)}, project)
    assert host.dbt("deps").success
    return host


@pytest.mark.parametrize(
    "project",
    [{}, {"models": {"spillover": {"+enabled": False}}, "vars": {"spillover_alpha": 7, "spillover_incremental": True}}],
    ids=["no vars", "disabled, with wrong vars"],
)
def test_it_builds_nothing_and_its_macros_work(tmp_path, project):
    host = installed(tmp_path, project)
    host.write("models/mine.sql", "select {{ spillover.normal_cdf(0) }} as half")
    for command in ("build", "compile"):
        result = host.dbt(command)
        assert (result.statuses, result.warnings) == ({"mine": "success"}, []), result.errors
    assert host.warehouse.query("from mine") == [{"half": 0.5}]


@pytest.fixture
def daily_host(tmp_path):
    case = daily_case()
    host = installed(tmp_path, {})
    store(host.warehouse, case)
    return host, case.settings | host.warehouse.inputs


def everything_stored(warehouse):
    relations = warehouse.query("select table_name, table_type from information_schema.tables order by 1")
    return relations, [
        warehouse.query(f"from int_spillover__{name} order by all") for name in ("creator_days", "run_plan")
    ]


@pytest.mark.parametrize(
    ("config", "is_daily"),
    [
        ({"+materialized": "view"}, False),
        ({"+materialized": "table"}, True),
        (
            {"+materialized": "table", "+full_refresh": True, "+incremental_strategy": "append", "+unique_key": "id"},
            True,
        ),
    ],
)
def test_a_config_that_endangers_the_sums_changes_nothing_and_names_its_cure(daily_host, config, is_daily):
    host, variables = daily_host
    before = everything_stored(host.warehouse)
    host.configure({"vars": variables | {"spillover_incremental": is_daily}, "models": config})
    result = host.dbt("run")
    assert set(result.statuses.values()) == {"error", "skipped"}
    assert everything_stored(host.warehouse) == before

    if is_daily:
        cure = yaml.safe_load(re.search(r"add `(.*)`", result.errors)[1])
        host.configure({"vars": variables, "models": config | cure})
        cured = host.dbt("run")
        assert cured.success, cured.errors
        assert_matches_reference(host.warehouse.table, daily_case())


def test_results_are_never_made_incremental(daily_host):
    host, variables = daily_host
    host.configure({"vars": variables, "models": {"+materialized": "incremental"}})
    assert "would add new results to old ones" in host.dbt("run --select stg_spillover__arms").errors


def test_empty_defer_and_persist_docs(warehouse):
    ci_flags_scenario(warehouse)


def test_an_unsupported_adapter_is_warned_about_before_any_sql(warehouse, monkeypatch):
    as_dict = Profile.to_target_dict
    monkeypatch.setattr(Profile, "to_target_dict", lambda profile: as_dict(profile) | {"type": "athena"})
    [warning] = warehouse.dbt("run --select stg_spillover__definitions", daily_case().settings).warnings
    assert re.search("athena is not supported.* duckdb, postgres, spark, trino, snowflake", warning)
