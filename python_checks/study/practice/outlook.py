"""The outlook's projection of the noise, held against the same runs once they have gone on that long."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from python_checks.reference.baseline import fit_baseline, history_level
from python_checks.reference.lift import Lift
from python_checks.study.figures import mean
from python_checks.study.practice.analysis import HALF, Analysis, two_arms
from python_checks.study.practice.summary import Table
from spillover.simulator import Schedule, Simulation, World, simulate

WORLD = World(sessions=5600, creators=500, tau=0.2)
UNEQUAL = replace(WORLD, viewers=200, skewed=True)
DAYS, HISTORY_DAYS = 28, 7
# Each with its days of history.
WORLDS = {
    "equal": (WORLD, 0),
    "unequal": (UNEQUAL, 0),
    "unequal, with history": (UNEQUAL, HISTORY_DAYS),
    "favourites come back, with history": (replace(WORLD, viewers=200, ranker="favourites"), HISTORY_DAYS),
}
SO_FAR, LATER = 7, (14, 28)


class Noise(NamedTuple):
    """The estimate's standard error over the observed mean, and over control's, which `detectable_lift` uses."""

    relative: float
    of_lift: float


def more_days(seeds: int) -> Table:
    yield ["World", "Days", "Projected over real", "In nine runs of ten", "By the square root"]
    for label, (world, history_days) in WORLDS.items():
        logs = (simulate(world, HALF, seed, days=Schedule(DAYS, history_days)) for seed in range(seeds))
        runs = [noise_after(log, (SO_FAR // 2, SO_FAR, *LATER)) for log in logs]
        for index, days in enumerate(LATER):
            ratio = np.array([projected(half, now, SO_FAR, days) / later[index].of_lift for half, now, *later in runs])
            by_root = np.array([now.of_lift * np.sqrt(SO_FAR / days) / later[index].of_lift for _, now, *later in runs])
            low, high = np.quantile(ratio, [0.05, 0.95])
            yield [label, days, mean(ratio), f"{low:.2f} to {high:.2f}", mean(by_root)]


def projected(half: Noise, now: Noise, so_far: int, days: int) -> float:
    """`of_lift` after `days`, from the noise after `so_far` days and after half as many."""
    at_half = (half.relative / now.relative) ** 2
    lasting = np.clip((so_far - so_far // 2 * at_half) / (so_far - so_far // 2), 0, 1)
    return now.of_lift * float(np.sqrt(lasting + (1 - lasting) * so_far / days))


def noise_after(log: Simulation, lengths: tuple[int, ...]) -> list[Noise]:
    """After each number of days, with creator history if the log has any."""
    analysis, contrast, ones = Analysis(log), two_arms(log.arm_index == 1, 0.5), np.ones(len(log.viewer))
    credits = [analysis.credit((analysis.day >= 0) & (analysis.day < days), [], ones) for days in lengths]
    if analysis.day.min() < 0:
        before = analysis.credit(analysis.day < 0, [], ones)
        level = history_level(fit_baseline(before, "to_go"), before)
        credits = [credit.with_history(level) for credit in credits]
    noises = []
    for credit in credits:
        lift = Lift(fit_baseline(credit, "to_go").residuals(credit), contrast, credit.mean, credit.count)
        std_error = float(np.sqrt(contrast.z_variance @ lift.outcome**2)) / credit.count
        noises.append(Noise(std_error / credit.mean, std_error / lift.control_mean))
    return noises
