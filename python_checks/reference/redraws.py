"""The linear estimates under re-drawn assignments: the large creators one by one, and the others in pools."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from python_checks.reference.arrays import Floats, Ints, sum_by
from python_checks.reference.comparisons import Comparison, comparisons
from python_checks.reference.estimators import variance_terms
from python_checks.reference.hashing import PRIME, creator_hashes, redrawn_arms, redrawn_uniforms
from python_checks.reference.inference import look_alpha
from python_checks.reference.samples import Samples
from python_checks.reference.settings import enough_draws

LARGE_CREATORS, POOLS = 1000, 256


class Pooling:
    """One comparison's and metric's draws. `variances` has a row of f Y^2 by creator for each estimator and day."""

    def __init__(self, seed: int, experiment: str, creators: Sequence[object], variances: Floats, draws: int) -> None:
        totals = variances.sum(axis=1, keepdims=True)
        largest_share = (variances / np.where(totals > 0, totals, 1)).max(axis=0)
        a, b = creator_hashes(seed, experiment, creators)
        # Whole numbers, so that rounding breaks no tie.
        by_size = np.lexsort((b, a, -np.floor(largest_share * PRIME)))
        self.large, self._small = by_size[:LARGE_CREATORS], by_size[LARGE_CREATORS:]
        self._pool, self._sign = a[self._small] % POOLS, 2 * (b[self._small] % 2) - 1
        uniforms = redrawn_uniforms(seed, creator_hashes(seed, experiment, range(POOLS), "ef"), draws)
        self._pool_signs = np.where(uniforms < 0.5, 1.0, -1.0)

    def small_totals(self, outcome: Floats, z_variance: Floats) -> Floats:
        """Per draw, what stands in for the sum of z Y over the small creators."""
        terms = self._sign * (np.sqrt(z_variance) * outcome)[self._small]
        pools = sum_by(self._pool, terms, POOLS)
        return self._pool_signs @ pools * (np.linalg.norm(terms) / np.linalg.norm(pools) if pools.any() else 0)


class Redraws:
    def __init__(self, samples: Samples) -> None:
        self._samples = samples
        self._drawn: dict[tuple[str, str], tuple[Ints, Pooling, Ints]] = {}

    @cached_property
    def look_draws(self) -> int:
        """The draws behind the exact test of dq_dr. The first day's look is the strictest."""
        settings, experiment = self._samples.settings, self._samples.experiment
        if not (settings.has_auto_draws and settings.exact_test):
            return settings.redraws
        tests = len(list(comparisons(self._samples, self._samples.whole)))
        return enough_draws(look_alpha(experiment, experiment.start, settings.alpha) / tests)

    def estimates(self, comparison: Comparison, estimator: str) -> Floats:
        """Per draw. The comparison may be of the whole experiment or of its days so far."""
        return self._estimates(comparison, estimator, self._samples.settings.redraws)

    def for_exact_test(self, comparison: Comparison, estimator: str) -> Floats:
        draws = self.look_draws if estimator == "dq_dr" else self._samples.settings.redraws
        return self._estimates(comparison, estimator, draws)

    def _estimates(self, comparison: Comparison, estimator: str, draws: int) -> Floats:
        assert comparison.scores is not None
        key = comparison.metric, comparison.arm
        if key not in self._drawn:
            self._drawn[key] = self._draw(*key)
        units, pooling, arms = self._drawn[key]
        contrast, outcome = comparison.contrast, comparison.scores.by_unit[estimator]
        large = units[pooling.large]
        small_totals = pooling.small_totals(outcome[units], contrast.z_variance[units])
        totals: Floats = contrast.z_by_arm[large, arms[:draws]] @ outcome[large] + small_totals[:draws]
        return totals / comparison.scores.count

    def _draw(self, metric: str, arm: str) -> tuple[Ints, Pooling, Ints]:
        """The creators who count in the whole experiment, their pooling, and the large ones' arms in each draw."""
        settings, name, enrolment = self._samples.settings, self._samples.experiment.name, self._samples.enrolment
        own = [each for each in self._redrawn_comparisons if (each.metric, each.arm) == (metric, arm)]
        units = np.flatnonzero(own[0].exposed)
        variances = [
            variance_terms(estimator, comparison.scores, comparison.contrast)[units]
            for comparison in own
            if comparison.scores
            for estimator in {*settings.linear_estimators, "naive", "dq_dr"}
        ]
        ids = [enrolment.creator_ids[unit] for unit in units]
        pooling = Pooling(settings.seed, name, ids, np.array(variances), self.look_draws)
        large_ids, shares = [ids[index] for index in pooling.large], enrolment.shares[units[pooling.large]]
        return units, pooling, redrawn_arms(settings.seed, name, large_ids, shares, self.look_draws)

    @cached_property
    def _redrawn_comparisons(self) -> list[Comparison]:
        samples = self._samples
        days = samples.cumulative_days().values() if samples.settings.by_day or samples.experiment.sequential else []
        return [comparison for sample in (samples.whole, *days) for comparison in comparisons(samples, sample)]
