"""A host under dbt 2, whose Jinja differs from dbt 1's in ways that raise no error."""

import re
from collections import Counter

import pytest

from python_checks.engine_tests.checks import (
    check_closing_and_reopening,
    check_stalled_first_day,
    run_against_reference,
)
from python_checks.engine_tests.scenarios import check_stored_days, run_known_results
from python_checks.engines.dbt2 import Dbt2Warehouse
from python_checks.engines.hosted import HostedWarehouse
from python_checks.expected.compare import assert_matches_reference
from python_checks.scenarios.families import FAMILIES, small_case
from python_checks.scenarios.prepared_logs import check_prepared_logs
from python_checks.scenarios.saved_definitions import (
    DEFINITIONS,
    SETTINGS,
    cautions,
    check_flag_tables,
    check_samples,
    plan,
    plans,
    sample,
)

# Texts, which include dates and fingerprints, and numbers.
CONSTANT = r"--[^\n]*|('(?:[^']|'')*')|(?<![\w.])(\d+\.?\d*(?:e[+-]?\d+)?)"
RUN_ID = r"'[0-9a-f]{8}-[0-9a-f-]{27}'"
MATHEMATICS = """
    select
        {{ spillover.normal_cdf('z') }}, {{ spillover.normal_quantile('p') }},
        {{ spillover.chi_square_tail('x', 'k', 30) }}, {{ spillover.literal_column('x', 'double', [1 / 3, 1e-7]) }},
        {{ spillover.redrawn_uniform('a', 'b', 'c', 'd') }},
        {{ spillover.importance_weight('arm', {'control': 0.7, 'hd': 0.3}, 'hd') }},
        {{ spillover.variance('y', 'n', {'control': 0.7, 'hd': 0.3}, {'control': 0.1, 'hd': 0.9}) }}
    from ({{ spillover.least_squares('t', ['k'], ['a', 'b'], 'y', 'w') }}) as fits
"""


def constants(sql):
    sql = re.sub(RUN_ID, "''", sql)
    return Counter(text or float(number) for text, number in re.findall(CONSTANT, sql) if text or number)


@pytest.fixture
def both(tmp_path):
    return HostedWarehouse(tmp_path / "1"), Dbt2Warehouse(tmp_path / "2")


def assert_same_constants(both, pattern):
    old, new = (warehouse.compiled(pattern) for warehouse in both)
    assert old and old.keys() == new.keys()
    # Two hold JSON, which the versions spell differently, two the time of the run, and two the days that it looked up.
    unlike = {
        "spillover__settings",
        "stg_spillover__definitions",
        "int_spillover__found_days",
        "int_spillover__found_viewer_days",
        "int_spillover__logged_days",
        "int_spillover__experiment_days",
    }
    for name in old.keys() - unlike:
        assert constants(new[name]) == constants(old[name]), name


def test_constants_of_the_mathematics(both):
    for warehouse in both:
        warehouse.write("models/mathematics.sql", MATHEMATICS)
        warehouse.install(macros_only=True)
        result = warehouse.dbt("compile --select mathematics", {})
        assert result.success, result.errors
    assert_same_constants(both, "host/models/*.sql")


def test_everything_matches_the_reference_and_the_constants_of_dbt_1(both):
    # Fractions of a minute and small numbers are among what dbt 2 gets wrong.
    case = FAMILIES["everything"].with_settings(session_gap_minutes=29.5, thresholds={"reach": 1e-7})
    old, new = both
    case.load_into(new)
    new.run(case.settings)
    assert_matches_reference(new.table, case)
    compiled = old.dbt("compile --select resource_type:model", case.settings)
    assert compiled.success, compiled.errors
    assert_same_constants(both, "spillover/**/models/**/*.sql")


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "everything"])
def test_other_families_of_options(tmp_path, family):
    run_against_reference(Dbt2Warehouse(tmp_path), FAMILIES[family])


def test_daily_runs_where_the_clocks_skip_a_midnight(tmp_path):
    check_stored_days(Dbt2Warehouse(tmp_path), timezone="America/Havana")


def test_known_results_in_a_host_whose_vars_hold_refs(tmp_path):
    result = run_known_results(Dbt2Warehouse(tmp_path))
    assert result.success, result.errors
    assert result.statuses["results_are_the_known_ones"] == "pass"


def test_a_host_without_vars_gets_the_macros_that_prepare_a_log_and_nothing_else(tmp_path):
    result = check_prepared_logs(Dbt2Warehouse(tmp_path))
    assert [name for name in result.statuses if "spillover" in name] == []


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("alpha", 5, "`spillover_alpha` is 5"),
        ("session_gap_minutes", -1, "`spillover_session_gap_minutes` is -1"),
        ("timezone", "Mars/Olympus", "Mars/Olympus"),
        ("metric", {"a": 1}, "`spillover_metric` is not a setting"),
    ],
)
def test_wrong_settings_are_refused(tmp_path, key, value, message):
    warehouse = Dbt2Warehouse(tmp_path)
    warehouse.install(macros_only=True)
    warehouse.write("models/reads_settings.sql", "select {{ spillover.settings().alpha }}")
    assert message in warehouse.dbt("parse", small_case(**{key: value}).settings).errors


def test_a_first_day_that_stalled(tmp_path):
    check_stalled_first_day(Dbt2Warehouse(tmp_path))


def test_closing_and_reopening(tmp_path):
    check_closing_and_reopening(Dbt2Warehouse(tmp_path))


def test_definitions_as_people_save_them(tmp_path):
    warehouse = Dbt2Warehouse(tmp_path)
    settings = SETTINGS | {"spillover_experiment_arms": "{{ ref('host', 'arms') }}"}
    check_samples(warehouse, warehouse.write, lambda command: warehouse.dbt(command, settings))

    warehouse.write("seeds/arms.csv", sample("zoned").read_text())
    warehouse.write("models/flags.sql", "select * from {{ ref('arms') }}")
    warehouse.write("seeds/metrics.csv", "experiment,metric,better,margin\nzoned,likes,higher,0\n")
    settings["spillover_experiment_arms"] = "{{ ref('host', 'flags') }}"
    settings["spillover_experiment_metrics"] = "{{ ref('host', 'metrics') }}"
    result = warehouse.dbt(f"{DEFINITIONS} --full-refresh", settings)
    assert result.success, result.errors
    assert (plans(warehouse), cautions(warehouse)) == ({"zoned": plan(3, 5)}, {})
    check_flag_tables(warehouse)
