"""Logs on which an estimate is an exact expectation."""

import itertools
from collections.abc import Callable, Mapping
from datetime import datetime, timedelta

import numpy as np

from python_checks.cases.case import Case
from python_checks.reference.arrays import Floats

Rewards = Callable[[Floats], Floats]
"""From whether each of a session's first views is treated to the expected reward of each view."""


def enumerated_case(worlds: Mapping[str, tuple[float, Rewards]], enrolled_views: int) -> Case:
    """One session, with creators of its own, for each assignment of the first views. Later views are outside.

    A world, given as its treated share and rewards, is an experiment and a metric of the same name. The metric is
    weighted by the assignment's chance, so an estimator that is linear in the rewards returns its expectation.
    """
    treated = np.array(list(itertools.product([0.0, 1.0], repeat=enrolled_views)))
    metrics = {}
    for name, (share, rewards) in worlds.items():
        chance = np.where(treated, share, 1 - share).prod(axis=1)
        metrics[name] = np.array([rewards(arms) for arms in treated]) * (len(treated) * chance)[:, None]
    viewer, step = (index.ravel() for index in np.indices(next(iter(metrics.values())).shape))
    creator = np.arange(len(step))
    log = {
        "viewer_id": viewer,
        "creator_id": creator,
        "viewed_at": [datetime(2026, 3, 1) + timedelta(minutes=minutes) for minutes in step.tolist()],
    }
    assignments = {
        "experiment": [name for name in worlds for _ in range(treated.size)],
        "creator_id": np.tile(creator[step < enrolled_views], len(worlds)),
        "arm": ["treatment" if arm else "control" for arm in treated.ravel()] * len(worlds),
    }
    return Case(log | {name: values.ravel() for name, values in metrics.items()}, assignments, {}).with_settings(
        metrics={name: name for name in worlds},
        experiments={name: {"arms": {"control": 1 - share, "treatment": share}} for name, (share, _) in worlds.items()},
    )
