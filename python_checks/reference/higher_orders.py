"""Products of weights along a trajectory, whole or cut off at an order. Weights come per unit, results per row."""

from functools import lru_cache

import numpy as np

from python_checks.reference.arrays import Floats
from python_checks.reference.timeline import Timeline

LARGEST_PRODUCT = np.exp(200)


def symmetric_polynomials(timeline: Timeline, weight: Floats, order: int) -> Floats:
    """e_0 to e_order of the other units seen so far: the coefficients of the product of (1 + x t) over them."""
    x = (weight - 1)[timeline.unit] * timeline.is_exposure
    before_row = np.ones((order + 1, timeline.size))
    for degree in range(1, order + 1):
        before_row[degree] = timeline.previous(timeline.running(x * before_row[degree - 1]), 0.0)

    # Start from what came before the unit's own exposure, skip that, and multiply in what has come since.
    coefficients = before_row[:, timeline.exposure_row]
    row, ahead = timeline.row, timeline.exposure_row + 1
    while (pending := ahead <= timeline.moment_last[row]).any():
        row, ahead = row[pending], ahead[pending]
        coefficients[1:, row] += x[ahead] * coefficients[:-1, row]
        ahead = ahead + 1
    return coefficients


def taylor_weights(timeline: Timeline, weight: Floats, order: int) -> Floats:
    weights: Floats = weight[timeline.unit] * symmetric_polynomials(timeline, weight, order).sum(axis=0)
    return weights


def pair_weights(timeline: Timeline, weight: Floats) -> Floats:
    weights: Floats = (weight - 1)[timeline.unit] * symmetric_polynomials(timeline, weight, 1)[1]
    return weights


def weight_products(timeline: Timeline, weight: Floats) -> tuple[Floats, Floats] | None:
    """The product over units seen strictly before each row, and at or before it. None if one passes e^200."""
    return _weight_products(timeline, weight.tobytes())


# `ope` and `ope_dr` ask for the same two products, the target's and the control's.
@lru_cache(maxsize=2)
def _weight_products(timeline: Timeline, weight: bytes) -> tuple[Floats, Floats] | None:
    factors = np.where(timeline.is_exposure, np.frombuffer(weight)[timeline.unit], 1.0)
    with np.errstate(over="ignore", invalid="ignore"):
        running = timeline.running(factors, np.multiply)
    through = timeline.at_moment_end(running)
    if not (through <= LARGEST_PRODUCT).all():
        return None
    return timeline.at_moment_start(timeline.previous(running, 1.0)), through
