"""The reference's enrolment, ghost rows, crossover, looks and decisions, against recorded results and arithmetic."""

import math
from datetime import date, datetime

import numpy as np
import pytest

from python_checks.cases import READINGS, Case, messy_case, rollout_case
from python_checks.expected.compare import assert_matches_expected_csv, where
from python_checks.reference import analyze
from python_checks.reference.decisions import decide, standing_decision
from python_checks.reference.outliers import dominant_share, extreme_share
from python_checks.reference.settings import Objective
from python_checks.reference.summary import Look

DAYS = {"arms": {"control": 0.5, "hd": 0.5}, "start": "2026-03-02", "end": "2026-03-04"}


def march(day, hour=0, minute=0):
    return datetime(2026, 3, day, hour, minute)


def tables_of(case):
    return analyze(case.impressions, case.assignments, case.settings)


def small(views, assigned, experiment=None, **settings):
    """Views are (creator, time, watch time, shown) of one viewer; assignments are (creator, arm, time)."""
    log = dict(zip(("creator_id", "viewed_at", "watch_time", "shown"), zip(*views, strict=True), strict=True))
    rows = dict(zip(("creator_id", "arm", "at"), zip(*assigned, strict=True), strict=True))
    case = Case(log | {"viewer_id": ["v"] * len(views)}, rows | {"experiment": ["e"] * len(assigned)}, {})
    mapped = {"columns": {"shown": "shown"}, "assignment_columns": {"assigned_at": "at"}}
    experiments = {"e": DAYS | (experiment or {})}
    return tables_of(case.with_settings(metrics={"w": "watch_time"}, experiments=experiments, **mapped, **settings))


def observed(tables, name, **keys):
    [row] = where(tables["data_quality"], check_name=name, **keys)
    return row["observed"]


def of_creators(tables, column):
    return {row["creator_id"]: row[column] for row in tables["creators"]}


DAILY = [
    (creator, march(day, 12, minute), 10.0**day, True) for day in (1, 2, 3, 4) for minute, creator in enumerate("ab")
]
FIXED = [("a", "hd", None), ("b", "control", None)]


@pytest.mark.parametrize("reading", READINGS)
def test_recorded_results(reading):
    case = rollout_case(reading)
    assert_matches_expected_csv(tables_of(case).get, case.expected_csv)


def test_the_launch_scales_by_the_enrolled_impressions():
    [row] = tables_of(rollout_case("staggered"))["summary"]
    assert row["enrolled_share"] == pytest.approx(18 / 56)
    for column in ("lift", "lift_lower", "lift_upper"):
        assert row[f"launch_{column}"] == pytest.approx(row[column] * 56 / 18)


@pytest.mark.parametrize(
    ("history", "own_reward", "treated_history"),
    [
        ([("hd", None)], 11100, 0),
        ([("hd", march(3, 1)), ("hd", march(4))], 11000, 0),
        ([("hd", march(3, 1, 1))], 10000, 0),
        ([(None, march(2)), ("hd", march(3)), (" ", march(4))], 11000, 0),
        ([("holdout", march(2)), ("hd", march(3))], 11000, 0),
        ([("hd", march(2)), ("holdout", march(3))], None, 0),
        ([("hd", None), ("holdout", None)], None, 0),
        ([("hd", march(4)), ("control", march(5))], 10000, 0),
        ([("hd", march(5))], None, 0),
        ([("control", None), ("hd", march(2))], 11100, 0),
        ([("control", None), ("hd", march(2, 0, 1))], None, 0),
        ([("control", march(1)), ("hd", march(1))], None, 1),
        ([("hd", datetime(2026, 2, 1)), ("control", march(1))], 11100, 0),
        ([("hd", datetime(2026, 2, 1)), ("control", march(1, 0, 1))], 11100, 1),
    ],
)
def test_the_rows_of_a_history_that_count(history, own_reward, treated_history):
    design = {"history_days": 1, "outside_arms": ["Holdout"]}
    tables = small(DAILY, [("b", "control", None), *(("a", *row) for row in history)], design)
    assert of_creators(tables, "own_reward").get("a") == own_reward
    assert observed(tables, "treated_history") == treated_history


