"""How often segments whose true lifts are equal are said to differ."""

from dataclasses import replace

import numpy as np

from python_checks.reference.arrays import Bools, Floats
from python_checks.reference.baseline import fit_baseline
from python_checks.reference.contrast import Contrast
from python_checks.reference.inference import critical_value, effective_number
from python_checks.reference.lift import Lift
from python_checks.study.practice.analysis import ALPHA, Analysis, two_arms
from python_checks.study.practice.summary import Table, rate
from spillover.simulator import Simulation, World, simulate

WORLD = World(sessions=600, creators=1000, tau=0.3)
WORLDS = {
    "equal": WORLD,
    "unequal viewers": replace(WORLD, viewers=300),
    "skewed popularity": replace(WORLD, skewed=True),
}
SHARES = (0.5, 0.1)
RUNS_PER_SEED = 10
# A viewer's device and a creator's tier are the entries at their number, modulo the length.
DEVICES, TIERS = np.array([0, 0, 0, 1, 2]), np.array([0, 0, 0, 0, 1, 1, 2])


def equal_segments(seeds: int) -> Table:
    yield [
        "World",
        "Treated share",
        "Effective creators",
        "Some device differs",
        "Some tier differs",
        "Of both together",
    ]
    for label, world in WORLDS.items():
        for share in SHARES:
            arms = {"control": 1 - share, "hd": share}
            runs = [differences(simulate(world, arms, seed), share) for seed in range(seeds * RUNS_PER_SEED)]
            by_value, effective = (np.array(column) for column in zip(*runs, strict=True))
            z = np.abs(by_value[..., 0] / by_value[..., 1])
            rates = (rate(any_differs(family)) for family in (z[:, :3], z[:, 3:], z))
            yield [label, f"{share:.0%}", round(np.median(effective)), *rates]


def any_differs(z: Floats) -> Bools:
    """Of runs x values. Holm's method finds some difference exactly when Bonferroni's does."""
    found: Bools = z.max(axis=1) > critical_value(ALPHA / z.shape[1])
    return found


def differences(log: Simulation, share: float) -> tuple[Floats, float]:
    """For each device and then each tier, its difference from the overall lift and the standard error of that.

    Also the effective creators of the whole.
    """
    analysis, contrast = Analysis(log), two_arms(log.arm_index == 1, share)
    device, tier = DEVICES[log.viewer % len(DEVICES)], TIERS[np.arange(len(log.arm_index)) % len(TIERS)]
    whole = _parts_of_lift(analysis, device >= 0, contrast)
    values = [_parts_of_lift(analysis, device == value, contrast) for value in np.unique(DEVICES)]
    values += [whole * (tier == value) / np.mean(tier[log.creator] == value) for value in np.unique(TIERS)]
    weight = contrast.z - (contrast.z @ whole) * (contrast.control_weight - 1)
    by_arm = contrast.z_by_arm - (contrast.z @ whole) * (contrast.control_weight_by_arm - 1)
    gaps = np.array(values) - whole
    variances = np.maximum(gaps**2 @ (contrast.shares * by_arm**2).sum(axis=1), gaps**2 @ weight**2)
    return np.column_stack([gaps @ contrast.z, np.sqrt(variances)]), effective_number(whole**2) or 0


def _parts_of_lift(analysis: Analysis, rows: Bools, contrast: Contrast) -> Floats:
    """Per creator, Y / (N M_c) of these rows, with their own baseline."""
    credit = analysis.credit(rows, [], np.ones(len(rows)))
    lift = Lift(fit_baseline(credit, "to_go").residuals(credit), contrast, credit.mean, credit.count)
    return lift.outcome / (lift.count * lift.control_mean)
