"""A metric of the creators' own posts: whether its interval covers the truth, and what history saves."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from python_checks.reference.arrays import Floats
from python_checks.reference.contrast import Contrast
from python_checks.reference.inference import critical_value, effective_number
from python_checks.reference.lift import Lift
from python_checks.study.figures import mean
from python_checks.study.practice.analysis import ALPHA, two_arms
from python_checks.study.practice.summary import Table
from spillover.simulator.posting import RATE_SPREAD, draw_posts
from spillover.simulator.world import ARM_STREAM

CREATORS = 5000
DAYS = 14  # of the experiment, and as many of history
SPREADS = {"skewed": RATE_SPREAD, "extreme": 2.0}
SHARES, EFFECTS = (0.5, 0.1), (0.0, 0.3)
ASSIGNMENTS_PER_SEED = 20


def creator_posts(seeds: int) -> Table:
    figures = ["Bias", "Standard error", "Coverage", "Effective creators"]
    yield ["Posting", "Treated share", "Truth", "History", *figures]
    for (label, spread), share, effect in product(SPREADS.items(), SHARES, EFFECTS):
        for history, runs in zip(("no", "yes"), measure_lifts(spread, share, effect, seeds), strict=True):
            values, std_errors, effective = runs
            covered = np.abs(values - effect) <= critical_value(ALPHA) * std_errors
            # The assignments of a seed share their creators, so only the seeds are independent.
            bias, coverage = (mean(100 * by_run.mean(axis=0)) for by_run in (values - effect, covered))
            setting = label, f"{share:.0%}", f"{100 * effect:.0f}", history
            yield [*setting, bias, f"{100 * std_errors.mean():.2f}", coverage, round(np.median(effective))]


def measure_lifts(spread: float, share: float, effect: float, seeds: int) -> Floats:
    """Without and with history x (lift, standard error, effective creators) x assignments x seeds."""
    return np.stack([list(_assignments(spread, share, effect, seed)) for seed in range(seeds)]).transpose(2, 3, 1, 0)


def lift_of_posts(posts: Floats, history: Floats | None, contrast: Contrast) -> Lift:
    """All creators have the same days, so the fit is their mean, or a line through their history."""
    outcome = posts - posts.mean()
    if history is not None:
        past = history - history.mean()
        outcome -= past * (past @ outcome) / (past @ past)
    return Lift(outcome, contrast, float(posts.mean()), len(posts))


def _assignments(spread: float, share: float, effect: float, seed: int) -> Iterator[list[tuple[float, ...]]]:
    """A seed draws the creators, and what each would post in either arm."""
    factor = np.ones((2 * DAYS, CREATORS))
    history, untreated = draw_posts(factor, seed, spread).reshape(2, DAYS, CREATORS).sum(axis=1)
    factor[DAYS:] += effect
    treated = draw_posts(factor, seed, spread)[DAYS:].sum(axis=0) if effect else untreated
    for is_treated in np.random.default_rng([ARM_STREAM, seed]).random((ASSIGNMENTS_PER_SEED, CREATORS)) < share:
        posts, contrast = np.where(is_treated, treated, untreated), two_arms(is_treated, share)
        lifts = (lift_of_posts(posts, past, contrast) for past in (None, history))
        yield [(lift.value, lift.std_error, effective_number(lift.outcome**2) or 0) for lift in lifts]
