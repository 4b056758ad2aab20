"""How many more exposures and openings an arm got than control, beyond what was predicted without the arms."""

from dataclasses import dataclass

import numpy as np

from python_checks.reference.arrays import Floats, divide
from python_checks.reference.contrast import Contrast
from python_checks.reference.estimators import Estimate
from python_checks.reference.inference import left_over, unpredicted
from python_checks.reference.samples import Sample, Samples


@dataclass(frozen=True)
class Events:
    """Each creator's count, and their mass: what is left of the signed count after its prediction."""

    count: Floats
    mass: Floats

    def shift(self, contrast: Contrast) -> Estimate:
        total = self.count[contrast.enrolled].sum()
        excess, variance = float(contrast.z @ self.mass), float(contrast.z_variance @ self.mass**2)
        return Estimate(divide(excess, total), divide(variance, total**2))


def exposures(samples: Samples, sample: Sample) -> Events:
    """A creator who was seen before the start and not since has a mass too."""
    enrolment, experiment = samples.enrolment, samples.experiment
    known = enrolment.enrolled
    if sample.last_day < samples.last_day and experiment.default_arm is None:
        known = known & (enrolment.day_of_joining <= sample.last_day)
    count, signed = sample.any_credit.exposures * known, next(iter(sample.signed_credits.values())).exposures * known
    has_history = experiment.history_days or experiment.baseline_fit == "before"
    past = samples.before.any_credit.exposures * known if has_history else np.zeros_like(count)
    return Events(count, unpredicted(signed, past))


def openings(samples: Samples) -> Events:
    inside, whole = samples.enrolment.enrolled, samples.whole
    unsigned, signed = whole.any_credit, next(iter(whole.signed_credits.values()))
    count = unsigned.openings * inside
    rate = count.sum() / (unsigned.exposures[inside].sum() or 1)
    return Events(count, left_over(signed.openings * inside, signed.exposures * inside * rate))
