import numpy as np
import pytest

from spillover.simulator import World, simulate, true_effect

HALF = {"control": 0.5, "treatment": 0.5}


def literal_session_total(rng, tau):
    """The model as it is described, one view at a time."""
    taste, state, total = rng.random(5), 0.0, 0.0
    while True:
        minutes = rng.exponential(0.4 * taste @ rng.random(5)) * (1 + tau)
        total += minutes
        state += minutes * (1 + 0.4 * tau)
        if rng.random() < np.exp(state) / (np.exp(10) + np.exp(state)):
            return total


def test_a_seed_fixes_the_log():
    first, again, other = (simulate(World(200, 50, 0.1), HALF, seed) for seed in (1, 1, 2))
    for column in ("viewer", "creator", "step", "watch_time", "viewed_at", "arm_index"):
        assert np.array_equal(getattr(first, column), getattr(again, column))
        assert not np.array_equal(getattr(first, column), getattr(other, column))


@pytest.mark.parametrize("tau", [-0.3, 0.5])
def test_treated_sessions_match_a_literal_loop(tau):
    rng = np.random.default_rng(0)
    literal = np.array([literal_session_total(rng, tau) for _ in range(1500)])
    truth = true_effect(World(1, 10, tau), sessions=30_000)
    assert truth.control_mean + truth.effect == pytest.approx(literal.mean(), abs=4 * literal.std() / np.sqrt(1500))


def test_the_effect_is_the_one_in_the_papers_table():
    truth = true_effect(World(1, 10, 0.1), sessions=100_000)
    assert truth.std_error < 0.05 * abs(truth.effect)
    assert truth.effect == pytest.approx(-0.0189 * truth.control_mean, abs=4 * truth.std_error)


def test_no_treatment_has_exactly_no_effect():
    truth = true_effect(World(1, 10, 0.0, skewed=True), sessions=1000)
    assert (truth.effect, truth.std_error) == (0, 0)


def test_the_gap_rule_recovers_the_sessions():
    log = simulate(World(2000, 50, 60.0), HALF, 0, days=3)
    assert log.watch_time.max() > 30
    pauses = np.diff(log.viewed_at)[log.step[1:] > 0]
    assert np.timedelta64(0) < pauses.min() <= pauses.max() < np.timedelta64(30, "m")
    assert log.viewed_at.dtype == "datetime64[us]"
    assert np.array_equal(log.viewer[log.step == 0], np.arange(2000))
    start_days = np.unique(log.viewed_at[log.step == 0].astype("datetime64[D]"))
    assert start_days.astype(str).tolist() == ["2026-03-01", "2026-03-02", "2026-03-03"]


def test_each_arm_has_its_own_tau():
    arms = {"hd": 0.3, "control": 0.4, "uhd": 0.3}
    log = simulate(World(500, 50, 0.1), arms, 0, taus={"uhd": 0.5})
    untreated = simulate(World(500, 50, 0.0), arms, 0)
    stretch = log.watch_time[log.step == 0] / untreated.watch_time[untreated.step == 0]
    expected = [{"control": 1, "hd": 1.1, "uhd": 1.5}[arm] for arm in log.creator_arm[log.creator[log.step == 0]]]
    assert stretch == pytest.approx(expected)


def test_true_shares_override_the_stated_ones():
    log = simulate(World(1, 20_000, 0.1), HALF, 0, true_shares={"treatment": 0.8, "control": 0.2})
    assert np.mean(log.creator_arm == "treatment") == pytest.approx(0.8, abs=0.012)


def test_skewed_popularity_falls_with_rank():
    views = np.bincount(simulate(World(5000, 100, 0.0, skewed=True), HALF, 0).creator)
    assert views[0] / views[9] == pytest.approx(10**0.8, rel=0.1)


@pytest.mark.parametrize(
    ("arms", "options", "message"),
    [
        ({"control": 0.5, "hd": 0.4}, {}, "add up to 1"),
        ({"a": 0.5, "b": 0.5}, {}, "control arm"),
        (HALF, {"taus": {"hd": 0.1}}, "taus"),
        (HALF, {"taus": {"treatment": -1}}, "above -1"),
        (HALF, {"days": 0}, "days"),
    ],
)
def test_bad_arguments_are_named(arms, options, message):
    with pytest.raises(ValueError, match=message):
        simulate(World(10, 10, 0.1), arms, 0, **options)
