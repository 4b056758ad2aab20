"""The variance of the pair term, from the explicit matrix P."""

from typing import Any

import numpy as np
from scipy import sparse

from python_checks.reference.arrays import Floats
from python_checks.reference.contrast import Contrast
from python_checks.reference.timeline import Timeline


def pair_rewards(timeline: Timeline, reward: Floats) -> Any:
    """The sparse symmetric matrix P: (units x rows of rewards) times (rows x units seen by then), plus its mirror."""
    exposures = np.flatnonzero(timeline.is_exposure)
    first = np.searchsorted(exposures, timeline.trajectory_first)
    counts = np.searchsorted(exposures, timeline.moment_last, side="right") - first
    offsets = np.append(0, np.cumsum(counts))
    seen_units = timeline.unit[exposures][np.arange(offsets[-1]) + np.repeat(first - offsets[:-1], counts)]
    is_other = (seen_units != np.repeat(timeline.unit, counts)).astype(np.float64)
    seen = sparse.csr_array((is_other, seen_units, offsets), shape=(timeline.size, timeline.units))
    earned = sparse.csr_array((reward, (timeline.unit, timeline.row)), shape=(timeline.units, timeline.size))
    one_way = earned @ seen
    return one_way + one_way.T


def exact_pair_variance(pairs: Any, contrast: Contrast) -> float:
    """Before division by N squared."""
    f, g, c = contrast.z_variance, contrast.s_variance, contrast.covariance
    squares = sparse.csr_array((pairs.data**2, pairs.indices, pairs.indptr), shape=pairs.shape)
    return float(f @ (squares @ g) + c @ (squares @ c)) / 4


def probed_pair_variance(pairs: Any, contrast: Contrast, signs: Floats) -> float:
    """Before division by N squared. `signs` is 2 x units x probes."""
    f, g, c = (moment[:, None] for moment in (contrast.z_variance, contrast.s_variance, contrast.covariance))
    slope = np.divide(c, np.sqrt(f), out=np.zeros_like(c), where=f > 0)
    unexplained = g - slope**2
    # With two arms this is 0, and the square root would turn its rounding error of 1e-16 into 1e-8.
    unexplained[unexplained < 1e-12 * g] = 0
    a = pairs @ (np.sqrt(f) * signs[0])
    b = pairs @ (slope * signs[0] + np.sqrt(unexplained) * signs[1])
    return float((f * b**2 + g * a**2 + 2 * c * a * b).sum(axis=0).mean()) / 8
