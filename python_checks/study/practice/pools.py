"""False positives of the normal test, of full redraws and of the pooled ones that the package makes."""

from collections import defaultdict

import numpy as np

from python_checks.reference.arrays import Floats
from python_checks.reference.hashing import redrawn_arms
from python_checks.reference.inference import band_multiplier, critical_value
from python_checks.reference.redraws import Pooling
from python_checks.study.figures import mean
from python_checks.study.practice.analysis import ALPHA, HALF, Analysis
from python_checks.study.practice.summary import Table
from spillover.simulator import World, simulate

WORLD, DAYS = World(sessions=70_000, creators=20_000, tau=0.0, skewed=True), 7
SHARES, LEVELS, DRAWS = (0.5, 0.1, 0.01), (0.05, 0.01, 0.001), 999


def pooled_redraws(seeds: int) -> Table:
    return redraw_table(Analysis(simulate(WORLD, HALF, 0, days=DAYS)).outcomes_by_look(DAYS), seeds)


def redraw_table(outcomes: Floats, seeds: int) -> Table:
    yield ["Treated share", "Test", *(f"At {100 * level:g}%" for level in LEVELS), "95% band"]
    for (share, test), rates in rejection_rates(outcomes, seeds).items():
        yield [f"{share:.0%}", test, *(mean(100 * column) for column in rates.T)]


def rejection_rates(outcomes: Floats, seeds: int) -> dict[tuple[float, str], Floats]:
    """Seeds x (LEVELS and the band). `outcomes` is days x creators, cumulative, of a log without any effect.

    A test's level is an average over its draws, so each batch of assignments meets new draws.
    """
    scaled = outcomes / np.linalg.norm(outcomes, axis=1, keepdims=True)
    rng, creators, rates = np.random.default_rng(0), scaled.shape[1], defaultdict(list)
    for seed in range(seeds):
        uniform = rng.random((2 * DRAWS, creators), dtype=np.float32)
        pooling = Pooling(seed, "aa", range(creators), scaled**2, DRAWS)
        small = np.column_stack([pooling.small_totals(day, np.ones(creators)) for day in scaled])
        for share in SHARES:
            observed, full = np.split(np.abs(_z_scores(uniform < share, share, scaled)), 2)
            shares = np.tile([1 - share, share], (len(pooling.large), 1))
            large = redrawn_arms(seed, "aa", pooling.large.tolist(), shares, DRAWS)
            pooled = np.abs(_z_scores(large, share, scaled[:, pooling.large]) + small)
            for test, draws in {"normal": None, "full redraws": full, "pooled redraws": pooled}.items():
                rates[share, test].append(_rejected(observed, draws))
    return {key: np.array(by_seed) for key, by_seed in rates.items()}


def _z_scores(treated: np.typing.NDArray[np.generic], share: float, scaled: Floats) -> Floats:
    totals = treated.astype(np.float32) @ scaled.T.astype(np.float32)
    z: Floats = (totals - share * scaled.sum(axis=1)) / np.sqrt(share * (1 - share))
    return z


def _rejected(observed: Floats, draws: Floats | None) -> list[float]:
    """Without draws, the band is each day's own interval."""
    statistics = [*((np.s_[-1:], level) for level in LEVELS), (np.s_[:], ALPHA)]
    rates = []
    for days, level in statistics:
        limit = critical_value(level) if draws is None else band_multiplier(draws[:, days].max(axis=1), level)
        assert limit is not None
        rates.append(float(np.mean(observed[:, days].max(axis=1) > limit)))
    return rates