@pytest.mark.parametrize(
    ("at", "own_reward", "days"), [(date(2026, 3, 4), 10000, 2), (march(3, 6), 11000, 1), (march(4), 10000, 2)]
)
def test_a_date_is_local_and_a_time_is_in_utc(at, own_reward, days):
    tables = small(DAILY, [("a", "hd", at)], timezone="America/New_York")
    assert of_creators(tables, "own_reward") == {"a": own_reward}
    assert observed(tables, "days_before_enrolment") == days


def test_with_a_default_arm_everyone_counts_from_the_start():
    tables = small(DAILY, [("a", "hd", march(4))], {"default_arm": "control"})
    assert of_creators(tables, "own_reward") == {"a": 11100, "b": 11100}
    assert observed(tables, "days_before_enrolment") == 2


def test_an_outside_arm_is_neither_unknown_nor_the_default():
    tables = small(DAILY, [("a", "holdout", None)], {"default_arm": "control", "outside_arms": ["holdout"]})
    assert of_creators(tables, "assigned_arm") == {"b": "control"}
    assert observed(tables, "unknown_arm") == 0


def test_rows_as_served_are_turned_into_the_first_period():
    rows = [("a", "hd", march(3)), ("a", "control", march(4)), ("b", "hd", march(2))]
    tables = small(DAILY, rows, {"swap_every_days": 1, "listed_arms": "as_served"})
    assert of_creators(tables, "assigned_arm") == {"a": "control", "b": "hd"}
    assert observed(small(DAILY, rows[::2], {"swap_every_days": 1}), "joined_when_swapped") == 1


def test_the_lift_is_against_control_and_takes_the_larger_variance():
    """Four lone views, so the baseline is their mean of 3, and Y is -2, -1, 0 and 3."""
    views = [(creator, march(2, 3 * value), value, True) for creator, value in {"a": 1, "b": 2, "c": 3, "d": 6}.items()]
    arms = [(creator, "hd" if creator == "d" else "control", None) for creator in "abcd"]
    [row] = small(views, arms, {"arms": {"control": 0.75, "hd": 0.25}})["summary"]
    assert (row["control_mean"], row["lift"]) == pytest.approx((2, 6 / 2 - 1))
    if_alike, own_spread = (4 + 9 / 0.75 - 4) * 14, (2 - 3 / 0.75) ** 2 * 5 + (4 + 2) ** 2 * 9
    assert own_spread > if_alike
    assert row["lift_upper"] - row["lift"] == pytest.approx(1.959964 * own_spread**0.5 / (4 * 2))


@pytest.mark.parametrize(
    ("rows_by_day", "hour", "dates", "missing", "decision"),
    [
        ((20, 2, 20, 20), 18, {}, 0, "no evidence"),
        ((20, 1, 20, 20), 18, {}, 1, "do not trust"),
        ((20, 10, 20, 9), 17, {}, 1, "keep running"),
        ((0, 20, 0, 0), 18, {}, 3, "do not trust"),
        ((0, 20, 0, 0), 18, {"start": None}, 2, "keep running"),
        ((0, 20, 0, 0), 18, {"end": None}, 1, "do not trust"),
        ((0, 20, 0, 0), 18, {"start": None, "end": None}, None, "no evidence"),
    ],
)
def test_missing_days(rows_by_day, hour, dates, missing, decision):
    views = [
        (row % 10, march(1 + day, hour, row), 1.0 + row % 5, True)
        for day, rows in enumerate(rows_by_day)
        for row in range(rows)
    ]
    arms = [(creator, "hd" if creator < 5 else "control", None) for creator in range(10)]
    tables = small(
        views,
        arms,
        {"start": "2026-03-01"} | dates,
        today="2026-04-01",
        session_gap_minutes=0.5,
        goals={"w": {"better": "higher"}},
    )
    assert observed(tables, "missing_days") == missing
    assert [row["decision"] for row in tables["decisions"]] == [decision]


