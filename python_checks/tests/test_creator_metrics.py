"""What a test did for the creators themselves, and one decision that weighs it with what it did for the viewers."""

from dataclasses import replace
from datetime import datetime
from functools import cache, partial

import duckdb
import numpy as np
import pytest

from python_checks.cases import Case
from python_checks.cases.evidence import CREATORS
from python_checks.cases.posting import (
    DAYS,
    MORE_POSTS,
    POSTS,
    WATCHING,
    bonus,
    posting,
    posting_case,
    with_last_posts,
    with_other_ids,
    without_days,
)
from python_checks.cases.questions import CREATOR
from python_checks.cases.trials import HALVES, day, day_of
from python_checks.expected.compare import assert_matches_reference
from python_checks.expected.experiment import BuiltExperiment
from python_checks.scenarios.quarter import load_definitions, log_between
from python_checks.scenarios.unreadable_days import with_unreadable_days

POSTING = posting().with_listed(tier=np.where(CREATOR % 4, "small", "big"))
TRIALS = {
    "sound": POSTING.also_as(
        no_history={"history_days": None},
        early={"sequential": True},
        one_country={"only_sessions": {"country": "BR"}, "baseline_fit": "holdout"},
        wrong_shares={"arms": {"control": 0.6, "hd": 0.4}},
    ),
    "staggered": posting(joined=CREATOR % 2 * 4),
    "costly": posting(effect_on_value=-0.15).also_as(costly_for_posts={"goals": POSTS}),
    "bonus": bonus().also_as(bonus_for_posts={"goals": POSTS}),
    "nan": with_last_posts(POSTING, np.nan).also_as(nan_for_viewers={"goals": WATCHING}),
    "null": with_last_posts(POSTING, None),
    "other_ids": with_other_ids(POSTING),
    "lost_day": without_days(POSTING, 2).also_as(lost_day_skipped={"skip_days": [day(2)]}),
    "lost_days": without_days(POSTING, 1, 2),
    "late": without_days(POSTING, 5, 6).also_as(
        late_sequential={"sequential": True, "min_days": DAYS},
        late_for_viewers={"goals": WATCHING, "metrics": ["value"]},
    ),
}
CASE = posting_case(**TRIALS).with_settings(archive=True)
on = partial(day_of, CASE)


@pytest.fixture(scope="module")
def built(run_case):
    return partial(BuiltExperiment, cache(run_case(CASE).table))


def by_metric(experiment, column):
    return {row["metric"]: row[column] for row in experiment.rows("summary")}


def test_one_decision_weighs_both_sides(built):
    built("sound").assert_finds(MORE_POSTS, 0.04, metric="posts")
    assert by_metric(built("sound"), "per") == {"value": "session", "posts": "creator", "active_days": "creator"}
    assert by_metric(built("sound"), "standing") == {"value": "safe", "posts": "better", "active_days": None}
    assert built("sound").decision == "launch"
    assert "per session, over all sessions, but per creator for posts." in built("sound").decided["reason"]

    assert by_metric(built("costly"), "standing") == {"value": "breached", "posts": "better", "active_days": None}
    assert (built("costly").decision, built("costly_for_posts").decision) == ("do not launch", "launch")


def test_every_enrolled_creator_counts_and_naive_has_no_figures(built):
    row, activity = built("sound").summary(metric="posts"), POSTING.activity
    assert row["creators"] == row["arm_creators"] + row["control_creators"] == CREATORS
    [result] = built("sound").rows("results", metric="posts")
    assert result["session_mean"] == pytest.approx(activity["posts"][activity["day"] >= day(0)].sum() / CREATORS)
    assert row["launch_lift"] == row["lift"]
    assert {row[column] for column in ("naive_lift", "interference", "direct_lift")} == {None}


def test_history_removes_most_of_the_variance(built):
    """A week's posts vary by 49 for the creators' rates, and by 7 for chance. Their history explains 77% of that."""
    built("no_history").assert_finds(MORE_POSTS, 0.07, metric="posts")
    [result] = built("sound").rows("results", metric="posts")
    assert result["history_variance_removed"] == pytest.approx((49 / 56) ** 2, abs=0.05)


def test_a_creator_counts_from_their_first_whole_day(built):
    built("staggered").assert_finds(MORE_POSTS, 0.04, metric="posts")
    assert built("staggered").summary(metric="posts")["control_mean"] == pytest.approx((7 + 3) / 2, rel=0.1)


def test_a_look_can_stop_for_a_creator_metric(built):
    assert built("early").decision == "launch"
    assert built("early").decided["decided_on"] < on("early", DAYS - 1)


