"""The creators' own activity: which days it has, and each creator's outcome."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date, datetime

import numpy as np

from python_checks.reference.arrays import Bools, Columns, Floats, Ints, sum_by
from python_checks.reference.columns import read, read_numbers, read_text
from python_checks.reference.credit import credit_rewards
from python_checks.reference.days import day_of, microseconds
from python_checks.reference.enrolment import Enrolment
from python_checks.reference.log import LARGEST_VALUE, Log, Measure
from python_checks.reference.missing_days import DaySizes
from python_checks.reference.scores import Scores, score_plainly
from python_checks.reference.settings import ALWAYS, FOREVER, Experiment, Settings
from python_checks.reference.timeline import Timeline

NO_DAY = ALWAYS - 1
MOST_ROWS_OF_A_CREATOR = 100


class Activity:
    """Every array has one entry per creator and day. A row without a day belongs to no experiment."""

    def __init__(self, table: Columns, settings: Settings) -> None:
        columns, self._today = settings.activity_columns, settings.today
        days = [_day(value, settings) for value in read(table, columns["day"])]
        creators, ids = read_text(table, columns["creator_id"]), read_text(table, columns.get("row_id"))
        copies: dict[object, list[int]] = defaultdict(list)
        for row, (day, creator, row_id) in enumerate(zip(days, creators, ids, strict=True)):
            copies[row if row_id is None or creator is None or day == NO_DAY else row_id].append(row)
        merged: dict[tuple[str | None, int], list[list[int]]] = defaultdict(list)
        for rows in copies.values():
            merged[min((creators[row] for row in rows), key=str), min(days[row] for row in rows)].append(rows)

        self.creator_ids = [creator for creator, _ in merged]
        self.day: Ints = np.array([day for _, day in merged], dtype=np.int64)
        self.rows: Ints = np.array([len(rows) for rows in merged.values()], dtype=np.int64)
        self.given_rows: Ints = np.array([sum(map(len, rows)) for rows in merged.values()], dtype=np.int64)
        self.metrics = {
            name: _totals(read_numbers(table, sql), list(merged.values()), settings.daily_caps[name])
            for name, sql in settings.creator_metrics.items()
        }

    def on(self, days: Collection[int]) -> Bools:
        return np.isin(self.day, list(days))

    def present(self, experiment: Experiment, log: Log) -> list[int]:
        """The experiment's days that are over and whole, and those not yet over that have a row."""
        rows: Counter[int] = Counter()
        for day, count in zip(self.day.tolist(), self.rows.tolist(), strict=True):
            rows[day] += min(count, MOST_ROWS_OF_A_CREATOR)
        history = experiment.days(experiment.start - (experiment.history_days or 0), experiment.start - 1)
        whole = DaySizes(rows, planned_days(experiment, log, self._today - 1), history).present
        unfinished = planned_days(experiment, log, max(rows, default=ALWAYS))
        return sorted(whole | {day for day in unfinished if day >= self._today and rows[day]})