def test_pauses_of_one_to_two_gaps_are_counted():
    views = [("a", march(2, *divmod(minute, 60)), 1.0, True) for minute in (0, 30, 61, 121, 182)]
    assert observed(small(views, FIXED), "split_sessions") == 2 / 5


def test_a_ghost_is_an_exposure_but_no_step_and_a_real_copy_wins():
    views = [
        ("a", march(2, 0, 0), None, False),
        ("b", march(2, 0, 25), 99.0, False),
        ("b", march(2, 0, 25), 8.0, None),
        ("c", march(2, 0, 50), 4.0, True),
        ("a", march(3), 99.0, False),
    ]
    tables = small(views, FIXED, objective="discounted", discount=0.5)
    assert of_creators(tables, "reward_to_go") == {"a": 8 + 4 / 2, "b": 8 + 4 / 2}
    assert of_creators(tables, "own_reward") == {"a": 0, "b": 8}
    assert of_creators(tables, "exposures") == {"a": 2, "b": 1}
    assert where(tables["summary"], sessions=2, enrolled_share=0.5)
    assert observed(tables, "duplicates") == observed(tables, "null_rewards") == 0


@pytest.mark.parametrize(("every", "own_reward"), [(1, 100 - 1000 + 10000), (2, 100 + 1000 - 10000)])
def test_a_crossover_signs_the_sums_but_not_the_exposures(every, own_reward):
    tables = small(DAILY, [("a", "hd", None)], {"swap_every_days": every})
    assert of_creators(tables, "own_reward") == {"a": own_reward}
    assert of_creators(tables, "exposures") == {"a": 3}
    assert observed(tables, "no_exposed_creators", arm="control") == 1
    assert observed(tables, "exposed_creator_mismatch") is None
    # One creator is one standard error out, whatever their mass.
    assert observed(tables, "exposure_mismatch") == pytest.approx(math.erfc(0.5**0.5))
    assert not where(tables["data_quality"], check_name="high_reach")


@pytest.mark.parametrize(("day", "sessions", "alpha"), [(2, 0, 0.005), (4, 2, 0.005), (5, 3, 0.04), (9, 3, 0.04)])
def test_a_look_covers_the_whole_days_before_today(day, sessions, alpha):
    [row] = small(DAILY, FIXED, {"sequential": True}, today=date(2026, 3, day))["summary"]
    assert (row["sessions"], row["look_alpha"]) == (sessions, pytest.approx(alpha))


def test_the_boundary_and_the_summary_of_fourteen_days():
    experiment = DAYS | {"start": "2026-03-01", "end": "2026-03-14", "sequential": True}
    tables = tables_of(
        rollout_case("ranking").with_settings(experiments={"hd": experiment}, by_day=True, today="2026-03-04")
    )
    [summary], [*_, last] = tables["summary"], where(tables["results_by_day"], estimator="dq_dr")
    assert last["boundary"] / last["std_error"] == pytest.approx(3.36, abs=0.005)
    assert summary["look_alpha"] == last["look_alpha"] == pytest.approx(0.05 / 65)


@pytest.mark.parametrize(("day", "days_left"), [(3, 2), (4, 1), (5, 0), (9, 0)])
def test_days_before_the_planned_end(day, days_left):
    assert observed(small(DAILY, FIXED, today=date(2026, 3, day)), "before_planned_end") == days_left


