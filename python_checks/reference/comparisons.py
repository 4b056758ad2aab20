"""Every metric and arm of an experiment on one sample, with the figures that the result tables share."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from python_checks.reference.arrays import Bools, Floats, Ints, Row
from python_checks.reference.contrast import Contrast
from python_checks.reference.estimators import (
    Estimate,
    contributions,
    estimate_by_creator,
    estimate_by_viewer,
    variance_terms,
)
from python_checks.reference.hashing import probe_signs
from python_checks.reference.inference import critical_value, describe, effective_number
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

    @property
    def keys(self) -> Row:
        return {"experiment": self.samples.experiment.name, "metric": self.metric, "arm": self.arm}

    @property
    def by_creator(self) -> bool:
        return self.samples.experiment.unit == "creator"

    @property
    def mean(self) -> float | None:
        return self.scores.mean if self.scores and self.scores.count else None

    @cached_property
    def exposed(self) -> Bools:
        return self.contrast.enrolled & (self.sample.any_credit.exposures > 0)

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

    @cached_property
    def lift(self) -> Lift | None:
        if self.scores is None or not self.exposed.any():
            return None
        return Lift(self.scores.by_unit["dq_dr"], self.contrast, self.scores.mean, self.scores.count)

    def lift_std_error(self) -> float:
        assert self.lift is not None
        if self.by_creator:
            return self.lift.std_error
        return (self._clustered(self.lift.influence).std_error or 0) / abs(self.lift.control_mean)

    def shows_a_change(self, alpha: float) -> bool:
        """Whether the lift's interval leaves out 0; or without a lift, the estimate's by the same larger variance."""
        lift, estimate = self.lift, self.estimate("dq_dr")
        if lift is None or estimate.value is None or not estimate.std_error:
            return False
        if lift.exists:
            return abs(lift.value) > critical_value(alpha) * self.lift_std_error()
        own_spread = float(np.linalg.norm(self.contrast.z * lift.outcome)) / lift.count if self.by_creator else 0
        return abs(estimate.value) > critical_value(alpha) * max(estimate.std_error, own_spread)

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

    def figures(self, estimator: str) -> Row:
        settings, creator_ids = self.samples.settings, self.samples.enrolment.creator_ids
        effective = None
        if self.scores is not None and self.by_creator:
            effective = effective_number(variance_terms(estimator, self.scores, self.contrast))
        return {
            **self.keys,
            "estimator": estimator,
            **describe(self.estimate(estimator), self.mean, settings.alpha, settings.power),
            "sessions": self.sample.timeline.trajectories,
            "creators": len({creator_ids[unit] for unit in np.flatnonzero(self.exposed)}),
            "effective_creators": effective,
        }

    def _clustered(self, by_unit: Floats | None) -> Estimate:
        rows, viewer = self.sample.impressions, self.samples.log.viewer
        counted = rows if self.samples.settings.objective.kind == "average" else rows[self.sample.timeline.starts]
        return estimate_by_viewer(by_unit, len(counted), viewer, viewer[counted])


def comparisons(samples: Samples, sample: Sample, use_history: bool = True) -> Iterator[Comparison]:
    for metric, scores in samples.scores(sample, use_history).items():
        for arm, contrast in samples.enrolment.contrasts.items():
            yield Comparison(samples, sample, metric, arm, scores, contrast)
