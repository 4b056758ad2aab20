"""Staggered starts, outliers and ranking tests, each read wrongly and rightly."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from python_checks.reference.outliers import dominant_share, extreme_share, suggested_horizon
from python_checks.reference.settings import Objective
from python_checks.study.figures import mean
from python_checks.study.practice.analysis import HALF, Analysis
from python_checks.study.practice.summary import ACCURACY, TRUTH_SESSIONS_PER_SEED, Table, accuracy, rate
from spillover.simulator import Schedule, Simulation, World, simulate, true_effect, with_bots

WORLD = World(sessions=10_000, creators=2000, tau=0.2)
RANKED_WORLD = replace(WORLD, tau=0.0, boost=0.25)
DAYS = 10
CAP_TIMES_TYPICAL = 50
STUCK_MINUTES = 3 * 24 * 60
DOMINANT_ABOVE, EXTREME_ABOVE = 0.5, 0.1


def staggered(seeds: int) -> Table:
    yield ["Creators join", "Figure", *ACCURACY]
    launch = true_effect(WORLD, seeds * TRUTH_SESSIONS_PER_SEED)
    for label, batches in {"at midnight": 1, "at any hour": 24}.items():
        schedule = Schedule(DAYS, enrol_days=DAYS, batches_per_day=batches)
        unmapped, lifts, launch_lifts = [], [], []
        for seed in range(seeds):
            analysis = Analysis(simulate(WORLD, HALF, seed, days=schedule))
            lifts.append(analysis.lift())
            launch_lifts.append(lifts[-1].over(float(analysis.is_enrolled.mean())))
            if batches == 1:
                unmapped.append(Analysis(replace(analysis.log, assigned_at=None)).lift())
        if unmapped:
            rollout = true_effect(WORLD, seeds * TRUTH_SESSIONS_PER_SEED, rollout=schedule)
            yield [label, "`launch_lift` without `assigned_at`", *accuracy(unmapped, launch)]
            yield [label, "`lift`", *accuracy(lifts, rollout)]
        yield [label, "`launch_lift`", *accuracy(launch_lifts, launch)]


def outliers(seeds: int) -> Table:
    yield ["Log", *ACCURACY, "Warned"]
    lifts, warned = defaultdict(list), defaultdict(list)
    for seed in range(seeds):
        for label, analysis in _with_outliers(simulate(WORLD, HALF, seed, days=DAYS), seed).items():
            log, objective = analysis.log, analysis.objective
            lifts[label].append(analysis.lift())
            counted = log.watch_time[log.step < objective.horizon] if objective.horizon else log.watch_time
            dominant = dominant_share(np.bincount(log.session), objective) or 0
            warned[label].append(dominant > DOMINANT_ABOVE or extreme_share(counted) > EXTREME_ABOVE)
    effect = true_effect(WORLD, seeds * TRUTH_SESSIONS_PER_SEED)
    for label in lifts:
        yield [label, *accuracy(lifts[label], effect), rate(warned[label])]


def ranking(seeds: int) -> Table:
    yield ["Log", *ACCURACY, "Rows, treated less control"]
    lifts, excess = defaultdict(list), defaultdict(list)
    for seed in range(seeds):
        whole = simulate(RANKED_WORLD, HALF, seed, days=DAYS)
        for label, log in {"shown rows only": _without_ghosts(whole), "with ghost rows": whole}.items():
            lifts[label].append(Analysis(log).lift())
            excess[label].append(100 * np.mean(4 * log.arm_index[log.creator] - 2))
    effect = true_effect(RANKED_WORLD, seeds * TRUTH_SESSIONS_PER_SEED)
    for label in lifts:
        yield [label, *accuracy(lifts[label], effect), mean(np.array(excess[label]))]


def _with_outliers(clean: Simulation, seed: int) -> dict[str, Analysis]:
    infested = with_bots(clean, 1, DAYS, seed)
    horizon = Objective("finite_horizon", horizon=suggested_horizon(np.bincount(infested.session)))
    stuck = clean.watch_time.copy()
    stuck[np.random.default_rng(seed).integers(len(stuck))] = STUCK_MINUTES
    typical = (stuck.sum() - STUCK_MINUTES) / (len(stuck) - 1)
    return {
        "clean": Analysis(clean),
        "one bot": Analysis(infested),
        "one bot, with the horizon": Analysis(infested, horizon),
        "one stuck view": Analysis(replace(clean, watch_time=stuck)),
        "one stuck view, capped": Analysis(replace(clean, watch_time=np.minimum(stuck, CAP_TIMES_TYPICAL * typical))),
    }


def _without_ghosts(log: Simulation) -> Simulation:
    columns = ("viewer", "session", "creator", "step", "watch_time", "viewed_at")
    return replace(log, shown=None, **{column: getattr(log, column)[log.shown] for column in columns})
