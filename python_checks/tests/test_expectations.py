"""Exact expectations through the SQL: the paper's two examples, and a session in which treatment drains energy."""

from functools import partial

import numpy as np
import pytest

from python_checks.cases.enumerated import enumerated_case
from python_checks.expected.compare import where
from python_checks.study.enumeration import CREATORS, exact_effect, session_rewards

ESTIMATORS = ["ope", "naive", "dq", "dq_taylor", "dq_taylor2"]
# (treated share, tau, kappa), and the expectations that a separate implementation enumerated.
DRAINS = {
    "even": ((0.5, 0.08, 0.04), [-1.344603, 4.566305, -1.348304, -1.348304, -1.342187]),
    "uneven": ((0.1, 0.08, 0.04), [-1.344603, 4.752255, -1.231522, -1.611445, -1.337192]),
    "small": ((0.1, 0.04, 0.02), [-0.638038, 2.388032, -0.607940, -0.703429, -0.637136]),
    "large": ((0.1, 0.5, 0.02), [25.618214, 29.850399, 26.717162, 25.523547, 25.619514]),
}


def thirty_minutes(treated):
    """Views of 15 or 20 minutes, until 30 are used up."""
    return np.diff(np.minimum(np.cumsum(15 + 5 * treated), 30), prepend=0)


def three_views(treated):
    return (15 + 5 * treated) * (np.arange(len(treated)) < 3)


@pytest.fixture(scope="module")
def expectation(run_case):
    worlds = {"budget": (0.5, thirty_minutes), "independent": (0.5, three_views)}
    for name, ((share, tau, kappa), _) in DRAINS.items():
        worlds[name] = (share, partial(session_rewards, tau=tau, kappa=kappa))
    case = enumerated_case(worlds, CREATORS).with_settings(estimators=[*ESTIMATORS, f"dq_taylor{CREATORS - 1}"])
    rows = run_case(case).table("results")
    return lambda world, estimator: where(rows, experiment=world, metric=world, estimator=estimator)[0]["estimate"]


def test_with_a_fixed_budget_naive_sees_an_effect_and_dq_none(expectation):
    assert [expectation("budget", name) for name in ("naive", "dq")] == pytest.approx([5, 0], abs=1e-10)


def test_without_interference_both_are_right(expectation):
    assert [expectation("independent", name) for name in ("naive", "dq")] == pytest.approx([15, 15], abs=1e-10)


@pytest.mark.parametrize("world", DRAINS)
def test_expectations_when_treated_views_drain_energy(expectation, world):
    (_, tau, kappa), expected = DRAINS[world]
    assert [expectation(world, name) for name in ESTIMATORS] == pytest.approx(expected, abs=5e-7)
    for unbiased in ("ope", f"dq_taylor{CREATORS - 1}"):
        assert expectation(world, unbiased) == pytest.approx(exact_effect(tau, kappa), rel=1e-8)
