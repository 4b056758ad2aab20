"""What docs/kuairand.md claims about creator history and the exact test."""

import pytest

from python_checks.cases import kuairand_folder
from python_checks.expected.compare import where
from python_checks.study.kuairand_figures import ESTIMATORS, STRICT_ALPHA, history_results, tiny_arm_levels

pytestmark = pytest.mark.skipif(kuairand_folder() is None, reason="SPILLOVER_KUAIRAND is not set")


def test_history_more_than_halves_the_standard_error(warehouse):
    results = where(history_results(warehouse), estimator="dq_dr")
    [plain], [history] = where(results, experiment="plain"), where(results, experiment="history")
    assert plain["relative_error"] > 0.04
    assert history["relative_error"] < 0.02
    assert history["history_variance_removed"] == pytest.approx(1 - (history["std_error"] / plain["std_error"]) ** 2)


def test_with_a_tiny_arm_only_the_exact_test_holds_its_level(warehouse):
    levels = tiny_arm_levels(warehouse, seeds=25)
    for estimator in ESTIMATORS:
        exact, normal = levels["exact", estimator], levels["normal", estimator]
        assert abs(exact.value - STRICT_ALPHA) < 3 * exact.monte_carlo_error
        assert normal.value - STRICT_ALPHA > 3 * normal.monte_carlo_error
