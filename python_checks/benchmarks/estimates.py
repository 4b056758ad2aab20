"""The last step of the Polars and pandas scripts: from creator sums to the four linear estimates."""

import json

import numpy as np
from numpy.typing import NDArray

GAP_US = 30 * 60 * 1_000_000


def print_estimates(sums: dict[str, NDArray[np.float64]], sessions: int) -> None:
    """`sums` has exposures, spent, steps, own_reward, reward_to_go and treated, for a 50/50 experiment."""
    features = np.column_stack([sums["exposures"], sums["spent"], sums["steps"]]).astype(float)
    root_weight = 1 / np.sqrt(features[:, 0])
    weight = np.where(sums["treated"], 2.0, -2.0)
    results = {}
    for name, reward in {"naive": sums["own_reward"], "dq": sums["reward_to_go"]}.items():
        coefficients = np.linalg.lstsq(features * root_weight[:, None], reward * root_weight)[0]
        for estimator, outcome in {name: reward, f"{name}_dr": reward - features @ coefficients}.items():
            results[estimator] = [weight @ outcome / sessions, 2 * np.linalg.norm(outcome) / sessions]
    print(json.dumps(results))
