"""Each objective on a small Markov chain: the SQL's exact expectation against the chain's solved value."""

from dataclasses import dataclass

import numpy as np
import pytest

from python_checks.cases.enumerated import enumerated_case
from python_checks.expected.compare import where

EFFECTS = {"large": 0.01, "medium": 0.005, "small": 0.0025}
DISCOUNT, SHORT_HORIZON, LONG_HORIZON, VIEWS = 0.8, 3, 40, 5

# States are levels of fatigue. In a session fatigue only rises, and what a row lacks of 1 is the chance to leave.
SESSION = 0.7 * np.eye(VIEWS, k=1) + 0.2 * np.eye(VIEWS, k=2), -np.eye(VIEWS, k=1) + 0.5 * np.eye(VIEWS, k=2)
ENDLESS = (
    np.array([[0.5, 0.3, 0.2], [0.3, 0.4, 0.3], [0.2, 0.3, 0.5]]),
    np.array([[-1, 0.5, 0.5], [-0.5, -1, 1.5], [-2, 0, 2]]),
)


@dataclass(frozen=True)
class Chain:
    """`treated` is the chance that a view is treated. That raises its reward, and tires the viewer."""

    untreated_moves: np.ndarray
    change: np.ndarray
    effect: float

    def moves(self, treated):
        return self.untreated_moves + treated * self.effect * self.change

    def rewards(self, treated):
        return np.linspace(10, 2, len(self.change)) * (1 + treated * self.effect)

    def stationary(self, treated):
        states = len(self.change)
        return np.linalg.solve((np.eye(states) - self.moves(treated) + 1).T, np.ones(states))

    def value(self, objective, treated):
        moves, rewards = self.moves(treated), self.rewards(treated)
        if objective == "average":
            return self.stationary(treated) @ rewards
        if objective == "finite_horizon":
            return sum(np.linalg.matrix_power(moves, step) @ rewards for step in range(SHORT_HORIZON))[0]
        return np.linalg.solve(np.eye(VIEWS) - (DISCOUNT if objective == "discounted" else 1) * moves, rewards)[0]

    def session(self, treated):
        return self._expected_rewards(np.eye(VIEWS)[0], treated)

    def stretch(self, treated):
        """A few views out of an endless half-treated trajectory, and all that they are credited with."""
        return self._expected_rewards(self.stationary(0.5), [*treated, *[0.5] * LONG_HORIZON])

    def _expected_rewards(self, state, treated):
        expected = []
        for arm in treated:
            expected.append(state @ self.rewards(arm))
            state = state @ self.moves(arm)
        return np.array(expected)


@pytest.mark.parametrize(
    ("objective", "settings"),
    [
        ("total", {}),
        ("discounted", {"discount": DISCOUNT}),
        ("finite_horizon", {"horizon": SHORT_HORIZON}),
        ("average", {"horizon": LONG_HORIZON}),
    ],
)
def test_dqs_bias_falls_with_the_square_of_the_effect_and_naives_in_proportion(run_case, objective, settings):
    endless = objective == "average"
    chains = {name: Chain(*(ENDLESS if endless else SESSION), effect) for name, effect in EFFECTS.items()}
    worlds = {name: (0.5, chain.stretch if endless else chain.session) for name, chain in chains.items()}
    case = enumerated_case(worlds, VIEWS).with_settings(objective=objective, **settings)
    warehouse = run_case(case)

    def biases(estimator):
        for name, chain in chains.items():
            [row] = where(warehouse.table("results"), experiment=name, metric=name, estimator=estimator)
            truth = chain.value(objective, 1) - chain.value(objective, 0)
            yield abs(row["estimate"] / row["enrolled_share"] - truth)

    naive, dq = np.array(list(biases("naive"))), np.array(list(biases("dq")))
    assert naive[:-1] / naive[1:] == pytest.approx([2, 2], rel=0.05)
    assert all(dq[:-1] / dq[1:] >= 4)
    assert all(dq < naive / 100)
