"""A treatment that starts sessions: what the lift misses, which check finds it, and how often the checks err."""

from dataclasses import replace

import numpy as np

from python_checks.reference.arrays import Bools, Floats
from python_checks.reference.inference import critical_value
from python_checks.reference.timeline import Timeline
from python_checks.study.figures import Figure, mean
from python_checks.study.practice.analysis import HALF, Analysis
from python_checks.study.practice.summary import TRUTH_SESSIONS_PER_SEED, Table, rate
from spillover.simulator import Simulation, World, simulate, true_effect

WORLD, DAYS = World(sessions=10_000, creators=2000, tau=0.0), 10
TREATMENTS = {
    "longer views": replace(WORLD, tau=0.2),
    "few notifications": replace(WORLD, notifications=0.05),
    "many notifications": replace(WORLD, notifications=0.15),
}
CHECKS = ["`exposure_mismatch`", "`opening_mismatch`"]
CHECK_LEVEL = 0.001
SHARES, DRAWS_PER_SEED = (0.5, 0.1, 0.01), 500


def notifications(seeds: int) -> Table:
    found_by = (f"Found by {check}" for check in CHECKS)
    yield ["Treatment", "True change in sessions", "True change in the total", "Mean `lift`", *found_by]
    for label, world in TREATMENTS.items():
        lifts, found = [], []
        for seed in range(seeds):
            log = simulate(world, HALF, seed, days=DAYS)
            lifts.append(Analysis(log).lift().value)
            found.append(is_mismatch(tested_counts(timeline_of(log)), log.arm_index == 1, 0.5))
        truths = f"{100 * world.notifications:.0f}", _change_in_total(world, seeds)
        yield [label, *truths, mean(np.array(lifts)), *map(rate, np.array(found).T)]


def false_alarms(seeds: int) -> Table:
    yield ["Creators and viewers", "Treated share", *CHECKS]
    for label, world in {"equal": WORLD, "unequal": replace(WORLD, skewed=True, viewers=2000)}.items():
        timeline = timeline_of(simulate(world, HALF, 0, days=DAYS))
        yield from ([label, *row] for row in false_alarm_rows(timeline, seeds))


def false_alarm_rows(timeline: Timeline, seeds: int) -> Table:
    """Arms are drawn after the fact, so every alarm is false. A row for each share, with the rates of CHECKS."""
    rng, counts = np.random.default_rng(0), tested_counts(timeline)
    alarms = []
    for _ in range(seeds):
        uniform = rng.random((DRAWS_PER_SEED, timeline.units), dtype=np.float32)
        alarms.append([is_mismatch(counts, uniform < share, share) for share in SHARES])
    for share, by_draw in zip(SHARES, np.concatenate(alarms, axis=1), strict=True):
        yield [f"{share:.0%}", *map(rate, by_draw.T)]


def timeline_of(log: Simulation) -> Timeline:
    return Timeline(log.session, log.creator, len(log.arm_index))


def tested_counts(timeline: Timeline) -> Floats:
    """Creators x CHECKS: the exposures, and the openings beyond those that the exposures explain."""
    is_exposure = timeline.is_exposure.astype(np.float64)
    exposures, openings = timeline.sum_by_unit(is_exposure), timeline.sum_by_unit(is_exposure * (timeline.step == 0))
    return np.column_stack([exposures, openings - exposures * openings.sum() / exposures.sum()])


def mismatch_z(counts: Floats, is_treated: Bools, share: float) -> Floats:
    """The reference's test for two arms, in standard errors. `is_treated` may have a row for each of many draws."""
    treated, squares = is_treated.astype(np.float64), counts**2
    if_alike = share * (1 - share) * squares.sum(axis=0)
    by_own_spread = (1 - 2 * share) * (treated @ squares) + share**2 * squares.sum(axis=0)
    z: Floats = (treated @ counts - share * counts.sum(axis=0)) / np.sqrt(np.maximum(if_alike, by_own_spread))
    return z


def is_mismatch(counts: Floats, is_treated: Bools, share: float) -> Bools:
    return np.abs(mismatch_z(counts, is_treated, share)) > critical_value(CHECK_LEVEL)


def _change_in_total(world: World, seeds: int) -> Figure | str:
    """Sessions that notifications start are like the others, so the two changes multiply."""
    if not world.tau:
        return f"{100 * world.notifications:.0f}"
    effect, sessions = true_effect(world, seeds * TRUTH_SESSIONS_PER_SEED), 1 + world.notifications
    return Figure(100 * (sessions * (1 + effect.relative) - 1), 100 * sessions * effect.std_error / effect.control_mean)