class CreatorOutcomes:
    """The creator metrics that one experiment reports."""

    def __init__(self, activity: Activity, log: Log, enrolment: Enrolment, experiment: Experiment) -> None:
        self.activity, self._log, self._enrolment, self._experiment = activity, log, enrolment, experiment
        self.metrics = {name: measure for name, measure in activity.metrics.items() if experiment.reports(name)}
        self._present = activity.present(experiment, log)
        unit_of = {creator: unit for unit, creator in enumerate(enrolment.creator_ids) if enrolment.enrolled[unit]}
        self._unit = np.array([unit_of.get(creator, -1) for creator in activity.creator_ids], dtype=np.int64)

    def counted_days(self, last_day: int) -> list[int]:
        return [day for day in self._present if day <= last_day]

    def rows_read(self) -> Bools:
        """A row without a day could belong to any."""
        read = self.activity.on(planned_days(self._experiment, self._log, int(self.activity.day.max(initial=ALWAYS))))
        return read | self.activity.on([NO_DAY])

    def extreme_share(self, metric: str) -> float | None:
        """The share of the squared totals from creators with a day over 100 times the others' mean active day."""
        rows = self.activity.on(self.counted_days(self._experiment.end)) & (self._unit >= 0)
        sizes, units = np.abs(self.metrics[metric].values[rows]), self._unit[rows]
        totals = sum_by(units, sizes, len(self._enrolment.arm))
        extreme = set()
        for unit in np.unique(units[sizes > 100 * sizes[sizes > 0].min(initial=np.inf)]):
            others = sizes[(units != unit) & (sizes > 0)]
            if len(others) and sizes[units == unit].max() > 100 * others.mean():
                extreme.add(unit)
        return float(np.sum(totals[list(extreme)] ** 2) / np.sum(totals**2)) if totals.any() else None

    def missing_days(self, today: int) -> int:
        over = planned_days(self._experiment, self._log, today - 1)
        return len(over) - len(self.counted_days(today - 1))

    def lost_share(self, today: int) -> float:
        """Of the days up to the last that has arrived."""
        present = self.counted_days(today - 1)
        return 1 - len(present) / len(planned_days(self._experiment, self._log, present[-1])) if present else 0

    def scores(self, metric: str, last_day: int, use_history: bool) -> Scores:
        """Each creator is a trajectory of one step, so their sum is both R and G, and the fit has equal weights."""
        experiment, enrolment, activity = self._experiment, self._enrolment, self.activity
        counted = self.counted_days(last_day)
        own_days = np.sum(enrolment.first_whole_day[:, None] <= np.array(counted), axis=1).astype(np.float64)
        total = self._sums(metric, activity.on(counted) & (enrolment.first_whole_day[self._unit] <= activity.day))
        features = [own_days]
        if use_history and experiment.history_days:
            history = experiment.days(experiment.start - experiment.history_days, experiment.start - 1)
            features.append(own_days * self._sums(metric, activity.on(history)))
        units = np.flatnonzero(enrolment.enrolled & (own_days > 0))
        timeline = Timeline(units, units, len(enrolment.arm))
        return score_plainly(credit_rewards(timeline, total[units], features=[column[units] for column in features]))

    def _sums(self, metric: str, rows: Bools) -> Floats:
        rows = rows & (self._unit >= 0)
        return sum_by(self._unit[rows], self.metrics[metric].values[rows], len(self._enrolment.arm))


def planned_days(experiment: Experiment, log: Log, last_day: int) -> list[int]:
    """Up to `last_day`. Without a start or an end, the log's sessions give it."""
    logged = [day for day in np.unique(log.day).tolist() if day not in experiment.skip_days]
    first = min(logged, default=FOREVER) if experiment.start == ALWAYS else experiment.start
    last = max(logged, default=ALWAYS) if experiment.final_day == FOREVER else experiment.final_day
    return experiment.days(first, min(last, last_day))


def as_far_as_active(experiment: Experiment, activity: Activity, log: Log, today: int) -> Experiment:
    """An experiment waits for the days after the activity's last, as it does for those after the log's."""
    if experiment.final_day == FOREVER or not any(map(experiment.reports, activity.metrics)):
        return experiment
    over = planned_days(experiment, log, today - 1)
    reached = max(set(activity.present(experiment, log)) & set(over), default=min(over, default=today) - 1)
    return replace(
        experiment,
        end=min(experiment.end, reached) if experiment.sequential else experiment.end,
        days_left=max(experiment.days_left, experiment.final_day - reached),
    )


def _day(value: date | None, settings: Settings) -> int:
    if isinstance(value, datetime):
        return day_of(microseconds(value), settings.zone)
    return value.toordinal() if value else NO_DAY


def _totals(values: list[float | None], merged: list[list[list[int]]], cap: float) -> Measure:
    """`merged` has, for each creator and day, the copies of each row. A row has the largest value of its copies."""
    totals, nulls, non_finite = [], [], []
    for rows in merged:
        copies = [[value for row in each if (value := values[row]) is not None] for each in rows]
        usable = [[value for value in each if abs(value) <= LARGEST_VALUE] for each in copies]
        totals.append(sum(max(each, default=0) for each in usable))
        nulls.append(sum(map(len, rows)) - sum(map(len, copies)))
        non_finite.append(sum(map(len, copies)) - sum(map(len, usable)))
    return Measure(np.clip(np.array(totals, dtype=np.float64), -cap, cap), nulls, non_finite)
