"""Experiments as rows: from vars and tables together, each with its own goals, and a bad one harming only itself."""

import json

import pytest

from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.host import Host
from python_checks.scenarios.quarter import day, programme

CASE = programme(days=26, days_apart=8).with_settings(today=day(26), goals={"likes": {"better": "higher"}})
DESIGNS = CASE.settings["spillover_experiments"]
HALVES = {"control": 0.5, "hd": 0.5}
IN_VARS = {
    "test 1": DESIGNS["test 1"],
    "uneven": {"arms": {"control": 0.5, "hd": 0.4}},
    "Twice": {"arms": HALVES},
    "templated": {"arms": HALVES, "start": "{{ env_var('START') }}"},
    "no mapping": "hd",
}
ARMS = """\
experiment,arm,share,start_day,end_day,outside_arms,unit,owner,end_date
test 0,control,0.5,2026-01-03,2026-01-08,"holdout, staff",creator,feed team,
Test 0,hd,0.5,,,,,,
test 2,control,0.5,2026-01-19,2026-01-24,,,,
test 2,hd,0.5,2026-01-19,2026-01-24,,,,
it's soon,control,0.5,2026-02-01,2026-02-07,,,,
it's soon,hd,0.5,2026-02-01,2026-02-07,,,,
twice,control,0.5,,,,,,
two starts,control,0.5,2026-01-03,,,,,
two starts,hd,0.5,2026-01-04,,,,,
no share,control,0.5,,,,,,
no share,hd,,,,,,,
one arm,control,1,,,,,,
per view,control,0.5,,,,impression,,
misnamed end,control,0.5,,,,,,2026-01-08
misnamed end,hd,0.5,,,,,,2026-01-08
no metric,control,0.5,,,,,,
no metric,hd,0.5,,,,,,
"""
METRICS = """\
experiment,metric,better,margin
test 0,watch_time,higher,
test 0,likes,higher,0.5
no metric,shares,,
misspelt,likes,,
"""
PROBLEMS = {
    "uneven": "`spillover_experiments.uneven.arms` has shares that add up to 0.9. Make them add up to 1.",
    "Twice": "is also in spillover_experiment_arms",
    "templated": "dbt does not render Jinja inside a nested setting",
    "no mapping": "Give a mapping",
    "two starts": "`spillover_experiment_arms.two starts.start` differs between rows",
    "no share": "Give a number from 0 to 1",
    "one arm": "fewer than two arms",
    "per view": "Define the experiment in spillover_experiments",
    "misnamed end": "Name that column end_day",
    "no metric": "Use one of: likes, watch_time",
    "misspelt": "has no arms",
}


@pytest.fixture(scope="module")
def host(load_case):
    warehouse = load_case(CASE)
    tables = {f"spillover_experiment_{name}": f"{{{{ ref('host', '{name}') }}}}" for name in ("arms", "metrics")}
    variables = CASE.with_settings(experiments=IN_VARS).settings | warehouse.inputs | tables
    host = Host(warehouse, {"local": str(PACKAGE_ROOT)}, {"vars": variables})
    host.write("seeds/arms.csv", ARMS)
    host.write("seeds/metrics.csv", METRICS)
    host.write("models/customers.sql", "select 1 as id")
    assert host.dbt("deps").success
    host.built = host.dbt("build")
    host.tables = {name: warehouse.table(name) for name in ("summary", "decisions", "experiments", "data_quality")}
    return host


def test_the_valid_ones_have_the_results_of_their_own_metrics_and_goals(host):
    goals = {"watch_time": {"better": "higher"}, "likes": {"better": "higher", "margin": 0.5}}
    designs = DESIGNS | {
        "test 0": DESIGNS["test 0"] | {"goals": goals},
        "test 2": DESIGNS["test 2"] | {"metrics": None},
    }
    expected = analyze(CASE.impressions, CASE.assignments, CASE.with_settings(experiments=designs).settings)
    for name in ("summary", "decisions"):
        rows = [row for row in host.tables[name] if row["experiment"] != "it's soon"]
        assert_same_rows(rows, expected[name], KEYS[name])


def test_each_invalid_one_has_its_problem_and_fails_one_test(host):
    problems = {row["experiment"]: row["problem"] for row in where(host.tables["experiments"], status="invalid")}
    assert problems.keys() == PROBLEMS.keys()
    assert [name for name, words in PROBLEMS.items() if words not in problems[name]] == []
    assert {row["experiment"]: row["message"] for row in where(host.tables["data_quality"], failed=True)} == problems
    failures = {name: status for name, status in host.built.statuses.items() if status not in ("success", "pass")}
    assert failures == {"spillover_invalid_design": "fail"}


def test_one_that_has_not_begun_is_scheduled(host):
    [experiment], [decision] = (
        where(host.tables[name], experiment="it's soon") for name in ("experiments", "decisions")
    )
    assert (experiment["status"], experiment["days_left"], experiment["sessions"]) == ("scheduled", 12, 0)
    assert (decision["decision"], decision["reason"]) == ("keep running", "The experiment starts on 2026-02-01.")


def test_a_dashboard_needs_no_json(host):
    [row] = where(host.tables["experiments"], experiment="test 0")
    expected = {"status": "over", "arms": "control, hd", "metrics": "likes, watch_time", "days_left": 0}
    expected |= {"start_day": day(2), "end_day": day(7), "last_day": day(7), "sessions": 6 * 120, "creators": 200}
    assert {column: row[column] for column in expected} == expected
    assert json.loads(row["definition"])["outside_arms"] == ["holdout", "staff"]


@pytest.mark.parametrize(
    ("experiments", "message"), [({"uneven": IN_VARS["uneven"]}, PROBLEMS["uneven"]), (None, "Name one")]
)
def test_with_no_valid_experiment_the_package_stops_and_the_host_goes_on(host, experiments, message):
    host.configure({"vars": CASE.with_settings(experiments=experiments).settings | host.warehouse.inputs})
    result = host.dbt("run --select customers +spillover__summary")
    assert (result.statuses["customers"], result.statuses["spillover__summary"]) == ("success", "skipped")
    assert message in result.errors
