"""A table of posts as it really comes: with times, resent rows and spammers. Each lift follows by arithmetic."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest
import yaml

from python_checks.cases.trials import HALVES, Trial, day, one_after_another
from python_checks.expected.compare import assert_matches_reference
from python_checks.expected.experiment import BuiltExperiment
from python_checks.running.direct import parse_directly
from python_checks.running.harness import PACKAGE_ROOT

CREATOR, DAYS = np.arange(40), 3
IS_TREATED, IS_BIG = CREATOR % 2 == 1, CREATOR // 2 % 2 == 1
HOUR = np.timedelta64(1, "h")
MIDNIGHT_IN_TOKYO = np.datetime64(day(0), "us") - 9 * HOUR
# By creator and day. Both arms have ten creators with one post a day, and ten with two.
USUAL = np.repeat(1 + IS_BIG, DAYS).reshape(-1, DAYS)


def trial(number, posts, treated_hour=12):
    creator, on = (index.repeat(posts.ravel()) for index in np.indices(posts.shape).reshape(2, -1))
    activity = {
        "post_id": 10**6 * number + np.arange(len(creator)),
        "creator_id": creator,
        "posted_at": MIDNIGHT_IN_TOKYO + (24 * on + np.where(IS_TREATED[creator], treated_hour, 12)) * HOUR,
    }
    seen, seen_on = np.indices(USUAL.shape).reshape(2, -1)
    log = {
        "viewer_id": np.arange(len(seen)),
        "creator_id": seen,
        "viewed_at": MIDNIGHT_IN_TOKYO + (24 * seen_on + 20) * HOUR,
        "watch_time": 1.0 + seen // 2,
    }
    listed = {
        "creator_id": CREATOR,
        "arm": np.where(IS_TREATED, "hd", "control"),
        "tier": np.where(IS_BIG, "big", "small"),
    }
    return Trial(log, listed, {"arms": HALVES, "start": day(0), "end": day(DAYS - 1)}, activity)


def resent(sent):
    """The treated creators' posts of the first day come twice."""
    again = IS_TREATED[sent.activity["creator_id"]] & (sent.activity["posted_at"] < MIDNIGHT_IN_TOKYO + 24 * HOUR)
    return replace(sent, activity={name: np.append(values, values[again]) for name, values in sent.activity.items()})


def in_two_tiers(listed_once):
    """Five small creators are listed as big too."""
    again = {name: values[~IS_BIG][:5] for name, values in listed_once.listed.items()} | {"tier": np.full(5, "big")}
    return listed_once.with_listed(**{name: np.append(listed_once.listed[name], again[name]) for name in again})


def thin_after_history(whole):
    """The first day becomes the history, and only two creators' posts of the later days are loaded."""
    is_loaded = (whole.activity["posted_at"] < MIDNIGHT_IN_TOKYO + 24 * HOUR) | (whole.activity["creator_id"] < 2)
    loaded = {name: values[is_loaded] for name, values in whole.activity.items()}
    return replace(whole, activity=loaded).with_design(start=day(1), history_days=1)


SPAM = USUAL.copy()
SPAM[2, 1] = 5000
TRIALS = {
    # At 01:00 in Tokyo, it is still the day before in UTC.
    "at_night": trial(0, USUAL, treated_hour=1),
    "resent": resent(trial(1, USUAL)),
    "spammer": trial(2, SPAM),
    "bursts": trial(3, np.where(IS_TREATED[:, None], [[5, 5, 0]], 2)),
    "two_tiers": in_two_tiers(trial(4, USUAL)),
    "thin": thin_after_history(trial(5, USUAL)),
}
CASE = one_after_another(TRIALS).with_settings(
    timezone="Asia/Tokyo",
    estimators=["dq_dr"],
    activity_columns={"day": "posted_at", "row_id": "post_id"},
    creator_segments={"tier": "tier"},
    creator_metrics={"posts": 1, "capped": {"value": 1, "daily_cap": 2}, "active_days": {"value": 1, "daily_cap": 1}},
)


@pytest.fixture(scope="module")
def tables(run_case):
    return cache(run_case(CASE).table)


@pytest.fixture(scope="module")
def built(tables):
    return partial(BuiltExperiment, tables)


def failed_for(experiment, metric):
    return {row["check_name"]: row for row in experiment.rows("data_quality", metric=metric, failed=True)}


def test_a_time_belongs_to_its_day_in_the_projects_zone(built):
    assert built("at_night").summary(metric="posts")["lift"] == pytest.approx(0, abs=1e-12)
    assert failed_for(built("at_night"), "posts").keys() <= {"few_effective_creators"}


def test_resent_rows_are_merged_and_counted(built):
    assert built("resent").summary(metric="posts")["lift"] == pytest.approx(0, abs=1e-12)
    assert failed_for(built("resent"), "posts")["duplicates"]["message"].startswith("30 row(s) repeat a row_id")


def test_a_spammer_gets_a_cap_that_restores_the_lift(built):
    failed = failed_for(built("spammer"), "posts")
    assert "missing_activity" not in failed
    assert yaml.safe_load(failed["extreme_rewards"]["cure"].removeprefix("Set ")) == {
        "spillover_creator_metrics.posts": {"value": "1", "daily_cap": 2}
    }
    assert "extreme_rewards" not in failed_for(built("spammer"), "capped")
    assert built("spammer").summary(metric="capped")["lift"] == pytest.approx(0, abs=1e-12)


def test_a_cap_of_one_counts_active_days(built):
    assert built("bursts").summary(metric="posts")["lift"] == pytest.approx(10 / 6 - 1)
    assert built("bursts").summary(metric="active_days")["lift"] == pytest.approx(2 / 3 - 1)


def test_creators_with_two_values_of_a_segment_are_counted(built):
    assert (
        built("two_tiers")
        .failed["creators_in_two_segments"]["message"]
        .startswith("5 creator(s) have two values of tier")
    )
    assert "creators_in_two_segments" not in built("bursts").failed


def test_days_that_are_all_thin_are_held_against_the_history(built):
    assert failed_for(built("thin"), "posts")["missing_activity"]["observed"] == 2


def test_the_reference_agrees(tables):
    assert_matches_reference(tables, CASE)


@pytest.mark.parametrize("names", [["metrics"], ["activity"], ["metrics", "activity"]])
def test_null_switches_the_creator_metrics_off(warehouse, names):
    variables = warehouse.variables(CASE.settings) | {"spillover_creator_activity": "activity"}
    assert "stg_spillover__activity" in parse_directly(PACKAGE_ROOT, variables)
    nulls = {f"spillover_creator_{name}": None for name in names}
    assert "stg_spillover__activity" not in parse_directly(PACKAGE_ROOT, variables | nulls)


@pytest.mark.parametrize("cap", [0, -1, "many"])
def test_a_cap_must_be_above_zero(warehouse, cap):
    case = CASE.with_settings(creator_activity="activity", creator_metrics={"posts": {"value": 1, "daily_cap": cap}})
    with pytest.raises(RuntimeError, match=r"`spillover_creator_metrics.posts.daily_cap` is .* Give a number above 0"):
        warehouse.build(case.settings, up_to="stg_spillover__definitions")
