"""The tables of docs/kuairand.md that come from the reference. The log has no effect, unless one is planted."""

from collections import defaultdict
from copy import copy
from datetime import date
from functools import cache
from typing import Any

import numpy as np

from python_checks.cases import kuairand_case
from python_checks.reference.arrays import Floats
from python_checks.reference.comparisons import Comparison, comparisons
from python_checks.reference.days import EPOCH
from python_checks.reference.enrolment import enrol_creators
from python_checks.reference.log import Log, Measure
from python_checks.reference.samples import Sample, Samples
from python_checks.reference.settings import Experiment, Settings
from python_checks.study.practice.analysis import HALF, two_arms, viewer_levels
from python_checks.study.practice.designs import DESIGNS, HISTORIES
from python_checks.study.practice.looks import RULES, false_positives
from python_checks.study.practice.openings import CHECKS, false_alarm_rows
from python_checks.study.practice.planted import direct_lift_and_lift, history_levels, plant, true_lift
from python_checks.study.practice.pools import redraw_table
from python_checks.study.practice.summary import ACCURACY, Table, accuracy
from spillover.simulator import TrueEffect

SETTINGS = Settings({"spillover_metrics": {"watch_time": "watch_time"}})
FIRST_DAY, SECOND_WEEK, LAST_DAY = date(2022, 4, 25), date(2022, 5, 2), date(2022, 5, 8)
HISTORY_DAYS = 8
PLANTINGS_PER_SEED = 2
MICROSECONDS_PER_DAY = 86_400_000_000


def real_designs(_seeds: int) -> Table:
    yield ["Design", *(f"History: {history}" for history in HISTORIES)]
    for design, swap in DESIGNS.items():
        row: list[object] = [design]
        for creators, viewers in HISTORIES.values():
            keys = {"start": SECOND_WEEK, "swap_every_days": swap, "history_days": HISTORY_DAYS if creators else None}
            samples = _samples(_with_levels(_log()) if viewers else _log(), keys)
            figures = _comparison(samples, samples.whole).figures("dq_dr")
            row.append(f"{100 * figures['std_error'] / figures['session_mean']:.2f}")
        yield row


def real_looks(seeds: int) -> Table:
    yield [*RULES]
    yield from false_positives(outcomes_by_look(), seeds)


def real_redraws(seeds: int) -> Table:
    return redraw_table(outcomes_by_look(), seeds)


def real_false_alarms(seeds: int) -> Table:
    yield ["Treated share", *CHECKS]
    yield from false_alarm_rows(_samples(_log(), {"start": FIRST_DAY, "end": LAST_DAY}).whole.timeline, seeds)


def planted_effect(seeds: int) -> Table:
    yield ["Treated share", "History", "Figure", *ACCURACY]
    samples = _samples(_log(), {"start": SECOND_WEEK, "history_days": HISTORY_DAYS})
    recorded, levels = samples.whole.any_credit, history_levels(samples.before.any_credit)
    truth = TrueEffect(true_lift(recorded), 0, 1, 0)
    for share in (0.5, 0.1):
        rng, lifts = np.random.default_rng(0), defaultdict(list)
        for _ in range(seeds * PLANTINGS_PER_SEED):
            is_treated = rng.random(recorded.timeline.units) < share
            credit, contrast = plant(recorded, is_treated, rng)[1], two_arms(is_treated, share)
            for history, used in {"no": None, "yes": levels}.items():
                direct, lift = direct_lift_and_lift(credit, used, contrast)
                lifts[history, "`direct_lift`"].append(direct)
                lifts[history, "`lift`"].append(lift)
        yield from ([f"{share:.0%}", *labels, *accuracy(runs, truth)] for labels, runs in lifts.items())


def outcomes_by_look() -> Floats:
    samples = _samples(_log(), {"start": FIRST_DAY, "end": LAST_DAY})
    scores = (_comparison(samples, sample).scores for sample in samples.cumulative_days().values())
    return np.array([look.by_unit["dq_dr"] for look in scores if look])


@cache
def _log() -> Log:
    return Log(kuairand_case().impressions, SETTINGS)


def _with_levels(log: Log) -> Log:
    day = log.time // MICROSECONDS_PER_DAY - (SECOND_WEEK - EPOCH.date()).days
    levels = viewer_levels(log.viewer, day, log.metrics["watch_time"].values, (day >= -HISTORY_DAYS) & (day < 0))
    extended = copy(log)
    extended.features = {"viewer_level": Measure(levels, [], [])}
    return extended


def _samples(log: Log, keys: dict[str, Any]) -> Samples:
    experiment = Experiment.parse("kuairand", {"arms": HALF, **keys})
    return Samples(log, enrol_creators(log, None, experiment, SETTINGS), experiment, SETTINGS)


def _comparison(samples: Samples, sample: Sample) -> Comparison:
    return next(comparisons(samples, sample))
