"""Every metric and arm of an experiment on one sample, with the figures that the result tables share."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from python_checks.reference import shifts
from python_checks.reference.arrays import Bools, Floats, Ints, Row, divide
from python_checks.reference.contrast import Contrast
from python_checks.reference.credit import under_objective
from python_checks.reference.estimators import (
    Estimate,
    contributions,
    estimate_by_creator,
    estimate_by_viewer,
    variance_terms,
)
from python_checks.reference.hashing import probe_signs
from python_checks.reference.inference import critical_value, describe, effective_number, left_over, look_alpha
from python_checks.reference.lift import Lift
from python_checks.reference.samples import Sample, Samples
from python_checks.reference.scores import Scores


@dataclass(frozen=True)
class Comparison:
    samples: Samples
    sample: Sample
    metric: str
    arm: str
    scores: Scores | None
    contrast: Contrast
    whole: "Comparison | None" = None  # of which this one is a creator segment

    @property
    def keys(self) -> Row:
        return {"experiment": self.samples.experiment.name, "metric": self.metric, "arm": self.arm}

    @property
    def by_creator(self) -> bool:
        return self.samples.experiment.unit == "creator"

    @property
    def per(self) -> str:
        settings = self.samples.settings
        return "impression" if settings.objective.kind == "average" else settings.trajectory

    @property
    def is_of_viewers(self) -> bool:
        return self.per != "creator"

    @property
    def look_alpha(self) -> float:
        return look_alpha(self.samples.experiment, self.sample.last_day, self.samples.settings.alpha)

    @property
    def mean(self) -> float | None:
        return self.scores.mean if self.scores and self.scores.count else None

    @cached_property
    def exposed(self) -> Bools:
        return self.contrast.enrolled & (self.sample.any_credit.exposures > 0)

    def shown_estimators(self, listed: list[str]) -> list[str]:
        return listed

    def estimate(self, estimator: str) -> Estimate:
        if self.scores is None or not self.exposed.any():
            return Estimate()
        settings = self.samples.settings
        if not self.by_creator:
            return self._clustered(contributions(estimator, self.scores, self.contrast))
        signs = None
        if settings.pair_variance == "linear" and estimator in ("dq_taylor", "dq_taylor_dr"):
            creators = self.samples.enrolment.creator_ids
            signs = probe_signs(settings.seed, self.samples.experiment.name, creators, settings.pair_probes)
        return estimate_by_creator(estimator, self.scores, self.contrast, signs)

    def among(self, creators: Bools) -> Self:
        return replace(self, contrast=self.contrast.among(creators), whole=self)

    def lift(self, estimator: str = "dq_dr") -> Lift | None:
        """A creator segment has the effect of its own creators, and the whole experiment's control mean."""
        if self.scores is None or not self.exposed.any():
            return None
        outcomes, contrast = self.scores.by_unit, (self.whole or self).contrast
        effect = outcomes[estimator] * self.contrast.enrolled
        is_defined = not self.has_empty_denominator
        return Lift(outcomes["dq_dr"], contrast, self.scores.mean, self.scores.count, effect, is_defined)

    def launch_lift(self) -> Lift | None:
        """Before it is divided by `share_of_launch`."""
        return self.lift()

    def lift_interval(self, name: str, estimator: str = "dq_dr", multiplier: float | None = None) -> Row:
        """The columns `name`, `name`_lower and `name`_upper, at the look's level or `multiplier` standard errors."""
        return self._interval(name, self.lift(estimator), estimator, multiplier)

    def launch_lift_interval(self) -> Row:
        lifts = self._interval("launch_lift", self.launch_lift())
        return {column: divide(value, self.share_of_launch) for column, value in lifts.items()}

    def _interval(self, name: str, lift: Lift | None, estimator: str = "dq_dr", multiplier: float | None = None) -> Row:
        value = lower = upper = None
        if lift and lift.exists:
            value = lift.value
            if self.estimate(estimator).std_error and self._lift_std_error(lift):
                multiplier = critical_value(self.look_alpha) if multiplier is None else multiplier
                allowance = (self.allowance or 0) if estimator == "dq_dr" else 0
                half_width = multiplier * self._lift_std_error(lift) + allowance
                lower, upper = value - half_width, value + half_width
        return {name: value, f"{name}_lower": lower, f"{name}_upper": upper}

    @cached_property
    def shift(self) -> Estimate:
        if not self.by_creator or not self.exposed.any():
            return Estimate()
        return shifts.exposures(self.samples, self.sample).shift(self.contrast)

    @cached_property
    def allowance(self) -> float | None:
        share = self.samples.experiment.shift_allowance
        if not share or not self.is_of_viewers or self.shift.value is None:
            return None
        shown = self.samples.log.shown[self.sample.impressions]
        return divide(share * abs(self.shift.value) * np.sum(shown & self._is_enrolled_by_row), shown.sum())

    @property
    def has_empty_denominator(self) -> bool:
        return self.is_empty_side(self.contrast.target_weight, self.contrast.control_weight) or self.is_empty_control

    @property
    def is_empty_control(self) -> bool:
        return self.is_empty_side(self.contrast.control_weight, self.contrast.target_weight)

    def is_empty_side(self, weight: Floats, weight_if_swapped: Floats) -> bool:
        """Whether the metric is a ratio with nothing in its denominator from the units that have a weight."""
        samples, sample = self.samples, self.sample
        if (ratio := samples.settings.ratio_metrics.get(self.metric)) is None:
            return False
        values = samples.log.metrics[ratio["denominator"]].values[sample.impressions]
        values, unit = under_objective(sample.timeline, values, samples.settings.objective), sample.timeline.unit
        is_on_side = np.where(sample.weight > 0, weight[unit], weight_if_swapped[unit]) > 0
        return not values[self._is_enrolled_by_row & is_on_side].any()

    @property
    def _is_enrolled_by_row(self) -> Bools:
        while_enrolled: Bools = self.contrast.enrolled[self.sample.timeline.unit] & (self.sample.weight != 0)
        return while_enrolled

    @cached_property
    def share_of_launch(self) -> float | None:
        """The impressions of these creators while they were enrolled, over those that the launch would reach."""
        samples, sample, enrolment = self.samples, self.sample, self.samples.enrolment
        unit, shown = sample.timeline.unit, samples.log.shown[sample.impressions]
        reached = samples.log.has_creator[sample.impressions]
        if samples.experiment.launch_to == "enrolled":
            reached = enrolment.enrolled[unit]
            if samples.experiment.default_arm is None:
                reached &= enrolment.day_of_joining[unit] <= sample.last_day
        return divide(int(np.sum(shown & self._is_enrolled_by_row)), int(np.sum(shown & reached)))

    def shows_a_change(self, alpha: float) -> bool:
        """Whether the lift's interval leaves out 0; or without a lift, the estimate's by the same larger variance."""
        lift = self.lift()
        if lift and lift.exists and self.estimate("dq_dr").std_error:
            return abs(lift.value) > critical_value(alpha) * self._lift_std_error(lift) + (self.allowance or 0)
        return self._least_change(alpha) > 0

    def dwarfs_control(self, margin: float, alpha: float) -> bool:
        """Where control's mean may be 0: whether a launch changes it by over `margin` of the most that it may be."""
        lift, largest_mean = self.lift(), 0.0
        if lift and lift.exists:
            half_width = critical_value(alpha) * self._control_std_error(lift)
            if abs(lift.control_mean) > half_width:
                return False
            largest_mean = abs(lift.control_mean) + half_width
        return self._least_change(alpha) > margin * largest_mean * (self.share_of_launch or 0)

    def _least_change(self, alpha: float) -> float:
        lift, estimate = self.lift(), self.estimate("dq_dr")
        if lift is None or not lift.is_defined or estimate.value is None or not estimate.std_error:
            return 0
        by_unit = self.contrast.z * lift.outcome
        own_spread = float(np.linalg.norm(by_unit)) / lift.count if self.by_creator else self._by_viewer(by_unit, lift)
        allowance = (self.allowance or 0) * abs(lift.control_mean if lift.exists else lift.mean)
        return abs(estimate.value) - critical_value(alpha) * max(estimate.std_error, own_spread) - allowance

    def _control_std_error(self, lift: Lift) -> float:
        if self.by_creator:
            return lift.control_std_error
        return self._by_viewer((self.contrast.control_weight - 1) * lift.outcome, lift, with_mean=True)

    def _by_viewer(self, by_unit: Floats, lift: Lift, with_mean: bool = False) -> float:
        """A standard error from the viewers' totals, without centring them."""
        viewer, counted = self.samples.log.viewer, self._counted_viewers
        totals = np.bincount(viewer, by_unit) + with_mean * lift.mean * np.bincount(counted, minlength=viewer.max() + 1)
        viewers = len(set(counted))
        return float(np.sqrt(viewers / max(viewers - 1, 1) * totals @ totals)) / lift.count

    def exposed_creators(self, weight: Floats) -> int | None:
        """Of a target, or of control."""
        return int(np.sum(self.exposed & (weight > 0))) if self.by_creator and self.exposed.any() else None

    def interference(self) -> Estimate:
        if self.scores is None:
            return Estimate()
        difference = self.scores.by_unit["naive"] - self.scores.by_unit["dq_dr"]
        return replace(self, scores=replace(self.scores, by_unit={"difference": difference})).estimate("difference")

    def redrawn_estimates(self, estimator: str, arms: Ints) -> Floats:
        """A linear estimator under each of the draws x units of `arms`, with no creator pooled."""
        assert self.scores is not None
        units = np.flatnonzero(self.exposed)
        return self.contrast.z_by_arm[units, arms[:, units]] @ self.scores.by_unit[estimator][units] / self.scores.count

    def effective_creators(self, estimator: str) -> float | None:
        if self.scores is None or not self.by_creator:
            return None
        return effective_number(variance_terms(estimator, self.scores, self.contrast))

    def figures(self, estimator: str) -> Row:
        settings, creator_ids = self.samples.settings, self.samples.enrolment.creator_ids
        return {
            **self.keys,
            "estimator": estimator,
            **describe(self.estimate(estimator), self.mean, settings.alpha, settings.power),
            "sessions": self.sample.timeline.trajectories,
            "creators": len({creator_ids[unit] for unit in np.flatnonzero(self.exposed)}),
            "effective_creators": self.effective_creators(estimator),
        }

    def _lift_std_error(self, lift: Lift) -> float:
        if self.by_creator:
            return lift.std_error
        return (self._clustered(lift.influence).std_error or 0) / abs(lift.control_mean)

    def _clustered(self, by_unit: Floats | None) -> Estimate:
        return estimate_by_viewer(by_unit, len(self._counted_viewers), self.samples.log.viewer, self._counted_viewers)

    @property
    def _counted_viewers(self) -> Ints:
        """The viewer of each thing that N counts."""
        rows = self.sample.impressions
        counted = rows if self.samples.settings.objective.kind == "average" else rows[self.sample.timeline.starts]
        return self.samples.log.viewer[counted]


