"""dq_dr on a simulated log, from the reference's parts. Its own reader of rows is too slow for hundreds of seeds."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from python_checks.reference.arrays import Bools, Floats, Ints, changes, sum_by
from python_checks.reference.baseline import fit_baseline, history_level
from python_checks.reference.contrast import Contrast
from python_checks.reference.credit import TOTAL, Credit, credit_rewards
from python_checks.reference.lift import Lift
from python_checks.reference.settings import Objective
from python_checks.reference.timeline import Timeline
from spillover.simulator import Simulation
from spillover.simulator.schedule import FIRST_DAY

HALF = {"control": 0.5, "hd": 0.5}
ALPHA = 0.05


class Percent(NamedTuple):
    """A lift in %."""

    value: float
    std_error: float

    def over(self, share: float) -> "Percent":
        return Percent(self.value / share, self.std_error / share)


def two_arms(is_treated: Bools, share: float) -> Contrast:
    control, treatment = np.eye(2)
    return Contrast(is_treated.astype(np.int64), np.array([1 - share, share]), treatment, control)


def days_from_start(times: np.typing.NDArray[np.datetime64]) -> Ints:
    return np.subtract(times, FIRST_DAY).astype("timedelta64[D]").astype(np.int64)


def viewer_levels(viewer: Ints, day: Ints, reward: Floats, is_history: Bools) -> Floats:
    """Per row, what with_viewer_level gives for a start on day 0."""
    viewers = int(viewer.max()) + 1
    active = np.unique((day * viewers + viewer)[is_history]) % viewers
    days, totals = np.bincount(active, minlength=viewers), sum_by(viewer[is_history], reward[is_history], viewers)
    return np.where(day >= 0, ((totals - days * totals.sum() / days.sum()) / (days + 1))[viewer], 0.0)


@dataclass(frozen=True)
class Analysis:
    """Two arms at one half. Days before the start are history."""

    log: Simulation
    objective: Objective = TOTAL
    swap_every_days: int | None = None

    @cached_property
    def day(self) -> Ints:
        """Of each row's session."""
        starts = changes(self.log.session)
        day: Ints = days_from_start(self.log.viewed_at[starts])[np.cumsum(starts) - 1]
        return day

    @cached_property
    def is_enrolled(self) -> Bools:
        if self.log.assigned_at is None:
            return self.day >= 0
        first_whole_day = days_from_start(self.log.assigned_at - np.timedelta64(3_600_000_001, "us")) + 1
        is_enrolled: Bools = self.day >= first_whole_day[self.log.creator]
        return is_enrolled

    def lift(self, creator_history: bool = False, viewer_level: bool = False) -> Percent:
        log, during = self.log, self.day >= 0
        features = []
        if viewer_level:
            features = [
                viewer_levels(log.viewer, row_day := days_from_start(log.viewed_at), log.watch_time, row_day < 0)
            ]
        weight = self.is_enrolled.astype(np.float64)
        unsigned = signed = self.credit(during, features, weight)
        if self.swap_every_days:
            signed = self.credit(during, features, weight * (1 - 2 * (self.day // self.swap_every_days % 2)))
        if creator_history:
            before = self.credit(~during, features, np.ones(len(weight)))
            level = history_level(fit_baseline(before, "to_go"), before)
            unsigned, signed = unsigned.with_history(level), signed.with_history(level)
        contrast = two_arms(log.arm_index == 1, 0.5)
        lift = Lift(fit_baseline(unsigned, "to_go").residuals(signed), contrast, signed.mean, signed.count)
        return Percent(100 * lift.value, 100 * lift.std_error)

    def outcomes_by_look(self, days: int) -> Floats:
        """Days x creators: Y of the days so far, each with its own fit. For a plain log with fixed arms."""
        log, creators = self.log, len(self.log.arm_index)
        by_day = credit_rewards(
            Timeline(log.session, self.day * creators + log.creator, days * creators), log.watch_time
        )
        to_go = by_day.to_go.reshape(days, creators).cumsum(axis=0)
        sums = by_day.covariate_sums.reshape(days, creators, -1).cumsum(axis=0)
        looks = (replace(by_day, to_go=to_go[day], covariate_sums=sums[day]) for day in range(days))
        return np.array([fit_baseline(credit, "to_go").residuals(credit) for credit in looks])

    def credit(self, rows: Bools, features: list[Floats], weight: Floats) -> Credit:
        log = self.log
        ghosts = (None, None) if log.shown is None else (changes(log.step[rows]), log.shown[rows])
        timeline = Timeline(log.session[rows], log.creator[rows], len(log.arm_index), *ghosts)
        features = [feature[rows] for feature in features]
        return credit_rewards(timeline, log.watch_time[rows], self.objective, features, weight[rows])
