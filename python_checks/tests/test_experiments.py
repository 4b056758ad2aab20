"""Experiments as rows: from vars and tables together, each with its own goals, and a bad one harming only itself."""

import json

import pytest

from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.scenarios.quarter import day, programme
from python_checks.scenarios.saved_definitions import text_columns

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
test 2,control,50,2026-01-19,2026-01-24,,,,
test 2,hd,50,2026-01-19,2026-01-24,,,,
test 2,uhd,0,2026-01-19,2026-01-24,,,,
,,,,,,,,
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
endless,control,0.5,2026-01-03,9999-12-30,,,,
endless,hd,0.5,,,,,,
"""
METRICS = """\
experiment,metric,better,margin
test 0,watch_time,higher,
test 0,likes,,0.5
no metric,shares,,
misspelt,likes,,
"""
PROBLEMS = {
    "uneven": "`spillover_experiments.uneven.arms` has shares that add up to 0.9. Make them add up to 1",
    "Twice": "is also in spillover_experiment_arms",
    "templated": "dbt does not render Jinja inside a nested setting",
    "no mapping": "Give a mapping",
    "two starts": "`spillover_experiment_arms.two starts.start` differs between rows",
    "no share": "Give a number from 0 to 1",
    "one arm": "fewer than two arms",
    "per view": "Define the experiment in spillover_experiments",
    "misnamed end": "Name that column end_day",
    "endless": "too close to the end of the calendar",
    "no metric": "Use one of: likes, watch_time",
    "misspelt": "has no arms",
}


@pytest.fixture(scope="module")
def tables(load_case):
    warehouse = load_case(CASE)
    warehouse.load("arms", text_columns(ARMS))
    warehouse.load("metrics", text_columns(METRICS))
    warehouse.build(
        CASE.with_settings(experiments=IN_VARS, experiment_arms="arms", experiment_metrics="metrics").settings
    )
    return {name: warehouse.table(name) for name in ("summary", "decisions", "experiments", "data_quality")}


def test_the_valid_ones_have_the_results_of_their_own_metrics_and_goals(tables):
    goals = {"watch_time": {"better": "higher"}, "likes": {"better": "higher", "margin": 0.5}}
    designs = DESIGNS | {
        "test 0": DESIGNS["test 0"] | {"goals": goals},
        "test 2": DESIGNS["test 2"] | {"metrics": None},
    }
    expected = analyze(CASE.impressions, CASE.assignments, CASE.with_settings(experiments=designs).settings)
    for name in ("summary", "decisions"):
        rows = [row for row in tables[name] if row["experiment"] != "it's soon"]
        assert_same_rows(rows, expected[name], KEYS[name])


def test_each_invalid_one_has_its_problem_and_fails_a_check(tables):
    problems = {row["experiment"]: row["problem"] for row in where(tables["experiments"], status="invalid")}
    assert problems.keys() == PROBLEMS.keys()
    assert [name for name, words in PROBLEMS.items() if words not in problems[name]] == []
    assert {row["experiment"]: row["message"] for row in where(tables["data_quality"], failed=True)} == problems


def test_one_that_has_not_begun_is_scheduled(tables):
    [experiment], [decision] = (where(tables[name], experiment="it's soon") for name in ("experiments", "decisions"))
    assert (experiment["status"], experiment["days_left"], experiment["sessions"]) == ("scheduled", 12, 0)
    assert (decision["decision"], decision["reason"]) == ("keep running", "The experiment starts on 2026-02-01.")


def test_a_dashboard_needs_no_json(tables):
    [row] = where(tables["experiments"], experiment="test 0")
    expected = {"status": "over", "arms": "control, hd", "metrics": "likes, watch_time", "days_left": 0}
    expected |= {"start_day": day(2), "end_day": day(7), "last_day": day(7), "sessions": 6 * 120, "creators": 200}
    assert {column: row[column] for column in expected} == expected
    assert json.loads(row["definition"])["outside_arms"] == ["holdout", "staff"]


def test_a_closed_one_has_changed_only_if_its_rows_say_something_new(load_case):
    case = programme(days=12, days_apart=12).with_settings(experiments=None, experiment_arms="arms", archive=True)
    warehouse = load_case(case)

    def problem_with(headers, cells):
        rows = "".join(f"test 0,{arm},0.5,2026-01-03,2026-01-08,{cells}\n" for arm in HALVES)
        warehouse.load("arms", text_columns(f"experiment,arm,share,start_day,end_day,{headers}\n{rows}"))
        warehouse.build(case.with_settings(today=day(12)).settings)
        [row] = warehouse.table("experiments")
        assert row["status"] == "closed"
        return row["problem"]

    assert problem_with("owner", "feed team") is None
    assert problem_with("control_arm,is_sequential,launch_to", "Control,no,everyone") is None
    assert "changed" in problem_with("control_arm", "hd")