def test_creator_segments_have_the_launch_lift_and_session_segments_no_rows(built):
    tiers = {row["segment_value"]: row for row in built("sound").rows("segments", metric="posts")}
    assert tiers.keys() == {"big", "small"}
    for tier in ("big", "small"):
        assert 0.1 < tiers[tier]["launch_lift_lower"] < MORE_POSTS < tiers[tier]["launch_lift_upper"]


def test_a_choice_of_sessions_or_of_a_fit_leaves_the_creators_alone(built):
    chosen, plain = built("one_country").summary(metric="posts"), built("sound").summary(metric="posts")
    assert (chosen["lift"], chosen["lift_upper"]) == pytest.approx((plain["lift"], plain["lift_upper"]))


def test_posts_that_spoil_the_viewers_metrics_are_still_counted(built):
    assert "exposure_mismatch" in built("bonus").failed
    assert by_metric(built("bonus"), "verdict") == {
        "value": "do not trust",
        "posts": "increase",
        "active_days": "increase",
    }
    assert built("bonus").summary(metric="posts")["warnings"] is None
    built("bonus").assert_finds(MORE_POSTS, 0.04, metric="posts")
    assert (built("bonus").decision, built("bonus_for_posts").decision) == ("do not trust", "launch")


def test_a_launch_on_creator_metrics_alone_says_when_the_viewers_side_is_unknown(built):
    assert "viewers could not be judged (exposure_mismatch)" in built("bonus_for_posts").decided["reason"]
    assert "could not be judged" not in built("costly_for_posts").decided["reason"]


def test_a_flaw_of_the_assignments_spoils_both_sides(built):
    assert set(by_metric(built("wrong_shares"), "verdict").values()) == {"do not trust"}
    assert "sample_ratio_mismatch" in built("wrong_shares").summary(metric="posts")["reason"]


@pytest.mark.parametrize(
    ("name", "check", "metrics", "decision"),
    [
        ("nan", "non_finite_rewards", {"posts"}, "do not trust"),
        ("nan_for_viewers", "non_finite_rewards", {"posts"}, "launch"),
        ("null", "null_rewards", {"posts"}, "launch"),
        ("other_ids", "few_creators_found", {"posts", "active_days"}, "do not trust"),
        ("lost_day", "missing_activity", {"posts", "active_days"}, "launch"),
        ("lost_days", "missing_activity", {"posts", "active_days"}, "do not trust"),
        ("late", "missing_activity", {"posts", "active_days"}, "keep running"),
    ],
)
def test_a_flaw_of_the_activity_reaches_only_its_own_metrics(built, name, check, metrics, decision):
    failed = built(name).rows("data_quality", failed=True)
    assert {(row["check_name"], row["metric"]) for row in failed} == {(check, metric) for metric in metrics}
    assert {metric for metric, warnings in by_metric(built(name), "warnings").items() if warnings} == metrics
    assert built(name).decision == decision


def test_a_lost_day_is_named_and_counts_as_if_it_were_skipped(built):
    assert f": {on('lost_day', 2)}." in built("lost_day").failed["missing_activity"]["message"]
    assert f"{on('lost_days', 1)}, {on('lost_days', 2)}" in built("lost_days").decided["reason"]
    lost, skipped = (built(name).summary(metric="posts") for name in ("lost_day", "lost_day_skipped"))
    assert lost["lift"] == pytest.approx(skipped["lift"])


def test_days_that_have_not_arrived_keep_the_experiment_running_and_open(built):
    assert "have not arrived" in built("late").decided["reason"]
    look = built("late_sequential").summary(metric="value")
    assert (look["last_day"], look["look_alpha"]) == (on("late", 4), pytest.approx(0.05 / 30))
    for name in ("late", "late_sequential"):
        assert (built(name).decision, built(name).rows("archive")) == ("keep running", [])
        assert built(name).rows("experiments")[0]["status"] != "closed"
    assert built("late_for_viewers").decision == "launch"


@pytest.mark.parametrize("name", ["sound", "bonus_for_posts"])
def test_the_archive_keeps_the_creators_rows(built, name):
    [archived], row = built(name).rows("archive", metric="posts"), built(name).summary(metric="posts")
    assert (archived["per"], archived["standing"], archived["decision"]) == ("creator", "better", "launch")
    assert archived["lift"] == row["lift"]


@pytest.mark.parametrize("name", ["sound", "no_history", "early", "staggered", "costly", "lost_day_skipped"])
def test_a_sound_experiment_fails_no_check(built, name):
    assert built(name).failed == {}