class CreatorComparison(Comparison):
    """Of a metric of the creators' own activity. A creator counts whether or not anyone saw them."""

    @property
    def per(self) -> str:
        return "creator"

    @cached_property
    def exposed(self) -> Bools:
        assert self.scores is not None
        return self.contrast.enrolled & np.isin(np.arange(self.scores.timeline.units), self.scores.timeline.unit)

    @cached_property
    def share_of_launch(self) -> float | None:
        return 1

    def launch_lift(self) -> Lift | None:
        """A group is an experiment of its own, with its own mean outcome and control mean."""
        if self.whole is None:
            return self.lift()
        if self.scores is None or not all(
            map(self.exposed_creators, (self.contrast.target_weight, self.contrast.control_weight))
        ):
            return None
        pooled, count = self.scores.by_unit["dq_dr"], int(self.exposed.sum())
        outcome = left_over(pooled, np.full_like(pooled, pooled[self.exposed].mean())) * self.exposed
        return Lift(outcome, self.contrast, float(self.scores.by_unit["naive"][self.exposed].mean()), count)

    def shown_estimators(self, listed: list[str]) -> list[str]:
        return ["dq_dr"]


def comparisons(samples: Samples, sample: Sample, use_history: bool = True) -> Iterator[Comparison]:
    for metric, scores in samples.scores(sample, use_history).items():
        for arm, contrast in samples.enrolment.contrasts.items():
            yield Comparison(samples, sample, metric, arm, scores, contrast)
    if outcomes := samples.creator_outcomes:
        for metric in outcomes.metrics:
            scores = outcomes.scores(metric, sample.last_day, use_history)
            for arm, contrast in samples.enrolment.contrasts.items():
                yield CreatorComparison(samples, sample, metric, arm, scores, contrast)
