"""The lift's interval when the metric counts a rare event, and an arm is small or the effect large."""

import numpy as np

from python_checks.reference.arrays import Floats, Ints
from python_checks.reference.contrast import Contrast
from python_checks.reference.inference import critical_value
from python_checks.reference.lift import Lift
from python_checks.study.figures import mean
from python_checks.study.practice.analysis import ALPHA
from python_checks.study.practice.summary import Table, rate

CREATORS, MEDIAN_VIEWS, EVENTS_PER_VIEW = 3000, 100, 0.01
RUNS_PER_SEED = 20
# Shares and effects by arm. The second arm is compared with the first.
SETTINGS = (
    ((0.5, 0.5), (0, 0.03)),
    ((0.5, 0.5), (0, -0.8)),
    ((0.9, 0.1), (0, 0)),
    ((0.9, 0.1), (0, 0.3)),
    ((0.99, 0.01), (0, 0.3)),
    ((0.1, 0.9), (0, -0.6)),
    ((1 / 3, 1 / 3, 1 / 3), (0, 0.3, 3)),
)


def rare_harm(seeds: int) -> Table:
    yield ["Shares, control first", "Truth", "Mean `lift`", "Coverage if the arms varied alike", "Coverage"]
    for shares, effects in SETTINGS:
        values, *std_errors = np.array(lifts(shares, effects, seeds * RUNS_PER_SEED)).T
        covered = (rate(np.abs(values - effects[1]) <= critical_value(ALPHA) * errors) for errors in std_errors)
        third = f", the third at {100 * effects[-1]:+.0f}" if len(shares) > 2 else ""
        label = ", ".join(f"{100 * share:.0f}" for share in shares) + third
        yield [label, f"{100 * effects[1]:.0f}", mean(100 * values), *covered]


def lifts(shares: tuple[float, ...], effects: tuple[float, ...], runs: int) -> list[tuple[float, float, float]]:
    """Each run's lift, its standard error if the arms varied alike, and the one that the summary uses."""
    rng = np.random.default_rng(0)
    views = np.ceil(MEDIAN_VIEWS * rng.lognormal(size=CREATORS))
    expected = EVENTS_PER_VIEW * views * rng.gamma(2, 0.5, CREATORS)
    found = []
    for _ in range(runs):
        arm = rng.choice(len(shares), CREATORS, p=shares)
        lift = lift_of_counts(views, rng.poisson(expected * (1 + np.array(effects)[arm])), arm, np.array(shares))
        found.append((lift.value, lift.std_error_if_alike, lift.std_error))
    return found


def lift_of_counts(views: Floats, events: Ints, arm: Ints, shares: Floats) -> Lift:
    """Every view is a session, so the baseline is the mean rate."""
    control, treatment = np.eye(len(shares))[:2]
    overall = float(events.sum() / views.sum())
    return Lift(events - overall * views, Contrast(arm, shares, treatment, control), overall, int(views.sum()))
