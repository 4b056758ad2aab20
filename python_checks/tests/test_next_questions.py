"""Which arm, which segment and how many more days, on experiments that take turns with the same creators.

A session has one view. Each creator has a twin in every other arm, so a launch lift is exactly the planted effect.
"""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from scipy import stats

from python_checks.cases import Case
from python_checks.expected.compare import assert_matches_reference, where

ARMS, TWINS, FIRST_DAY = ("control", "a", "b"), 60, date(2026, 3, 1)
THIRDS = {"arms": dict.fromkeys(ARMS, 1 / 3)}
GOALS = {"watch": {"better": "higher"}, "likes": {"better": "higher"}}
RARE = {"reports": {"better": "lower", "margin": 0.1}, "strikes": {"better": "lower", "margin": 0.1}}
# An experiment's days, its keys, and each metric's effect as a function of the views.
EXPERIMENTS = {
    "ranked": (1, {}, {"watch": lambda v: 0.3 * v["a"] + 0.95 * v["b"]}),
    "tied": (1, {"targets": {"half": {"control": 0.5, "a": 0.5}}}, {"watch": lambda v: 0.5 * (v["a"] | v["b"])}),
    "trade_off": (1, {}, {"watch": lambda v: 0.8 * v["a"], "likes": lambda v: 0.8 * v["b"]}),
    "lone": (1, {}, {"watch": lambda v: 0.5 * v["a"]}),
    "by_country": (1, {}, {"watch": lambda v: 0.6 * v["a"] * v["br"]}),
    "by_tier": (1, {"metrics": ["posts"]}, {"watch": lambda v: 0.6 * v["a"] * v["big"]}),
    "guarded": (
        1,
        {"goals": {"watch": GOALS["watch"], "likes": {"better": "lower", "margin": 0.1}}},
        {"watch": lambda v: 0.5 * v["a"], "likes": lambda v: 0.1 * v["a"]},
    ),
    "rare": (1, {"goals": RARE | {"likes_per_report": {"better": "higher", "margin": 0.9}}}, {}),
    "reversed": (
        3,
        {"sequential": True},
        {"watch": lambda v: v["a"] * np.interp(v["day"], [0, 1, 2], [0.7, -0.7, -0.9])},
    ),
    "faded": (
        3,
        {"sequential": True},
        {"watch": lambda v: v["a"] * np.where(v["day"] == 0, 0.8, -0.4) + 0.8 * v["b"]},
    ),
    "running": (8, {"sequential": True}, {}),
}
STARTS = dict(zip(EXPERIMENTS, np.cumsum([0, *(days for days, *_ in EXPERIMENTS.values())]).tolist(), strict=False))
DAYS, PLANNED_DAYS = STARTS["running"] + 8, 20


def day(number):
    return str(FIRST_DAY + timedelta(number))


