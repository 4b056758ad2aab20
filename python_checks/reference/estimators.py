"""Each estimator's value and variance."""

from dataclasses import dataclass

import numpy as np

from python_checks.reference.arrays import Floats, Ints, sum_by
from python_checks.reference.contrast import Contrast
from python_checks.reference.higher_orders import pair_weights, taylor_weights, weight_products
from python_checks.reference.pairs import exact_pair_variance, probed_pair_variance
from python_checks.reference.scores import Scores


@dataclass(frozen=True)
class Estimate:
    value: float | None = None
    variance: float | None = None

    @property
    def std_error(self) -> float | None:
        return None if self.variance is None else float(np.sqrt(self.variance))


def contributions(estimator: str, scores: Scores, contrast: Contrast) -> Floats | None:
    """Per unit, adding up to N times the estimate. None if a product of weights is too large."""
    if estimator in scores.by_unit:
        return contrast.z * scores.by_unit[estimator]
    target = _value_by_row(estimator, scores, contrast.target_weight)
    control = _value_by_row(estimator, scores, contrast.control_weight)
    if target is None or control is None:
        return None
    by_unit = scores.timeline.sum_by_unit(target - control)
    return by_unit + contrast.z * scores.by_unit["dq_dr"] if estimator == "dq_taylor_dr" else by_unit


def point_estimate(estimator: str, scores: Scores, contrast: Contrast) -> float | None:
    by_unit = contributions(estimator, scores, contrast)
    return None if by_unit is None else float(by_unit.sum() / scores.count)


def estimate_by_creator(estimator: str, scores: Scores, contrast: Contrast, signs: Floats | None = None) -> Estimate:
    return Estimate(point_estimate(estimator, scores, contrast), null_variance(estimator, scores, contrast, signs))


def null_variance(estimator: str, scores: Scores, contrast: Contrast, signs: Floats | None = None) -> float | None:
    """The variance under the sharp null. The pair term's is exact unless `signs` gives the probes."""
    if estimator not in (*scores.by_unit, "dq_taylor", "dq_taylor_dr"):
        return None
    variance = float(variance_terms(estimator, scores, contrast).sum())
    if estimator not in scores.by_unit and contrast.s_variance.any():
        pairs = scores.adjusted_pairs if estimator == "dq_taylor_dr" else scores.pairs
        variance += (
            exact_pair_variance(pairs, contrast) if signs is None else probed_pair_variance(pairs, contrast, signs)
        )
    return variance / scores.count**2


def estimate_by_viewer(by_unit: Floats | None, count: int, unit_viewer: Ints, counted_viewer: Ints) -> Estimate:
    """With a variance clustered by viewer. `counted_viewer` is the viewer of each thing that N counts."""
    if by_unit is None:
        return Estimate()
    value = float(by_unit.sum() / count)
    viewers, counts = np.unique(counted_viewer, return_counts=True)
    if len(viewers) < 2:
        return Estimate(value)
    residuals = sum_by(unit_viewer, by_unit, int(viewers[-1]) + 1)[viewers] - value * counts
    return Estimate(value, len(viewers) / (len(viewers) - 1) * float(residuals @ residuals) / count**2)


def variance_terms(estimator: str, scores: Scores, contrast: Contrast) -> Floats:
    """f Y^2 per unit. An estimator that is not linear borrows them from `dq` or `dq_dr`."""
    stand_in = "dq_dr" if estimator.endswith("_dr") else "dq"
    return contrast.z_variance * scores.by_unit[estimator if estimator in scores.by_unit else stand_in] ** 2


def _value_by_row(estimator: str, scores: Scores, weight: Floats) -> Floats | None:
    timeline = scores.timeline
    if estimator == "dq_taylor_dr":
        return scores.adjusted_reward * pair_weights(timeline, weight)
    if estimator.startswith("dq_taylor"):
        return scores.reward * taylor_weights(timeline, weight, int(estimator.removeprefix("dq_taylor") or 1))
    if estimator not in ("ope", "ope_dr"):
        raise ValueError(f"Unknown estimator: {estimator}")
    products = weight_products(timeline, weight)
    if products is None:
        return None
    before, through = products
    if estimator == "ope":
        return through * scores.reward
    return through * scores.reward - before * (weight - 1)[timeline.unit] * scores.to_go_baseline()
