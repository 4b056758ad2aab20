"""Types and array helpers that the other modules share."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Columns = Mapping[str, Any]
Row = dict[str, Any]


def sum_by(group: Ints, values: Floats, groups: int) -> Floats:
    return np.bincount(group, values, groups).astype(np.float64, copy=False)


def changes(*keys: NDArray[Any]) -> Bools:
    """True on the first row and wherever any key differs from the row before."""
    changed = np.ones(len(keys[0]), dtype=bool)
    changed[1:] = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
    return changed


def codes(values: list[Any]) -> Ints:
    """Numbers the distinct values from 0, in order of appearance."""
    seen: dict[Any, int] = {}
    return np.array([seen.setdefault(value, len(seen)) for value in values], dtype=np.int64)


def null_unless(applies: bool, columns: Row) -> Row:
    return columns if applies else dict.fromkeys(columns)


def divide(numerator: float | None, denominator: float | None) -> float | None:
    return None if numerator is None or not denominator else float(numerator / denominator)