@pytest.fixture(scope="module")
def case():
    days, twin, arm, is_br = (each.ravel() for each in np.indices((DAYS, TWINS, len(ARMS), 2)))
    creator, rng = twin * len(ARMS) + arm, np.random.default_rng(0)
    # Twins have the same luck, and so have the two countries. `likes` varies by creator alone, and `watch` also by day.
    level = 1 + 0.5 * (twin // 2) / TWINS
    log = {
        "viewer_id": np.arange(len(days)),
        "creator_id": creator,
        "viewed_at": np.datetime64(f"{FIRST_DAY}T20", "us") + days.astype("m8[D]"),
        "country": np.where(is_br, "br", "id"),
        "watch": 1 + rng.uniform(-0.3, 0.3, (DAYS, TWINS // 2))[days, twin // 2],
        "likes": level,
        "reports": (arm == 1) * 1.0,
    }
    experiments = {}
    for name, (length, keys, effects) in EXPERIMENTS.items():
        start = STARTS[name]
        views = {"a": arm == 1, "b": arm == 2, "br": is_br, "big": twin % 2, "day": days - start}
        for metric, effect in effects.items():
            log[metric] = log[metric] * (1 + effect(views) * ((start <= days) & (days < start + length)))
        end = start + (PLANNED_DAYS if name == "running" else length) - 1
        experiments[name] = THIRDS | {"start": day(start), "end": day(end), "metrics": ["watch"], "goals": GOALS} | keys
    experiments["against_a"] = experiments["ranked"] | {"control": "a"}
    experiments["wrong_shares"] = experiments["ranked"] | {"arms": {"control": 0.96, "a": 0.02, "b": 0.02}}

    creators = np.arange(TWINS * len(ARMS))
    is_big, is_in_a = creators // len(ARMS) % 2, creators % len(ARMS) == 1
    listed = {
        "experiment": np.repeat(list(experiments), len(creators)),
        "creator_id": np.tile(creators, len(experiments)),
        "arm": np.tile(ARMS, TWINS * len(experiments)),
        "tier": np.tile(np.where(is_big, "big", "small"), len(experiments)),
    }
    activity = {
        "creator_id": np.tile(creators, DAYS),
        "day": [FIRST_DAY + timedelta(number) for number in range(DAYS) for _ in creators],
        "posts": np.tile(np.where(is_big, 100 + 20 * is_in_a, 10 + 5 * is_in_a), DAYS),
        "strikes": np.tile(1 * is_in_a, DAYS),
    }
    return Case(log, listed, {}, activity=activity).with_settings(
        metrics={metric: metric for metric in ("watch", "likes", "reports")},
        ratio_metrics={"likes_per_report": {"numerator": "likes", "denominator": "reports"}},
        creator_metrics={"posts": "posts", "strikes": "strikes"},
        session_segments={"country": "country"},
        creator_segments={"tier": "tier"},
        experiments=experiments,
        estimators=["dq_dr"],
        by_day=True,
        redraws=19,
        thresholds={"sample_ratio_p_value": 0, "exposure_p_value": 0, "effective_creators_per_arm": 0},
        planning={"shares": [0.5], "start": day(STARTS["running"]), "baseline_fit": "before"},
        today=day(DAYS),
    )


@pytest.fixture(scope="module")
def built(case, run_case):
    return run_case(case)


def one(built, table, **keys):
    [row] = where(built.table(table), **keys)
    return row


def test_the_reference_agrees(case, built):
    assert_matches_reference(built.table, case)


def test_a_pair_is_a_run_with_the_other_arm_as_control(built):
    pair = one(built, "arm_pairs", experiment="ranked", metric="watch", arm="b", other_arm="a")
    run = one(built, "summary", experiment="against_a", metric="watch", arm="b")
    assert (pair["lift"], pair["verdict"]) == (pytest.approx(1.95 / 1.3 - 1), "increase")
    for bound in ("lift_lower", "lift_upper"):
        assert pair[bound] == pytest.approx(run[bound])


@pytest.mark.parametrize(
    ("name", "arm", "is_best", "tied_with", "beaten_by"),
    [
        ("ranked", "a", False, None, "b"),
        ("ranked", "b", True, None, None),
        ("tied", "a", False, "b", None),
        ("tied", "half", False, None, None),
        ("trade_off", "a", False, None, "b"),
        ("trade_off", "b", False, None, "a"),
        ("lone", "a", True, None, None),
    ],
)
def test_the_best_of_the_arms_that_may_launch(built, name, arm, is_best, tied_with, beaten_by):
    row = one(built, "decisions", experiment=name, arm=arm)
    assert (row["decision"], row["is_best"]) == ("launch", is_best)
    assert (row["tied_with"], row["beaten_by"]) == (tied_with, beaten_by)


@pytest.mark.parametrize(("name", "differing"), [("by_country", "br"), ("by_tier", "big"), ("lone", None)])
def test_only_the_segment_with_its_own_effect_differs(built, name, differing):
    rows = where(built.table("segments"), experiment=name, metric="watch", arm="a")
    others = {"br": "id", "big": "small"}
    expected = {differing: 0.3, others[differing]: -0.3} if differing else {}
    assert len(rows) == 4
    for row in rows:
        assert row["difference"] == pytest.approx(expected.get(row["segment_value"], 0), abs=1e-9)
        assert bool(row["differs"]) == (row["segment_value"] in expected)


@pytest.mark.parametrize(("tier", "lift"), [("small", 0.5), ("big", 0.2)])
def test_a_groups_creator_metric_is_held_against_its_own_control(built, tier, lift):
    row = one(built, "segments", experiment="by_tier", metric="posts", arm="a", segment_value=tier)
    assert row["launch_lift"] == pytest.approx(lift)
    assert 0 < row["launch_lift_lower"] < lift
    assert row["difference"] == pytest.approx(lift - (135 / 110 - 1))


@pytest.mark.parametrize("metric", RARE)
def test_a_harm_that_never_occurs_in_control_breaches_its_guardrail(built, metric):
    row = one(built, "summary", experiment="rare", metric=metric, arm="a")
    assert (row["lift"], row["standing"]) == (None, "breached")
    assert one(built, "decisions", experiment="rare", arm="a")["decision"] == "do not launch"


def test_a_ratio_with_an_empty_denominator_is_never_safe(built):
    row = one(built, "summary", experiment="rare", metric="likes_per_report", arm="a")
    assert (row["control_mean"], row["lift"], row["standing"]) == (None, None, "unproven")
    assert "empty_denominator" in row["warnings"]


def test_a_later_do_not_launch_replaces_a_launch(built):
    first_day = FIRST_DAY + timedelta(STARTS["reversed"])
    first = one(built, "results_by_day", experiment="reversed", metric="watch", arm="a", day=first_day)
    assert first["p_value"] < first["look_alpha"] / 4 and first["lift_lower"] > 0
    row = one(built, "decisions", experiment="reversed", arm="a")
    assert (row["decision"], str(row["decided_on"])) == ("do not launch", day(STARTS["reversed"] + 2))


@pytest.mark.parametrize(("arm", "is_supported", "latest"), [("a", False, "open"), ("b", True, "better")])
def test_an_early_stop_stands_and_says_whether_the_latest_look_supports_it(built, arm, is_supported, latest):
    row = one(built, "decisions", experiment="faded", arm=arm)
    assert (row["decision"], str(row["decided_on"])) == ("launch", day(STARTS["faded"]))
    assert row["is_still_supported"] is is_supported
    assert one(built, "summary", experiment="faded", metric="watch", arm=arm)["latest_standing"] == latest


def test_an_unproven_guardrail_is_what_is_still_open(built):
    row = one(built, "decisions", experiment="guarded", arm="a")
    assert (row["decision"], row["situation"], row["still_open"]) == ("no evidence", "open guardrail", "likes")


def test_the_reason_names_the_limits_that_were_moved(built):
    reason = one(built, "decisions", experiment="wrong_shares", arm="a")["reason"]
    assert "moves its limit: exposed_creator_mismatch, exposure_mismatch, sample_ratio_mismatch." in reason
    assert "likes, watch, which passes only because spillover_thresholds moves the limit of effective" in reason
    assert "spillover_thresholds" not in one(built, "decisions", experiment="ranked", arm="a")["reason"]


def test_more_days_do_not_help_where_the_creators_differ_for_good(built):
    rows = where(built.table("outlook"), experiment="running", metric="likes", arm="a")
    assert {row["days"]: row["horizon"] for row in rows} == {16: "twice", 20: "planned end", 32: "four times"}
    # The summary's figure is for the level 0.05. Day 16 is one of 19 early looks.
    now = one(built, "summary", experiment="running", metric="likes", arm="a")["detectable_lift"]
    sizes = {alpha: stats.norm.isf(alpha / 2) + stats.norm.ppf(0.8) for alpha in (0.05, 0.04, 0.01 / 19)}
    for row in rows:
        assert row["detectable_lift"] == pytest.approx(
            now * sizes[0.01 / 19 if row["days"] == 16 else 0.04] / sizes[0.05]
        )
        assert row["more_days_help"] is False
    assert all(row["more_days_help"] for row in where(built.table("outlook"), metric="watch"))
    assert {row["experiment"] for row in built.table("outlook")} == {"running"}


def test_planning_projects_longer_tests_and_says_what_it_leaves_out(built):
    rows = where(built.table("planning"), metric="watch")
    assert sorted(row["days"] for row in rows if row["is_projected"]) == [14, 16, 21, 28, 32]
    assert one(built, "planning", metric="watch", days=8)["creators"] == TWINS * len(ARMS)
    remark = one(built, "data_quality", experiment="(planning)", check_name="doubtful_definition")
    assert not remark["failed"]
    assert "leaves out the creator metrics (posts, strikes)" in remark["message"]


def test_planning_on_future_days_names_the_days_of_the_log(case, load_case):
    plan = {"shares": [0.5], "start": day(DAYS + 5), "end": day(DAYS + 10)}
    case = replace(case, settings={}, assignments=None, activity=None)
    case = case.with_settings(metrics={"watch": "watch"}, planning=plan, today=day(DAYS))
    warehouse = load_case(case)
    warehouse.build(case.settings, up_to="spillover__data_quality")
    row = one(warehouse, "data_quality", check_name="invalid_design", failed=True)
    assert "rehearses a test on past days" in row["message"]
    assert f"from {day(0)} to {day(DAYS - 1)}" in row["message"]
