"""Reads a creator's assignment rows as a history. Without `assigned_at` every time is null, and all rows hold."""

import math
from dataclasses import dataclass
from datetime import date, datetime
from itertools import pairwise

from python_checks.reference.arrays import Columns
from python_checks.reference.columns import read, read_text
from python_checks.reference.days import day_of, first_instant, first_whole_day, microseconds
from python_checks.reference.log import Log
from python_checks.reference.settings import ALWAYS, FOREVER, Experiment, Settings, normal_name

NO_TIME = -math.inf
HOUR = 3_600_000_000


@dataclass(frozen=True)
class Listing:
    """What one creator's rows say."""

    arms: set[str | None]
    enrolling_rows: list[int]  # several only if they share a time
    day_of_joining: int
    first_whole_day: int
    joined_when_swapped: bool
    is_outside: bool
    treated_in_history: bool
    first_arm: str | None
    first_day_in_an_arm: int
    paused_days: set[int]
    without_arm_from: int  # for good


class AssignmentHistory:
    """Methods take one creator's rows, as indices into the assignments."""

    def __init__(self, table: Columns, log: Log, experiment: Experiment, settings: Settings) -> None:
        self._zone, self._experiment = settings.zone, experiment
        self._times = [self._instant(value) for value in read(table, settings.assignment_columns.get("assigned_at"))]
        self._arms = [normal_name(arm or "") or None for arm in read_text(table, settings.assignment_columns["arm"])]
        first, last = experiment.start, experiment.end
        if len(log.day):
            first = int(log.day.min()) if first == ALWAYS else first
            last = int(log.day.max()) if last == FOREVER else last
        self._opens = first_instant(first, self._zone)
        self._closes = math.inf if last == FOREVER else first_instant(last + 1, self._zone)
        days = experiment.history_days
        self._history_opens = first_instant(first - days, self._zone) if days else NO_TIME

    def listing(self, rows: list[int]) -> Listing:
        experiment, times = self._experiment, self._times
        # A pause may end after the experiment's last day.
        paused_days, without_arm_from = self._pauses(rows)
        rows = [row for row in rows if times[row] < self._closes]
        first_in_an_arm = min(filter(self._is_in_an_arm, rows), key=times.__getitem__, default=None)
        rows = [row for row in rows if self._outlasts_skipped_days(row, rows)]
        rows = [row for row in rows if self._arms[row] is not None] or rows
        holding = self._holding_from(rows, self._opens)
        inside = [row for row in holding if self._arms[row] not in experiment.outside_arms]
        joined = min((times[row] for row in inside), default=math.inf)
        earlier = self._holding_from(rows, self._history_opens)
        earlier = [row for row in earlier if NO_TIME < self._takes_effect(row) < self._opens]
        joined_at = min((self._takes_effect(row) for row in inside), default=math.inf)
        return Listing(
            arms={self._first_period_arm(row) for row in holding if times[row] >= joined},
            enrolling_rows=[row for row in inside if times[row] == joined],
            day_of_joining=self._day(joined_at) if math.isfinite(joined) else ALWAYS,
            first_whole_day=first_whole_day(int(joined_at), self._zone) if math.isfinite(joined) else ALWAYS,
            joined_when_swapped=self._is_swapped(joined),
            is_outside=bool(holding) and not inside,
            treated_in_history=any(self._arms[row] in experiment.arms.keys() - {experiment.control} for row in earlier),
            first_arm=None if first_in_an_arm is None else self._first_period_arm(first_in_an_arm),
            first_day_in_an_arm=FOREVER if first_in_an_arm is None else self._day(times[first_in_an_arm]),
            paused_days=paused_days,
            without_arm_from=without_arm_from,
        )

    def _takes_effect(self, row: int) -> float:
        """A row of a skipped day waits for the next day that counts."""
        day = dated = self._day(self._times[row])
        while day in self._experiment.skip_days:
            day += 1
        return self._times[row] if day == dated else first_instant(day, self._zone)

    def _outlasts_skipped_days(self, row: int, rows: list[int]) -> bool:
        time, effect = self._times[row], self._takes_effect(row)
        if effect == time:
            return True
        replacing = (other for other in rows if self._arms[other] and time < self._times[other] <= effect + HOUR)
        return self._arms[row] is not None and effect < self._closes and not any(True for _ in replacing)

    def _pauses(self, rows: list[int]) -> tuple[set[int], int]:
        """The days that a creator missed before the same arm came back, and the first day that they missed for good."""
        times, days = self._times, set[int]()
        in_an_arm = sorted(filter(self._is_in_an_arm, rows), key=times.__getitem__)
        without = [row for row in rows if self._arms[row] in {None, *self._experiment.outside_arms}]
        for held, resumed in pairwise(in_an_arm):
            losses = [row for row in without if times[held] < times[row] < times[resumed]]
            is_same = self._first_period_arm(held) == self._first_period_arm(resumed)
            if losses and (is_same or times[resumed] >= self._closes):
                lost, back = min(times[row] for row in losses), times[resumed]
                if back - lost > HOUR or self._day(lost) < self._day(back):
                    days.update(range(self._first_missed_day(losses), first_whole_day(int(back), self._zone)))
        losses = [row for row in without if in_an_arm and times[row] > times[in_an_arm[-1]]]
        if losses and min(self._day(times[row]) for row in losses) > self._day(times[in_an_arm[0]]):
            return days, self._first_missed_day(losses)
        return days, FOREVER

    def _first_missed_day(self, losses: list[int]) -> int:
        """An empty arm spares a day of which no more than an hour is left."""
        days = []
        for row in losses:
            day = self._day(self._times[row])
            time_left = first_instant(day + 1, self._zone) - self._times[row]
            days.append(day + (self._arms[row] is None and time_left <= HOUR))
        return min(days)

    def _is_in_an_arm(self, row: int) -> bool:
        return self._arms[row] in self._experiment.arms

    def _day(self, time: float) -> int:
        if math.isfinite(time):
            return day_of(int(time), self._zone)
        return ALWAYS if time == NO_TIME else FOREVER

    def _holding_from(self, rows: list[int], instant: float) -> list[int]:
        latest = max((self._times[row] for row in rows if self._takes_effect(row) <= instant), default=NO_TIME)
        return [row for row in rows if self._times[row] >= latest]

    def _first_period_arm(self, row: int) -> str | None:
        arm, arms = self._arms[row], self._experiment.arms
        if self._experiment.listed_arms == "as_served" and arm in arms and self._is_swapped(self._times[row]):
            [arm] = arms.keys() - {arm}
        return arm

    def _is_swapped(self, time: float) -> bool:
        every = self._experiment.swap_every_days
        if not every or not self._opens <= time < math.inf:
            return False
        return (day_of(int(time), self._zone) - self._experiment.start) // every % 2 == 1

    def _instant(self, value: date | None) -> float:
        if value is None:
            return NO_TIME
        return microseconds(value) if isinstance(value, datetime) else first_instant(value.toordinal(), self._zone)
