"""What docs/kuairand.md claims about the planted effect, creator history and the exact test."""

import pytest

from python_checks.cases import kuairand_folder
from python_checks.expected.compare import where
from python_checks.study.kuairand_figures import history_results
from python_checks.study.practice.pools import LEVELS, rejection_rates
from python_checks.study.practice.real_log import outcomes_by_look, planted_effect

pytestmark = pytest.mark.skipif(kuairand_folder() is None, reason="SPILLOVER_KUAIRAND is not set")


def test_the_lift_finds_the_planted_effect_and_the_direct_lift_overstates_it():
    header, *rows = planted_effect(seeds=10)
    by_setting = {tuple(row[:3]): dict(zip(header, row, strict=True)) for row in rows}
    lift, direct = (by_setting["50%", "yes", figure]["Bias"] for figure in ("`lift`", "`direct_lift`"))
    assert abs(lift.value) < 3 * lift.error
    assert direct.value > 3 * direct.error


def test_history_more_than_halves_the_standard_error(warehouse):
    results = where(history_results(warehouse), estimator="dq_dr")
    [plain], [history] = where(results, experiment="plain"), where(results, experiment="history")
    assert plain["relative_error"] > 0.04
    assert history["relative_error"] < 0.02
    assert history["history_variance_removed"] == pytest.approx(1 - (history["std_error"] / plain["std_error"]) ** 2)


def test_with_a_tiny_arm_only_the_exact_test_holds_its_level():
    seeds = 25
    rates = rejection_rates(outcomes_by_look(), seeds)
    exact, normal = (rates[0.01, test][:, LEVELS.index(0.01)] for test in ("pooled redraws", "normal"))
    assert abs(exact.mean() - 0.01) < 3 * exact.std(ddof=1) / seeds**0.5
    assert normal.mean() - 0.01 > 3 * normal.std(ddof=1) / seeds**0.5
