"""Rankers that react to the treatment: the error that they cause, and what levels and an allowance do about it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from python_checks.reference.arrays import Floats, Ints, sum_by
from python_checks.reference.baseline import fit_baseline, history_level
from python_checks.reference.credit import Credit
from python_checks.reference.inference import critical_value, unpredicted
from python_checks.reference.levels import viewer_levels
from python_checks.reference.lift import Lift
from python_checks.study.figures import Figure, mean
from python_checks.study.practice.analysis import ALPHA, HALF, Analysis, Percent, days_from_start, two_arms
from python_checks.study.practice.openings import CHECK_LEVEL
from python_checks.study.practice.summary import Table, rate
from spillover.simulator import Schedule, Simulation, World, simulate, true_effect_with_ranker

SCHEDULE = Schedule(days=14, history_days=14)
WORLD = World(sessions=10_000, creators=2000, tau=0.3, viewers=700, ranker="quality")
# The strengths give shifts near 3% and 10%.
WORLDS = {
    "does not react": replace(WORLD, reaction=0.0),
    "learns quality, weakly": replace(WORLD, reaction=0.22),
    "learns quality": replace(WORLD, reaction=0.7),
    "brings back favourites, weakly": replace(WORLD, ranker="favourites", reaction=0.11),
    "brings back favourites": replace(WORLD, ranker="favourites"),
    "favours the treated on Wi-Fi": replace(WORLD, ranker="context"),
    "learns quality; a bonus for posting": replace(WORLD, tau=0.0, posting=0.2, reaction=0.7),
}
LEVEL_DAYS, ALLOWANCE = 28, 0.25
TRUTH_SESSIONS_PER_SEED = 500


class Reading(NamedTuple):
    """One run, with creator history throughout. `with_feature` has the levels too."""

    shift: Percent
    plain: Percent
    with_levels: Percent
    with_feature: Percent


class Runs(NamedTuple):
    """Of one row, in %. Each array is (value, standard error) x runs."""

    truth: Figure
    shift: Floats
    plain: Floats | None
    with_levels: Floats

    def bias(self, lifts: Floats) -> Figure:
        average = mean(lifts[0])
        return Figure(average.value - self.truth.value, float(np.hypot(average.error, self.truth.error)))

    def coverage(self, lifts: Floats, allowance: float = 0.0) -> object:
        return rate(np.abs(lifts[0] - self.truth.value) <= half_width(lifts[1], self.shift[0], allowance))


def half_width(std_error: Floats, shift: Floats, allowance: float) -> Floats:
    return critical_value(ALPHA) * std_error + allowance * np.abs(shift)


def reacting_bias(seeds: int) -> Table:
    yield ["The ranker", "Shift", "Truth", "Bias without levels", "Bias with levels", "That over the shift"]
    for label, runs in _rows(seeds):
        shift, left = runs.shift[0].mean(), runs.bias(runs.with_levels)
        over_shift = Figure(left.value / shift, left.error / shift) if abs(shift) > 1 else ""
        yield [label, f"{shift:.1f}", runs.truth, "" if runs.plain is None else runs.bias(runs.plain), left, over_shift]


def reacting_coverage(seeds: int) -> Table:
    coverages = ["Coverage without levels", "With levels", "With the allowance too"]
    yield ["The ranker", "Found by `exposure_mismatch`", "Standard error with levels", *coverages]
    for label, runs in _rows(seeds):
        found = rate(np.abs(runs.shift[0]) > critical_value(CHECK_LEVEL) * runs.shift[1])
        plain = "" if runs.plain is None else runs.coverage(runs.plain)
        with_levels = (runs.coverage(runs.with_levels, allowance) for allowance in (0.0, ALLOWANCE))
        yield [label, found, f"{runs.with_levels[1].mean():.2f}", plain, *with_levels]


def _rows(seeds: int) -> Iterator[tuple[str, Runs]]:
    for label, world in WORLDS.items():
        truth, (shift, plain, with_levels, with_feature) = measure(world, seeds)
        yield label, Runs(truth, shift, plain, with_levels)
        if world.ranker != "quality":
            yield "the same, with a feature", Runs(truth, shift, None, with_feature)


@cache
def measure(world: World, seeds: int) -> tuple[Figure, Floats]:
    """The truth, and the fields of Reading x (value, standard error) x runs."""
    effect = true_effect_with_ranker(world, SCHEDULE, seeds * TRUTH_SESSIONS_PER_SEED)
    readings = [read_log(simulate(world, HALF, seed, days=SCHEDULE)) for seed in range(seeds)]
    truth = Figure(100 * effect.relative, 100 * effect.std_error / effect.control_mean)
    return truth, np.array(readings).transpose(1, 2, 0)


def curing_feature(log: Simulation, day: Ints) -> Floats:
    """Per row: Wi-Fi if it is logged, else how much longer than usual the viewer's sessions were on earlier days."""
    if log.on_wifi is not None:
        return log.on_wifi.astype(np.float64)
    day, viewers = day - day.min(), int(log.viewer.max()) + 1
    by_day = (
        sum_by(day * viewers + log.viewer, values, (day.max() + 1) * viewers).reshape(-1, viewers)
        for values in (log.watch_time, (log.step == 0).astype(np.float64))
    )
    minutes, sessions = (totals.cumsum(axis=0) - totals for totals in by_day)
    usual = minutes.sum(axis=1, keepdims=True) / np.maximum(sessions.sum(axis=1, keepdims=True), 1)
    excess: Floats = ((minutes - sessions * usual) / (sessions + 1))[day, log.viewer]
    return excess


def read_log(log: Simulation) -> Reading:
    analysis, row_day, ones = Analysis(log), days_from_start(log.viewed_at), np.ones(len(log.viewer))
    features = [
        viewer_levels(log.viewer, row_day, values, LEVEL_DAYS, log.viewer, analysis.day)
        for values in (log.watch_time, ones)
    ]
    features.append(curing_feature(log, analysis.day))
    during, before = (analysis.credit(rows, features, ones) for rows in (analysis.day >= 0, analysis.day < 0))
    contrast = two_arms(log.arm_index == 1, 0.5)

    def lift(used: int) -> Percent:
        past, now = (_with_first_features(credit, used) for credit in (before, during))
        now = now.with_history(history_level(fit_baseline(past, "to_go"), past))
        lift = Lift(fit_baseline(now, "to_go").residuals(now), contrast, now.mean, now.count)
        return Percent(100 * lift.value, 100 * lift.std_error)

    mass = 100 * unpredicted(during.exposures, before.exposures) / during.exposures.sum()
    shift = Percent(float(contrast.z @ mass), float(np.sqrt(contrast.z_variance @ mass**2)))
    return Reading(shift, lift(0), lift(2), lift(3))


def _with_first_features(credit: Credit, features: int) -> Credit:
    kept = 3 + features  # after the exposures, `spent` and `steps`
    return replace(credit, covariates=credit.covariates[:kept], covariate_sums=credit.covariate_sums[:, :kept])
