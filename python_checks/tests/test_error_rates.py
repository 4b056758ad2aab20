"""A/A simulation of everything with an error rate, through the reference, to which other tests tie the SQL."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from python_checks.reference.comparisons import comparisons
from python_checks.reference.contrast import Contrast
from python_checks.reference.credit import credit_rewards
from python_checks.reference.enrolment import enrol_creators
from python_checks.reference.estimators import contributions, estimate_by_viewer, point_estimate
from python_checks.reference.hashing import redrawn_arms
from python_checks.reference.inference import band_multiplier, critical_value, exact_p_value, holm, mismatch_p_value
from python_checks.reference.log import Log
from python_checks.reference.redraws import Redraws
from python_checks.reference.samples import Samples
from python_checks.reference.scores import score_plainly
from python_checks.reference.settings import LINEAR_ESTIMATORS, Settings
from python_checks.reference.timeline import Timeline

ALPHA, RUNS, REDRAWS, CREATORS = 0.05, 4000, 3999, 800
SHARES = np.array([0.5, 0.3, 0.2])
CONTROL, HD, _ = np.eye(3)


def slack(*draws, rate=ALPHA):
    """Four Monte-Carlo errors of a rate that rests on these numbers of draws."""
    return 4 * np.sqrt(rate * (1 - rate) * sum(1 / count for count in draws))


def rejections(z_scores):
    return np.mean(np.abs(z_scores) > critical_value(ALPHA))


def draw_arms(seed, shape, shares=SHARES):
    return np.random.default_rng(seed).choice(len(shares), size=shape, p=shares)


def experiment_on(popularity, shares=SHARES, **more_settings):
    """Six days in which creators differ in how long they are watched, and viewers in how long they watch."""
    rng, sessions = np.random.default_rng(0), 3000
    viewer = np.repeat(np.arange(sessions), rng.integers(1, 8, size=sessions))
    creator = rng.choice(len(popularity), size=len(viewer), p=popularity / popularity.sum())
    log = {
        "viewer_id": viewer,
        "creator_id": creator,
        "viewed_at": np.datetime64("2026-03-01") + (viewer % 6 * 86400 + np.arange(len(viewer))).astype("m8[s]"),
        "watch_time": rng.exponential((1 + creator % 3) * (1 + viewer % 5)),
        "likes": rng.random(len(viewer)) < 0.1 * (1 + creator % 4),
    }
    design = {
        "arms": dict(zip(["control", "hd", "uhd"], shares, strict=True)),
        "start": "2026-03-03",
        "history_days": 2,
    }
    settings = Settings(
        {
            "spillover_metrics": {"watch_time": "watch_time", "likes": "likes", "views": 1},
            "spillover_ratio_metrics": {"likes_per_view": {"numerator": "likes", "denominator": "views"}},
            "spillover_experiments": {"aa": design},
            **more_settings,
        }
    )
    parsed, [experiment] = Log(log, settings), settings.experiments
    return Samples(parsed, enrol_creators(parsed, None, experiment, settings), experiment, settings)


@pytest.fixture(scope="module")
def samples():
    return experiment_on(np.arange(20, CREATORS + 20) ** -0.5)


@pytest.fixture(scope="module")
def arms():
    """The assignments of the A/A runs. They come from NumPy, so they also put the hashed redraws to the test."""
    return draw_arms(1, (RUNS, CREATORS))


def hashed_arms(samples):
    return redrawn_arms(0, "aa", samples.enrolment.creator_ids, samples.enrolment.shares, REDRAWS)


def one(samples, sample=None, metric="watch_time"):
    return next(found for found in comparisons(samples, sample or samples.whole) if found.metric == metric)


def z_scores(comparison, estimator, arms):
    return comparison.redrawn_estimates(estimator, arms) / comparison.estimate(estimator).std_error


@pytest.mark.parametrize("metric", ["watch_time", "likes_per_view"])
@pytest.mark.parametrize("estimator", LINEAR_ESTIMATORS)
def test_the_normal_test_with_history(samples, arms, estimator, metric):
    z = z_scores(one(samples, metric=metric), estimator, arms)
    assert rejections(z) == pytest.approx(ALPHA, abs=slack(RUNS))


def test_segments(samples, arms):
    of_sessions = one(samples, samples.select(samples.analysed & (samples.log.viewer % 2 == 0)))
    whole = one(samples)
    of_creators = replace(whole, contrast=whole.contrast.among(np.arange(CREATORS) % 2 == 0))
    for segment in (of_sessions, of_creators):
        assert rejections(z_scores(segment, "dq_dr", arms)) == pytest.approx(ALPHA, abs=slack(RUNS))


def test_the_interference(samples, arms):
    whole = one(samples)
    differences = whole.redrawn_estimates("naive", arms) - whole.redrawn_estimates("dq_dr", arms)
    assert rejections(differences / whole.interference().std_error) == pytest.approx(ALPHA, abs=slack(RUNS))


def test_the_pair_variance_from_probes(samples, arms):
    whole, runs = one(samples), 1000
    estimates = [
        point_estimate("dq_taylor_dr", whole.scores, Contrast(arm, SHARES, HD, CONTROL)) for arm in arms[:runs]
    ]
    std_error = whole.estimate("dq_taylor_dr").std_error
    assert rejections(np.array(estimates) / std_error) == pytest.approx(ALPHA, abs=slack(runs))


def test_the_exact_test_holds_where_the_normal_one_does_not():
    shares, alpha = np.array([0.98, 0.01, 0.01]), 0.01
    skewed = experiment_on(1 / np.arange(3, CREATORS + 3), shares)
    whole, arms = one(skewed), draw_arms(2, (RUNS, CREATORS), shares)
    redrawn = whole.redrawn_estimates("dq", hashed_arms(skewed))
    exact = np.array([exact_p_value(estimate, redrawn) for estimate in whole.redrawn_estimates("dq", arms)])
    assert np.mean(exact <= alpha) == pytest.approx(alpha, abs=slack(RUNS, REDRAWS, rate=alpha))
    assert np.mean(np.abs(z_scores(whole, "dq", arms)) > critical_value(alpha)) > alpha + slack(RUNS, rate=alpha)


def test_the_band_holds_over_all_days_where_intervals_do_not(samples, arms):
    days = [one(samples, sample) for sample in samples.cumulative_days().values()]
    redrawn, observed = (
        np.abs([z_scores(day, "dq_dr", draws) for day in days]).max(axis=0) for draws in (hashed_arms(samples), arms)
    )
    assert np.mean(observed > band_multiplier(redrawn, ALPHA)) == pytest.approx(ALPHA, abs=slack(RUNS, REDRAWS))
    assert rejections(observed) > ALPHA + slack(RUNS)


def test_up_to_a_thousand_creators_nobody_is_pooled():
    samples = experiment_on(np.ones(CREATORS), spillover_redraws=REDRAWS)
    full = one(samples).redrawn_estimates("dq_dr", hashed_arms(samples))
    assert Redraws(samples).estimates(one(samples), "dq_dr") == pytest.approx(full)


@pytest.mark.parametrize("shares", [SHARES, np.array([0.98, 0.01, 0.01])], ids=["even", "uneven"])
def test_pooled_redraws_give_a_test_and_a_band_that_hold(shares):
    samples = experiment_on(np.arange(1, 6001) ** -0.5, shares, spillover_redraws=REDRAWS, spillover_by_day=True)
    days, redraws = [one(samples, sample) for sample in samples.cumulative_days().values()], Redraws(samples)
    assert days[-1].exposed.sum() > 3000
    arms = draw_arms(6, (RUNS, len(samples.enrolment.arm)), shares)
    observed = np.abs([z_scores(day, "dq_dr", arms) for day in days])
    pooled = np.abs([redraws.estimates(day, "dq_dr") / day.estimate("dq_dr").std_error for day in days])
    for runs, draws in ((observed[-1], pooled[-1]), (observed.max(axis=0), pooled.max(axis=0))):
        assert np.mean(runs > band_multiplier(draws, ALPHA)) == pytest.approx(ALPHA, abs=slack(RUNS, REDRAWS))


def test_holm_holds_over_all_metrics_and_arms_where_single_tests_do_not(samples, arms):
    family = np.array([z_scores(member, "dq_dr", arms) for member in comparisons(samples, samples.whole)])
    p_values = 2 * stats.norm.sf(np.abs(family.T))
    assert ALPHA / 2 < np.mean([min(holm(list(run))) <= ALPHA for run in p_values]) < ALPHA + slack(RUNS)
    assert np.mean(p_values.min(axis=1) <= ALPHA) > 3 * ALPHA


def test_errors_clustered_by_viewer():
    """Treatment raises some viewers' rewards and lowers others', so one viewer's sessions move together."""
    rng, runs, viewers, sessions, views = np.random.default_rng(3), 1000, 200, 4, 3
    rows = np.arange(viewers * sessions * views)
    viewer, timeline = rows // (sessions * views), Timeline(rows // views, rows, len(rows))
    z = {estimator: [] for estimator in ("naive", "dq_dr", "dq_taylor2", "ope_dr")}
    for _ in range(runs):
        treated = rng.integers(2, size=len(rows))
        reward = rng.exponential(size=len(rows)) + treated * rng.normal(0, 2, size=viewers)[viewer]
        scores = score_plainly(credit_rewards(timeline, reward))
        contrast = Contrast(treated, np.array([0.5, 0.5]), np.array([0, 1]), np.array([1, 0]))
        for estimator, z_so_far in z.items():
            by_row = contributions(estimator, scores, contrast)
            estimate = estimate_by_viewer(by_row, scores.count, viewer, viewer[timeline.starts])
            z_so_far.append(estimate.value / estimate.std_error)
    assert [rejections(values) for values in z.values()] == pytest.approx([ALPHA] * len(z), abs=slack(runs))