def test_a_table_of_metrics_daily_runs_and_the_exact_test_agree_with_the_reference(load_case):
    """There are too many creators to redraw one by one. The first run's log and activity end on different days."""
    trial = POSTING.with_design(sequential=True, metrics=["value", "posts"], goals=POSTS)
    case = posting_case(posts=trial).with_settings(incremental=True, lookback_days=2, exact_test=True, redraws=999)
    first = replace(posting_case(posts=without_days(trial, 3, 4, 5, 6)), impressions=log_between(case, day(0), day(4)))
    warehouse = load_case(first)
    load_definitions(warehouse, case.settings["spillover_experiments"])
    warehouse.build(case.with_settings(experiments=None, today=day(4)).settings)
    assert {row["last_day"] for row in warehouse.table("summary")} == {day(2)}

    case.load_into(warehouse)
    warehouse.build(case.with_settings(experiments=None).settings)
    assert_matches_reference(warehouse.table, case)


def four_creators(**design):
    """Over two days they post 6, 2, 4 and nothing. Nobody sees the last two."""
    log = {"viewer_id": ["v", "w"], "creator_id": ["a", "b"], "viewed_at": [datetime(2026, 3, 3), datetime(2026, 3, 4)]}
    listed = {"experiment": ["e"] * 4, "creator_id": list("abcd"), "arm": ["hd", "control", "hd", "control"]}
    rows = [("a", 2, 1), ("a", 2, 2), ("a", 3, 3), ("b", 3, 2), ("c", 2, 4), ("stranger", 2, 50)]
    rows += [("d", number, 9) for number in (0, 1, 4)]
    creators, numbers, posts = map(list, zip(*rows, strict=True))
    activity = {"creator_id": creators, "day": list(map(day, numbers)), "posts": posts}
    return Case(log, listed, {}, activity=activity).with_settings(
        metrics={"views": 1},
        creator_metrics={"posts": "posts"},
        experiments={"e": {"arms": HALVES, "start": day(2), "end": day(3)} | design},
    )


def test_a_creator_without_rows_counts_as_0_and_other_days_are_not_read(load_case):
    case = four_creators()
    warehouse = load_case(case)
    folder = warehouse.folder / "activity"
    warehouse.query(f"copy (select *, day as part from activity) to '{folder}' (format parquet, partition_by part)")
    files = with_unreadable_days(folder, "part", map(day, (0, 1, 4)))
    with pytest.raises(duckdb.Error):
        warehouse.query(f"select sum(posts) from {files}")

    warehouse.build(case.with_settings(creator_activity=files).settings)
    experiment = BuiltExperiment(warehouse.table, "e")
    outcomes = {row["creator_id"]: row["adjusted_reward_to_go"] for row in experiment.rows("creators", metric="posts")}
    assert outcomes == pytest.approx({"a": 6 - 3, "b": 2 - 3, "c": 4 - 3, "d": 0 - 3})
    row = experiment.summary(metric="posts")
    assert (row["estimate"], row["control_mean"], row["lift"]) == pytest.approx((5 - 1, 1, 4))


@pytest.mark.parametrize(
    ("design", "settings", "message"),
    [
        ({"swap_every_days": 1}, {}, "cannot have the creator metric `posts`, because it has swap_every_days"),
        ({"default_arm": "control"}, {}, "because it has default_arm"),
        ({"unit": "impression", "logged_arm": "arm"}, {}, "because it has unit: impression"),
        ({}, {"creator_metrics": {"Views": 1}}, "creator_metrics.Views` is also the name of a metric of the log"),
        ({}, {"creator_metrics": {"posts": "sum(posts)"}}, "uses the aggregate sum()"),
        ({}, {"creator_metrics": None}, "`spillover_creator_metrics` is missing"),
        ({}, {"creator_activity": None}, "spillover_creator_activity"),
        ({}, {"activity_columns": {"date": "day"}}, "spillover_activity_columns"),
    ],
)
def test_settings_that_cannot_work_are_refused(warehouse, design, settings, message):
    case = four_creators(**design).with_settings(**{"creator_activity": "activity"} | settings)
    with pytest.raises(RuntimeError) as refusal:
        warehouse.build(case.settings, up_to="stg_spillover__definitions")
    assert message in str(refusal.value)


def test_a_day_that_is_text_is_refused(load_case):
    case = four_creators().with_settings(activity_columns={"day": "cast(day as text)"})
    with pytest.raises(RuntimeError, match=r"`spillover_activity_columns.day` has the type .* a timestamp or a date"):
        load_case(case).build(case.settings, up_to="int_spillover__activity_days")
