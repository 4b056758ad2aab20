"""From the lifts of many seeds to the figures of a table's row."""

from collections.abc import Iterator, Sequence

import numpy as np

from python_checks.study.figures import bias, coverage, mean, rmse, truth
from python_checks.study.measurements import Runs
from python_checks.study.practice.analysis import ALPHA, Percent
from spillover.simulator import TrueEffect

Table = Iterator[list[object]]
ACCURACY = ["Truth", "Bias", "RMSE", "Standard error", "Coverage"]
TRUTH_SESSIONS_PER_SEED = 1500


def accuracy(lifts: Sequence[Percent], effect: TrueEffect) -> list[object]:
    values, std_errors = np.array(lifts).T
    runs = Runs(values, std_errors, 0, 100 * effect.relative, 100 * effect.std_error / effect.control_mean)
    known = truth(runs) if runs.truth_error else f"{runs.truth:.2f}"
    return [known, bias(runs), rmse(runs), f"{std_errors.mean():.2f}", coverage(runs, ALPHA)]


def rate(happened: np.typing.ArrayLike) -> object:
    return mean(100.0 * np.array(happened))
