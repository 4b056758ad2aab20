"""The effect as a share of control's mean, with a standard error that holds when the arms vary unequally."""

from dataclasses import dataclass

import numpy as np

from python_checks.reference.arrays import Floats
from python_checks.reference.contrast import Contrast


@dataclass(frozen=True)
class Lift:
    """`outcome` is the Y of dq_dr per unit, `mean` the observed M, and `count` N.

    Control's mean always comes from `outcome`. The effect comes from `effect_outcome` if there is one.
    """

    outcome: Floats
    contrast: Contrast
    mean: float
    count: int
    effect_outcome: Floats | None = None
    is_defined: bool = True
    """A ratio is not where its denominator is empty on one side."""

    @property
    def control_mean(self) -> float:
        return self.mean + float((self.contrast.control_weight - 1) @ self.outcome) / self.count

    @property
    def exists(self) -> bool:
        return self.is_defined and self.control_mean / (self.mean or np.inf) > 1e-9

    @property
    def value(self) -> float:
        return float(self.contrast.z @ self._effect) / self.count / self.control_mean

    @property
    def influence(self) -> Floats:
        """Per unit and times N: its part of the estimate, less the lift times its part of control's mean."""
        return self.contrast.z * self._effect - self.value * (self.contrast.control_weight - 1) * self.outcome

    @property
    def std_error_if_alike(self) -> float:
        contrast = self.contrast
        by_arm = contrast.z_by_arm * self._effect[:, None]
        by_arm -= self.value * (contrast.control_weight_by_arm - 1) * self.outcome[:, None]
        return self._relative((contrast.shares * by_arm**2).sum())

    @property
    def std_error(self) -> float:
        return max(self.std_error_if_alike, self._relative(self.influence @ self.influence))

    @property
    def control_std_error(self) -> float:
        contrast = self.contrast
        if_alike = (contrast.shares * (contrast.control_weight_by_arm - 1) ** 2).sum(axis=1)
        return (
            float(np.sqrt(max(if_alike @ self.outcome**2, (contrast.control_weight - 1) ** 2 @ self.outcome**2)))
            / self.count
        )

    @property
    def _effect(self) -> Floats:
        return self.outcome if self.effect_outcome is None else self.effect_outcome

    def _relative(self, sum_of_squares: Floats) -> float:
        return float(np.sqrt(sum_of_squares)) / abs(self.count * self.control_mean)
