"""Intervals, p-values and the other statistics that follow from estimates and variances."""

import math
from fractions import Fraction

import numpy as np
from scipy import stats

from python_checks.reference.arrays import Floats, Ints, Row, divide
from python_checks.reference.baseline import without_rounding
from python_checks.reference.estimators import Estimate
from python_checks.reference.settings import Experiment

TIE = 1e-9


def critical_value(alpha: float) -> float:
    return float(stats.norm.isf(alpha / 2))


def look_alpha(experiment: Experiment, day: int, alpha: float) -> float:
    """The level of the look after `day`. The earlier looks share a fifth of alpha."""
    early_looks = experiment.planned_end - experiment.start
    if not experiment.sequential or early_looks == 0:
        return alpha
    return 0.8 * alpha if day == experiment.last_planned_look else alpha / (5 * early_looks)


def describe(estimate: Estimate, mean: float | None, alpha: float, power: float) -> Row:
    value, std_error = estimate.value, estimate.std_error
    row: Row = {"estimate": value, "std_error": std_error, "session_mean": mean}
    row |= {"relative_estimate": divide(value, mean), "p_value": None, "chebyshev_p_value": None}
    row |= interval("ci", estimate, critical_value(alpha), mean)
    if value is not None and std_error:
        row["p_value"] = float(2 * stats.norm.sf(abs(value) / std_error))
        row["chebyshev_p_value"] = (std_error / max(std_error, abs(value))) ** 2
    detectable = std_error * (critical_value(alpha) + float(stats.norm.ppf(power))) if std_error else None
    return row | {"detectable_effect": detectable, "relative_detectable_effect": divide(detectable, abs(mean or 0))}


def interval(name: str, estimate: Estimate, multiplier: float | None, mean: float | None) -> Row:
    bounds: list[float | None] = [None] * 4
    if estimate.value is not None and estimate.std_error and multiplier is not None:
        absolute = [estimate.value + sign * multiplier * estimate.std_error for sign in (-1, 1)]
        bounds[:2] = absolute
        if mean:
            bounds[2:] = sorted(bound / mean for bound in absolute)
    columns = [f"{prefix}{name}_{side}" for prefix in ("", "relative_") for side in ("lower", "upper")]
    return dict(zip(columns, bounds, strict=True))


def effective_number(variance_terms: Floats) -> float | None:
    if not variance_terms.any():
        return None
    return float(1 / np.sum((variance_terms / variance_terms.sum()) ** 2))


def reach(exposures: Floats, count: int) -> float | None:
    return divide(float(exposures @ exposures), count * exposures.sum())


def exact_p_value(observed: float, redrawn: Floats) -> float:
    return (1 + int(np.sum(np.abs(redrawn) >= abs(observed) * (1 - TIE)))) / (1 + len(redrawn))


def band_multiplier(largest_by_draw: Floats, alpha: float) -> float | None:
    """None if there are too few draws for this level."""
    rank = math.ceil((1 - Fraction(str(alpha))) * (len(largest_by_draw) + 1))
    return float(np.sort(largest_by_draw)[rank - 1]) if rank <= len(largest_by_draw) else None


def holm(p_values: list[float | None]) -> list[float | None]:
    family = sorted(p for p in p_values if p is not None)
    scaled = [(p, (len(family) - rank) * p) for rank, p in enumerate(family)]
    return [None if p is None else min(1.0, max(step for other, step in scaled if other <= p)) for p in p_values]


def mismatch_p_value(
    arm: Ints, shares: Floats, mass: Floats, robust: bool = False, size: Floats | None = None
) -> float | None:
    """Whether the units' mass is spread over the arms as the shares expect.

    Where the mass is what a prediction left over, `size` weighs the units' shares in its place.
    """
    size = mass if size is None else size
    arms, overall_shares = shares.shape[1], size @ shares / (size.sum() or 1)
    if arms < 2 or not mass.any():
        return None
    member = (arm[:, None] == np.arange(arms)).astype(np.float64)
    observed, expected = mass @ member, mass @ shares
    variance = mass**2 @ (shares * (1 - shares))
    if robust:
        variance = np.maximum(variance, mass**2 @ (member - shares) ** 2)
    statistic = np.sum((1 - overall_shares) * (observed - expected) ** 2 / variance)
    return float(stats.chi2.sf(statistic, arms - 1))


def unpredicted(mass: Floats, past: Floats) -> Floats:
    return left_over(mass, past * (divide(float(mass @ past), float(past @ past)) or 0))


def left_over(mass: Floats, predicted: Floats) -> Floats:
    return without_rounding(mass - predicted, np.abs(mass) + np.abs(predicted))


def crossover_mismatch_p_value(arm: Ints, signed_mass: Floats) -> float | None:
    """The same question for two arms at one half, where the mass may add up to 0 or less."""
    if not signed_mass.any():
        return None
    excess = signed_mass @ np.where(arm == 0, 1.0, -1.0)
    return float(stats.chi2.sf(excess**2 / (signed_mass @ signed_mass), 1))
