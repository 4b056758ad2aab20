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
from python_checks.reference.inference import describe, effective_number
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
        log, settings = self.samples.log, self.samples.settings
        if not self.by_creator:
            rows = self.sample.impressions
            counted = rows if settings.objective.kind == "average" else rows[self.sample.timeline.starts]
            by_unit = contributions(estimator, self.scores, self.contrast)
            return estimate_by_viewer(by_unit, self.scores.count, log.viewer, log.viewer[counted])
        signs = None
        if settings.pair_variance == "linear" and estimator in ("dq_taylor", "dq_taylor_dr"):
            creators = self.samples.enrolment.creator_ids
            signs = probe_signs(settings.seed, self.samples.experiment.name, creators, settings.pair_probes)
        return estimate_by_creator(estimator, self.scores, self.contrast, signs)

    def interference(self) -> Estimate:
        if self.scores is None:
            return Estimate()
        difference = self.scores.by_unit["naive"] - self.scores.by_unit["dq_dr"]
        return replace(self, scores=replace(self.scores, by_unit={"difference": difference})).estimate("difference")

    def redrawn_estimates(self, estimator: str, arms: Ints) -> Floats:
        """A linear estimator under each of the draws x units of `arms`."""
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


def comparisons(samples: Samples, sample: Sample, use_history: bool = True) -> Iterator[Comparison]:
    for metric, scores in samples.scores(sample, use_history).items():
        for arm, contrast in samples.enrolment.contrasts.items():
            yield Comparison(samples, sample, metric, arm, scores, contrast)
