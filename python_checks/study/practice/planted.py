"""An effect planted in recorded sessions: a treated view is worth more, but may end the session."""

from collections.abc import Iterator

import numpy as np

from python_checks.reference.arrays import Bools, Floats
from python_checks.reference.baseline import fit_baseline, history_level
from python_checks.reference.contrast import Contrast
from python_checks.reference.credit import Credit, credit_rewards
from python_checks.reference.lift import Lift
from python_checks.reference.timeline import Timeline
from python_checks.study.practice.analysis import Percent

GAIN, CHANCE_OF_ENDING = 0.1, 0.3
TARGETS = ("own", "to_go")


def true_lift(recorded: Credit) -> float:
    """If everyone is treated, a view takes place only if none of the views before it ended the session."""
    survives = (1 - CHANCE_OF_ENDING) ** recorded.timeline.step
    return float((1 + GAIN) * (recorded.reward @ survives) / recorded.reward.sum() - 1)


def plant(recorded: Credit, is_treated: Bools, rng: np.random.Generator) -> tuple[Bools, Credit]:
    """Which recorded views still take place, and their credit. Views with the same time do not end each other."""
    timeline = recorded.timeline
    is_treated_view = is_treated[timeline.unit]
    ends = is_treated_view & (rng.random(timeline.size) < CHANCE_OF_ENDING)
    kept = timeline.at_moment_start(timeline.previous(timeline.running(ends.astype(np.float64)), 0.0)) == 0
    starts_moment = timeline.moment_first == timeline.row
    shortened = Timeline(timeline.trajectory_first[kept], timeline.unit[kept], timeline.units, starts_moment[kept])
    return kept, credit_rewards(shortened, (recorded.reward * (1 + GAIN * is_treated_view))[kept])


def history_levels(history: Credit) -> list[Floats]:
    return [history_level(fit_baseline(history, target), history) for target in TARGETS]


def direct_lift_and_lift(credit: Credit, levels: list[Floats] | None, contrast: Contrast) -> Iterator[Percent]:
    credits = [credit, credit] if levels is None else [credit.with_history(level) for level in levels]
    own, to_go = (fit_baseline(each, target).residuals(each) for each, target in zip(credits, TARGETS, strict=True))
    for effect_outcome in (own, to_go):
        lift = Lift(to_go, contrast, credit.mean, credit.count, effect_outcome)
        yield Percent(100 * lift.value, 100 * lift.std_error)
