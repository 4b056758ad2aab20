"""What the Polars and pandas scripts share: the metrics, and the step from creator sums to four linear estimates."""

import json
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

GAP_US = 30 * 60 * 1_000_000


def metric_caps(count: int) -> dict[str, int | None]:
    """Each metric is the watch time up to a cap."""
    return {"watch_time": None} | {f"capped_{n}": 5 * n for n in range(1, count)}


def print_estimates(by_metric: Mapping[str, Mapping[str, NDArray[np.float64]]], sessions: int) -> None:
    """A metric has exposures, spent, steps, own_reward, reward_to_go and treated, for a 50/50 experiment."""
    results = {}
    for metric, sums in by_metric.items():
        features = np.column_stack([sums["exposures"], sums["spent"], sums["steps"]]).astype(float)
        root_weight = 1 / np.sqrt(features[:, 0])
        weight = np.where(sums["treated"], 2.0, -2.0)
        for name, reward in {"naive": sums["own_reward"], "dq": sums["reward_to_go"]}.items():
            coefficients = np.linalg.lstsq(features * root_weight[:, None], reward * root_weight)[0]
            for estimator, outcome in {name: reward, f"{name}_dr": reward - features @ coefficients}.items():
                results[f"{metric} {estimator}"] = [weight @ outcome / sessions, 2 * np.linalg.norm(outcome) / sessions]
    print(json.dumps(results))