def test_shares_of_outliers():
    lengths = np.array([0, *[15] * 99, 100])
    assert dominant_share(lengths, Objective()) == pytest.approx(100**3 / (100**3 + 99 * 15**3))
    assert dominant_share(lengths[2:], Objective()) == 0
    assert dominant_share(lengths, Objective("finite_horizon", horizon=30)) == 0
    assert dominant_share(lengths, Objective("discounted", 1 - 1 / 32)) == pytest.approx(32**3 / (32**3 + 99 * 15**3))
    assert extreme_share(np.array([0, 1, -3, -201.0])) == pytest.approx(201**2 / (201**2 + 10))
    assert extreme_share(np.array([0, 1, 3, 200.0])) == extreme_share(np.array([0, 5.0])) == 0


@pytest.mark.parametrize("variant", ["rollout", "sooner", "exposure_log"])
def test_every_experiment_of_the_messy_variants_has_a_launch_lift(variant):
    case = messy_case(variant=variant)
    assert all(row["launch_lift_upper"] is not None for row in tables_of(case)["summary"])
    assert 0.1 < case.impressions["was_shown"].count(False) / len(case.impressions["was_shown"]) < 0.2


def goal(estimate, p_value, arm="hd", verdict="inconclusive"):
    row = {"metric": "watch", "arm": arm, "better": "higher", "margin": None, "verdict": verdict, "look_alpha": 0.04}
    return row | {"estimate": estimate, "p_value": p_value}


def guardrail(lower, upper, mean=1.0):
    row = {"metric": "reports", "arm": "hd", "better": "lower", "margin": 0.02, "verdict": "inconclusive"}
    return row | {"control_mean": mean, "launch_lift_lower": lower, "launch_lift_upper": upper}


@pytest.mark.parametrize(
    ("summary", "at_the_end"),
    [
        ([goal(1, 0.03), guardrail(-0.01, 0.019)], "launch"),
        ([goal(1, 0.045), guardrail(-0.01, 0.019)], "no evidence"),
        ([goal(1, 0.03), guardrail(0.01, 0.03)], "no evidence"),
        ([goal(1, 0.03), guardrail(0.021, 0.03)], "do not launch"),
        ([goal(-1, 0.03), guardrail(-0.01, 0.019)], "do not launch"),
        ([goal(1, 0.03), goal(1, 0.5, arm="uhd")], "no evidence"),
        ([goal(None, None)], "no evidence"),
        ([guardrail(-0.01, 0.019)], "launch"),
        ([guardrail(-0.03, -0.021, mean=-1)], "do not launch"),
        ([goal(-1, 0.03, verdict="do not trust")], "do not trust"),
    ],
)
def test_decisions(summary, at_the_end):
    assert decide(Look(summary), is_over=True)["hd"] == at_the_end
    early = at_the_end.replace("no evidence", "keep running")
    assert decide(Look(summary), is_over=False, sequential=True)["hd"] == early
    assert decide(Look(summary), is_over=False)["hd"] == (early if early == "do not trust" else "keep running")


def test_a_goal_needs_its_interval_and_enough_creators():
    summary, keys = [goal(1, 0.03)], frozenset([("watch", "hd")])
    assert decide(Look(summary, showing_no_change=keys), is_over=True) == {"hd": "no evidence"}
    assert decide(Look(summary, on_few_creators=keys), is_over=True) == {"hd": "do not trust"}


@pytest.mark.parametrize(
    ("looks", "decision", "day"),
    [
        (["keep running", "launch", "launch", "no evidence"], "launch", 2),
        (["launch", "do not launch", "do not launch", "launch"], "do not launch", 2),
        (["do not trust", "keep running", "no evidence"], "no evidence", 3),
        (["launch", "do not trust"], "do not trust", None),
        (["keep running"], "keep running", None),
    ],
)
def test_a_stop_stands(looks, decision, day):
    by_day = {march(number).toordinal(): look for number, look in enumerate(looks, 1)}
    stands = standing_decision(by_day, is_over=looks[-1] == "no evidence")
    assert (stands["decision"], stands["decided_on"]) == (decision, day and march(day).date())