@pytest.mark.parametrize("concentration", [5, 1e9], ids=["strata", "common shares"])
def test_the_mismatch_of_creators(concentration):
    rng, runs = np.random.default_rng(4), 2000
    shares = rng.dirichlet(concentration * SHARES, size=CREATORS)
    drawn = (rng.random((runs, CREATORS, 1)) > shares.cumsum(axis=1)[:, :-1]).sum(axis=2)
    p_values = np.array([mismatch_p_value(arm, shares, np.ones(CREATORS)) for arm in drawn])
    assert np.mean(p_values < ALPHA) == pytest.approx(ALPHA, abs=slack(runs))


@pytest.mark.parametrize(("exponent", "shares"), [(0.3, SHARES), (0.8, SHARES), (0.8, np.array([0.99, 0.01]))])
def test_the_mismatch_of_exposures_raises_no_more_alarms_than_it_may(exponent, shares):
    exposures, by_creator = np.ceil(1000 * np.arange(1, CREATORS + 1) ** -exponent), np.tile(shares, (CREATORS, 1))
    drawn = draw_arms(5, (RUNS, CREATORS), shares)
    p_values = np.array([mismatch_p_value(arm, by_creator, exposures, robust=True) for arm in drawn])
    for level in (ALPHA, 0.001):
        assert np.mean(p_values < level) < level + slack(RUNS, rate=level)
