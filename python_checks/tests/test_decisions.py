"""Launch decisions and early looks, on experiments that share four days and each have creators of their own.

Every treated creator has a twin in control, so a metric without an effect has an estimate of exactly 0.
"""

import numpy as np
import pytest

from python_checks.cases import Case
from python_checks.expected.compare import assert_matches_reference, where

PAIRS, DAYS, TODAY = 500, 4, "2026-03-04"
GOALS = {
    "watch_time": {"better": "higher"},
    "skips": {"better": "lower"},
    "reports": {"better": "lower", "margin": 0.1},
    "balance": {"better": "higher", "margin": 0.1},
}
# The mean of `balance` is negative, so a positive effect on its size is a harm.
SIGNS = {"watch_time": 1, "skips": 1, "reports": 1, "balance": -1}
OVER, RUNNING = {"end": "2026-03-03"}, {"end": "2026-03-14"}
EARLY, LAST = RUNNING | {"sequential": True}, OVER | {"sequential": True}
GAIN = {"watch_time": 0.3}
# Effects of about 2.3 standard errors, which is enough among two goals but not among four metrics, and of the margin.
SLIGHT, AT_MARGIN = {"watch_time": 0.029}, 0.1
# The design, the effects, the decision and a part of its reason.
EXPERIMENTS = {
    "gain": (OVER, GAIN, "launch", "Significantly better: watch_time. Within the margin: balance, reports."),
    "slight_gain": (OVER, SLIGHT, "launch", "Significantly better: watch_time."),
    "fewer_skips": (OVER, {"skips": -0.3, "reports": -0.3, "balance": -0.3}, "launch", "better: skips."),
    "nothing": (OVER, {}, "no evidence", "No clear change: skips, watch_time."),
    "loss": (OVER, {"watch_time": -0.3}, "do not launch", "Significantly worse: watch_time."),
    "more_skips": (OVER, GAIN | {"skips": 0.3}, "do not launch", "Significantly worse: skips."),
    "more_reports": (OVER, GAIN | {"reports": 0.3}, "do not launch", "Harmed beyond the margin: reports."),
    "more_debt": (OVER, GAIN | {"balance": 0.3}, "do not launch", "Harmed beyond the margin: balance."),
    "small_harm": (OVER, GAIN | {"reports": 0.05, "balance": 0.05}, "launch", "Within the margin"),
    "unproven": (OVER, GAIN | {"reports": AT_MARGIN}, "no evidence", "not ruled out: reports."),
    "wrong_shares": (OVER | {"arms": {"control": 0.7, "hd": 0.3}}, GAIN, "do not trust", "cannot be trusted"),
    # Only ten pairs are listed, for whom this is a slight gain too.
    "few_creators": (OVER, {"watch_time": 0.28}, "do not trust", "A few creators carry the result for watch_time."),
    "running_gain": (RUNNING, GAIN, "keep running", "runs until 2026-03-14"),
    "running_loss": ({"end": TODAY}, {"watch_time": -0.3}, "keep running", f"runs until {TODAY}"),
    "early_gain": (EARLY, GAIN, "launch", "Significantly better: watch_time."),
    "early_harm": (EARLY, {"reports": 0.3}, "do not launch", "Harmed beyond the margin: reports."),
    "early_slight": (EARLY, SLIGHT, "keep running", "No clear change"),
    "last_slight": (LAST, SLIGHT, "launch", "Significantly better: watch_time."),
    "last_nothing": (LAST, {}, "no evidence", "No clear change"),
    "first_day": (EARLY | {"start": TODAY, "history_days": 2}, GAIN, "keep running", "No whole day"),
    "next_week": (EARLY | {"start": "2026-03-10"}, GAIN, "keep running", "starts on 2026-03-10"),
}


@pytest.fixture(scope="module")
def case():
    creator = np.arange(2 * PAIRS * len(EXPERIMENTS))
    is_treated, level = creator % 2, 1 + (creator // 2 % PAIRS) / (PAIRS - 1)
    log = {
        "viewer_id": np.tile(creator, DAYS),
        "creator_id": np.tile(creator, DAYS),
        "viewed_at": np.datetime64("2026-03-01T12", "us") + np.arange(DAYS).repeat(len(creator)).astype("m8[D]"),
    }
    for metric, sign in SIGNS.items():
        effect = np.repeat([effects.get(metric, 0) for _, effects, *_ in EXPERIMENTS.values()], 2 * PAIRS)
        log[metric] = np.tile(sign * level * (1 + effect * is_treated), DAYS)
    listed = {
        "experiment": np.repeat(list(EXPERIMENTS), 2 * PAIRS),
        "creator_id": creator,
        "arm": np.where(is_treated, "hd", "control"),
    }
    is_listed = (listed["experiment"] != "few_creators") | (creator // 2 % (PAIRS // 10) == 0)
    listed = {column: values[is_listed] for column, values in listed.items()}
    usual = {"arms": {"control": 0.5, "hd": 0.5}, "start": "2026-03-01"}
    return Case(log, listed, {}).with_settings(
        metrics={metric: metric for metric in SIGNS},
        experiments={name: usual | design for name, (design, *_) in EXPERIMENTS.items()},
        estimators=["dq_dr"],
        goals=GOALS,
        today=TODAY,
        thresholds={"effective_creators": 30},
    )


@pytest.fixture(scope="module")
def decided(case, run_case):
    return run_case(case)


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_the_decision_and_its_reason(decided, name):
    *_, decision, reason = EXPERIMENTS[name]
    [row] = where(decided.table("decisions"), experiment=name)
    assert (row["arm"], row["decision"]) == ("hd", decision)
    assert reason in row["reason"]


def test_the_reference_has_the_same_summary_and_decides_alike(case, decided):
    assert_matches_reference(decided.table, case)


@pytest.mark.parametrize(
    ("name", "level", "days"),
    [("gain", 0.05, 3), ("running_gain", 0.05, 4), ("early_gain", 0.05 / 65, 3), ("last_slight", 0.04, 3)],
)
def test_a_look_has_its_level_and_only_whole_days(decided, name, level, days):
    [row] = where(decided.table("summary"), experiment=name, metric="watch_time")
    assert (row["look_alpha"], row["sessions"]) == (pytest.approx(level), days * 2 * PAIRS * len(EXPERIMENTS))


@pytest.mark.parametrize("name", ["first_day", "next_week"])
def test_before_the_first_whole_day_nothing_is_wrong(decided, name):
    assert {(row["verdict"], row["lift"]) for row in where(decided.table("summary"), experiment=name)} == {
        ("inconclusive", None)
    }
    assert where(decided.table("data_quality"), experiment=name, failed=True) == []


def test_only_a_running_experiment_without_early_looks_is_told_to_wait(decided):
    failed = where(decided.table("data_quality"), check_name="before_planned_end", failed=True)
    assert {row["experiment"]: row["observed"] for row in failed} == {"running_gain": 11, "running_loss": 1}


@pytest.mark.parametrize("name", ["slight_gain", "few_creators"])
def test_metrics_that_are_no_goals_do_not_raise_the_bar_for_a_goal(decided, name):
    [row] = where(decided.table("summary"), experiment=name, metric="watch_time")
    assert row["verdict"] == "inconclusive"
    assert 2 * row["p_value"] < 0.05
