"""What each exposure is credited with under an objective, and the sums of that by unit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from python_checks.reference.arrays import Floats
from python_checks.reference.settings import Objective
from python_checks.reference.timeline import Timeline

TOTAL = Objective()


@dataclass(frozen=True)
class Credit:
    """One metric on one timeline. The covariates are 1, spent, step and any features, and 0 off exposures."""

    timeline: Timeline
    count: int  # N
    mean: float  # per trajectory, or per impression for the average objective
    reward: Floats  # per row
    covariates: list[Floats]  # per row
    own: Floats  # R, per unit
    to_go: Floats  # G, per unit
    covariate_sums: Floats  # units x covariates

    @property
    def exposures(self) -> Floats:
        return self.covariate_sums[:, 0]

    @property
    def openings(self) -> Floats:
        """Per unit, the exposures at step 0."""
        return self.timeline.sum_by_unit(self.covariates[0] * (self.timeline.step == 0))

    def with_history(self, level: Floats) -> "Credit":
        return replace(
            self,
            covariates=[*self.covariates, self.covariates[0] * level[self.timeline.unit]],
            covariate_sums=np.column_stack([self.covariate_sums, self.exposures * level]),
        )


def credit_rewards(
    timeline: Timeline,
    reward: Floats,
    objective: Objective = TOTAL,
    features: Sequence[Floats] = (),
    weight: Floats | None = None,
) -> Credit:
    """`weight` multiplies what a row adds to its own unit: 0 before its enrolment, and -1 while arms are swapped."""
    reward = under_objective(timeline, reward, objective)
    spent = timeline.at_moment_start(timeline.previous(timeline.running(reward), 0.0))
    count = timeline.size if objective.kind == "average" else timeline.trajectories
    mean = float(reward.sum() / count) if count else 0.0

    if objective.kind == "average":
        reward = reward - mean
        exposed = np.ones(timeline.size)
        to_go = _window_totals(timeline, reward, objective.horizon)
    else:
        exposed = timeline.is_exposure.astype(np.float64)
        to_go = exposed * timeline.at_moment_start(timeline.running(reward, backwards=True))
    own = reward
    if weight is not None:
        own, exposed, to_go = weight * own, weight * exposed, weight * to_go

    known_before = (spent, timeline.step.astype(np.float64), *features)
    covariates = [exposed, *(exposed * column for column in known_before)]
    sums = np.column_stack([timeline.sum_by_unit(column) for column in covariates])
    return Credit(
        timeline, count, mean, reward, covariates, timeline.sum_by_unit(own), timeline.sum_by_unit(to_go), sums
    )


def under_objective(timeline: Timeline, reward: Floats, objective: Objective) -> Floats:
    if objective.kind == "discounted":
        return reward * objective.discount ** timeline.step.astype(np.float64)
    return reward * (timeline.step < objective.horizon) if objective.kind == "finite_horizon" else reward


def _window_totals(timeline: Timeline, reward: Floats, horizon: int) -> Floats:
    """Rewards from each row's step to `horizon` steps later, short of the step at which its unit comes again."""
    last_step = timeline.step + horizon
    earlier, later = timeline.repeats
    last_step[earlier] = np.minimum(last_step[earlier], timeline.step[later] - 1)
    totals = np.zeros(timeline.size)
    row, ahead = timeline.row, timeline.moment_first
    while len(row):
        inside = ahead <= timeline.trajectory_last[row]
        inside[inside] = timeline.step[ahead[inside]] <= last_step[row[inside]]
        row, ahead = row[inside], ahead[inside]
        totals[row] += reward[ahead]
        ahead = ahead + 1
    return totals
