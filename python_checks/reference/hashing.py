"""The random numbers that every engine can reproduce."""

import hashlib
from collections.abc import Sequence

import numpy as np

from python_checks.reference.arrays import Bools, Floats, Ints

PRIME = 2**31 - 1


def hash_text(text: str) -> int:
    return int(hashlib.md5(text.encode(), usedforsecurity=False).hexdigest()[:8], 16) % PRIME


def creator_hashes(seed: int, experiment: str, creators: Sequence[object], salts: str = "ab") -> list[Ints]:
    return [_hash_all(f"{seed}:{salt}:{experiment}", creators) for salt in salts]


def redrawn_uniforms(seed: int, hashes: Sequence[Ints], draws: int) -> Floats:
    """Draws x creators."""
    a, b = hashes
    c, e = (_hash_all(f"{seed}:{letter}", range(1, draws + 1))[:, None] for letter in "cd")
    h = (a * c + b * e) % PRIME
    uniform: Floats = (h * h + a * e) % PRIME / PRIME
    return uniform


def redrawn_arms(seed: int, experiment: str, creators: Sequence[object], shares: Floats, draws: int) -> Ints:
    """Draws x creators, as columns of `shares`, which are in the order of the arms' names."""
    uniform = redrawn_uniforms(seed, creator_hashes(seed, experiment, creators), draws)
    arms: Ints = (uniform[:, :, None] >= np.cumsum(shares, axis=1)[:, :-1]).sum(axis=2)
    return arms


def probe_signs(seed: int, experiment: str, creators: Sequence[object], probes: int) -> Floats:
    """2 x creators x probes."""
    bit = 2 * np.arange(probes) + np.arange(2)[:, None, None]
    return np.where((_hash_all(f"{seed}:p:{experiment}", creators)[:, None] >> bit) & 1, 1.0, -1.0)


def is_held_out(viewers: Sequence[object], share: float) -> Bools:
    return _hash_all("holdout", viewers) / PRIME < share


def _hash_all(prefix: str, items: Sequence[object]) -> Ints:
    return np.array([hash_text(f"{prefix}:{item}") for item in items], dtype=np.int64)
