"""How much more than others a viewer has lately watched, in each metric and in impressions."""

from collections.abc import Mapping

import numpy as np

from python_checks.reference.arrays import Bools, Floats, Ints, sum_by
from python_checks.reference.baseline import without_rounding

LIMIT = 20  # times the day's mean absolute total
DAYS_LEFT_OUT = 3  # between a window and the day that it serves


def viewer_levels(viewer: Ints, day: Ints, values: Floats, level_days: int, of_viewer: Ints, on_day: Ints) -> Floats:
    """The level of each `of_viewer` on its `on_day`, from rows of `viewer`, `day` and `values`. Viewers are codes."""
    viewers = int(max(viewer.max(initial=0), of_viewer.max(initial=0))) + 1
    excesses = {}
    for number in np.unique(day).tolist():
        rows = day == number
        active, place = np.unique(viewer[rows], return_inverse=True)
        totals = sum_by(place, values[rows], len(active))
        size = np.abs(totals).mean()
        limited = totals.clip(-LIMIT * size, LIMIT * size)
        excesses[number] = active, without_rounding(limited - limited.mean(), np.full(len(active), size))

    levels = np.zeros(len(of_viewer))
    for number in np.unique(on_day).tolist():
        total, active_days = np.zeros(viewers), np.zeros(viewers)
        for earlier in excesses.keys() & range(number - DAYS_LEFT_OUT - level_days, number - DAYS_LEFT_OUT):
            active, excess = excesses[earlier]
            total[active] += excess
            active_days[active] += 1
        asked = on_day == number
        levels[asked] = (total / (active_days + 1))[of_viewer[asked]]
    return levels


class ViewerLevels:
    """From the rows as they were logged, duplicates too. Ghost rows are not `shown`, and count for nothing."""

    def __init__(self, viewer: Ints, day: Ints, shown: Bools, metrics: Mapping[str, Floats], level_days: int) -> None:
        self._viewer, self._day, self._level_days = viewer[shown], day[shown], level_days
        self._metrics = {name: values[shown] for name, values in metrics.items()}
        self._logged = set(zip(viewer.tolist(), day.tolist(), strict=True))

    def features(self, viewer: Ints, day: Ints) -> dict[str, list[Floats]]:
        """By metric, the level of impressions and its own."""
        # Merging an impression's copies can put a viewer on a day on which no row has them. They have no level there.
        is_logged = np.array([pair in self._logged for pair in zip(viewer.tolist(), day.tolist(), strict=True)])

        def level(values: Floats) -> Floats:
            return np.where(is_logged, viewer_levels(self._viewer, self._day, values, self._level_days, viewer, day), 0)

        of_impressions = level(np.ones(len(self._day)))
        return {name: [of_impressions, level(values)] for name, values in self._metrics.items()}

    def days_before(self, start: int) -> int:
        """How many days have rows, from the first of the window that serves `start` up to the day before `start`."""
        return sum(start - DAYS_LEFT_OUT - self._level_days <= day < start for day in np.unique(self._day).tolist())
