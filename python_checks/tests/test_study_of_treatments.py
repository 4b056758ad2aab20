"""The study's tables on openings, posts and the planted effect: their short cuts, their truths and their claims."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from python_checks.cases import Case
from python_checks.expected.compare import where
from python_checks.reference.arrays import changes
from python_checks.reference.credit import credit_rewards
from python_checks.reference.inference import critical_value
from python_checks.reference.timeline import Timeline
from python_checks.study.practice import openings, planted, posting
from python_checks.study.practice.analysis import HALF, Analysis, two_arms
from spillover.simulator import Schedule, World, simulate
from spillover.simulator.posting import RATE_SPREAD

UNEVEN = {"control": 0.8, "hd": 0.2}
Z = critical_value(0.05)


def as_case(log, rows=slice(None), history_days=None, **changed_columns):
    views = {"viewer_id": log.viewer, "creator_id": log.creator, "viewed_at": log.viewed_at, "w": log.watch_time}
    views = {name: column[rows] for name, column in views.items()} | changed_columns
    creators = len(log.arm_index)
    arms = {"experiment": ["e"] * creators, "creator_id": np.arange(creators), "arm": log.creator_arm}
    experiment = {"arms": UNEVEN, "start": "2026-03-01", "end": "2026-03-03", "history_days": history_days}
    return Case(views, arms, {}).with_settings(metrics={"w": "w"}, experiments={"e": experiment})


def value_and_std_error(row, name):
    return row[name], (row[f"{name}_upper"] - row[name]) / Z


def test_the_checks_p_values_are_those_of_the_sql(run_case):
    log = simulate(World(200, 40, 0.0, notifications=0.3), UNEVEN, 0, days=3)
    checks = run_case(as_case(log)).table("data_quality")
    observed = [where(checks, check_name=name.strip("`"))[0]["observed"] for name in openings.CHECKS]
    z = openings.mismatch_z(openings.tested_counts(openings.timeline_of(log)), log.arm_index == 1, 0.2)
    assert 2 * stats.norm.sf(np.abs(z)) == pytest.approx(observed, rel=1e-4)


def test_only_openings_find_notifications():
    log = simulate(openings.TREATMENTS["many notifications"], HALF, 0, days=openings.DAYS)
    counts = openings.tested_counts(openings.timeline_of(log))
    assert openings.is_mismatch(counts, log.arm_index == 1, 0.5).tolist() == [False, True]
    lift = Analysis(log).lift()
    assert lift.value + 4 * lift.std_error < 15


@pytest.mark.parametrize("history_days", [None, 2])
def test_the_lift_of_posts_is_that_of_the_sql(run_case, history_days):
    log = simulate(World(30, 60, 0.0, posting=0.3), UNEVEN, 0, days=Schedule(3, history_days=2))
    case = as_case(log, history_days=history_days).with_settings(creator_metrics={"posts": "posts"})
    activity = log.activity.columns()
    activity["day"] = activity["day"].astype("datetime64[D]").tolist()
    [row] = where(run_case(replace(case, activity=activity)).table("summary"), metric="posts")
    history, posts = log.activity.posts[:2].sum(axis=0), log.activity.posts[2:].sum(axis=0)
    lift = posting.lift_of_posts(posts, history if history_days else None, two_arms(log.arm_index == 1, 0.2))
    assert (lift.value, lift.std_error) == pytest.approx(value_and_std_error(row, "lift"), rel=1e-6)


@pytest.mark.parametrize("share", posting.SHARES)
def test_intervals_on_skewed_posts_cover_at_least_93_percent_and_history_narrows_them(share):
    plain, with_history = posting.measure_lifts(RATE_SPREAD, share, 0.3, seeds=60)
    for values, std_errors, _ in (plain, with_history):
        assert np.mean(np.abs(values - 0.3) <= Z * std_errors) >= 0.93
    assert with_history[1].mean() < 0.6 * plain[1].mean()


def test_the_planted_truth_is_the_mean_of_treating_everyone():
    # Many copies of one session of four views, of which the middle two have the same time.
    session, place = np.divmod(np.arange(80_000), 4)
    recorded = credit_rewards(Timeline(session, place, 4, place != 2), np.array([1.0, 2, 3, 4])[place])
    by_hand = 1.1 * (1 + 0.7 * (2 + 3) + 0.7**3 * 4) / 10 - 1
    assert planted.true_lift(recorded) == pytest.approx(by_hand)
    treated, untreated = (
        planted.plant(recorded, np.full(4, arm), np.random.default_rng(0))[1] for arm in (True, False)
    )
    assert untreated.mean == 10
    assert treated.mean / 10 - 1 == pytest.approx(by_hand, abs=0.01)


def test_the_lifts_of_a_planted_log_are_those_of_the_sql(run_case):
    log = simulate(World(150, 30, 0.0), UNEVEN, 0, days=Schedule(3, history_days=2))
    viewed_at = log.viewed_at.astype("datetime64[m]").astype("datetime64[us]")
    # Rounding makes ties, and views of one creator in one minute would be duplicates.
    rows = np.sort(np.unique(np.c_[log.session, viewed_at.astype(int), log.creator], axis=0, return_index=True)[1])
    is_history = Analysis(log).day[rows] < 0
    before, during = rows[is_history], rows[~is_history]
    history, recorded = (
        credit_rewards(Timeline(log.session[at], log.creator[at], 30, changes(viewed_at[at])), log.watch_time[at])
        for at in (before, during)
    )
    kept, credit = planted.plant(recorded, log.arm_index == 1, np.random.default_rng(0))
    assert 0 < kept.mean() < 1

    rows = np.append(before, during[kept])
    case = as_case(log, rows, 2, viewed_at=viewed_at[rows], w=np.append(history.reward, credit.reward))
    [row] = run_case(case).table("summary")
    lifts = planted.direct_lift_and_lift(credit, planted.history_levels(history), two_arms(log.arm_index == 1, 0.2))
    expected = [value_and_std_error(row, name) for name in ("direct_lift", "lift")]
    assert np.array(list(lifts)) / 100 == pytest.approx(np.array(expected), rel=1e-6)
