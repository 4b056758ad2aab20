"""Exact expectations for one session of six creators, summed over all 64 assignments."""

import itertools
from collections.abc import Sequence

import numpy as np

from python_checks.reference.arrays import Floats
from python_checks.reference.contrast import Contrast
from python_checks.reference.credit import credit_rewards
from python_checks.reference.estimators import point_estimate
from python_checks.reference.scores import score_plainly
from python_checks.reference.timeline import Timeline

CREATORS = 6


def session_rewards(treated: Floats, tau: float, kappa: float) -> Floats:
    """A view is worth 10, `1 + tau` times more if treated, and `1 - kappa` times less per treated view before it."""
    return 10 * (1 - kappa) ** (np.cumsum(treated) - treated) * (1 + tau * treated)


def exact_effect(tau: float, kappa: float) -> float:
    return float(
        np.sum(session_rewards(np.ones(CREATORS), tau, kappa) - session_rewards(np.zeros(CREATORS), tau, kappa))
    )


def expectations(estimators: Sequence[str], share: float, tau: float, kappa: float) -> Floats:
    timeline = Timeline(np.zeros(CREATORS, dtype=np.int64), np.arange(CREATORS), CREATORS)
    shares, (control, treatment) = np.array([1 - share, share]), np.eye(2)
    means = np.zeros(len(estimators))
    for arm in np.array(list(itertools.product([0, 1], repeat=CREATORS))):
        scores = score_plainly(credit_rewards(timeline, session_rewards(arm, tau, kappa)))
        contrast = Contrast(arm, shares, treatment, control)
        means += shares[arm].prod() * np.array([point_estimate(name, scores, contrast) for name in estimators])
    return means
