"""The importance weights of a target against control, and their moments under the design."""

import numpy as np

from python_checks.reference.arrays import Bools, Floats, Ints


class Contrast:
    """`shares`, `target` and `control` are units x arms, or one row for all. Arm -1 is outside the experiment."""

    def __init__(self, arm: Ints, shares: Floats, target: Floats, control: Floats) -> None:
        self._arm, self._target, self._control = arm, target, control
        self.enrolled: Bools = arm >= 0
        inside = self.enrolled[:, None]
        self.shares: Floats = np.where(inside, shares, 1 / shares.shape[-1])
        target_weights = np.where(inside, target / self.shares, 1.0)
        control_weights = np.where(inside, control / self.shares, 1.0)
        assigned = np.arange(len(arm)), arm
        self.target_weight: Floats = target_weights[assigned]
        self.control_weight: Floats = control_weights[assigned]

        self.control_weight_by_arm: Floats = control_weights
        self.z_by_arm: Floats = target_weights - control_weights
        self.z: Floats = self.z_by_arm[assigned]
        s_by_arm = target_weights + control_weights - 2
        self.z_variance: Floats = (self.shares * self.z_by_arm**2).sum(axis=1)
        self.s_variance: Floats = (self.shares * s_by_arm**2).sum(axis=1)
        self.covariance: Floats = (self.shares * self.z_by_arm * s_by_arm).sum(axis=1)

    def against(self, other: "Contrast") -> "Contrast":
        """With the other's target in control's place."""
        return Contrast(self._arm, self.shares, self._target, other._target)

    def among(self, units: Bools) -> "Contrast":
        """The launch to these units alone."""
        return Contrast(np.where(units, self._arm, -1), self.shares, self._target, self._control)
