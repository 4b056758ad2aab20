"""The creators' own activity: which days it has, and each creator's outcome."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

import numpy as np

from python_checks.reference.arrays import Bools, Columns, Floats, Ints, sum_by
from python_checks.reference.columns import read, read_numbers, read_text
from python_checks.reference.credit import credit_rewards
from python_checks.reference.enrolment import Enrolment
from python_checks.reference.log import LARGEST_VALUE, Log, Measure
from python_checks.reference.scores import Scores, score_plainly
from python_checks.reference.settings import ALWAYS, FOREVER, Experiment, Settings
from python_checks.reference.timeline import Timeline

NO_DAY = ALWAYS - 1


class Activity:
    """Every array has one entry per row of the table. A row without a day belongs to no experiment."""

    def __init__(self, table: Columns, settings: Settings) -> None:
        days: list[date | None] = read(table, settings.activity_columns["day"])
        self.day: Ints = np.array([day.toordinal() if day else NO_DAY for day in days], dtype=np.int64)
        self.creator_ids = read_text(table, settings.activity_columns["creator_id"])
        self.metrics = {name: _measure(read_numbers(table, sql)) for name, sql in settings.creator_metrics.items()}

    def on(self, days: Collection[int]) -> Bools:
        return np.isin(self.day, list(days))

    def present(self, days: Collection[int]) -> list[int]:
        """Those of the days on which there is a row."""
        return sorted(set(days) & set(self.day.tolist()))


class CreatorOutcomes:
    """The creator metrics that one experiment reports."""

    def __init__(self, activity: Activity, log: Log, enrolment: Enrolment, experiment: Experiment) -> None:
        self.activity, self._log, self._enrolment, self._experiment = activity, log, enrolment, experiment
        self.metrics = {name: measure for name, measure in activity.metrics.items() if experiment.reports(name)}
        unit_of = {creator: unit for unit, creator in enumerate(enrolment.creator_ids) if enrolment.enrolled[unit]}
        self._unit = np.array([unit_of.get(creator, -1) for creator in activity.creator_ids], dtype=np.int64)

    def counted_days(self, last_day: int) -> list[int]:
        return self.activity.present(planned_days(self._experiment, self._log, last_day))

    def missing_days(self, today: int) -> int:
        over = planned_days(self._experiment, self._log, today - 1)
        return len(over) - len(self.activity.present(over))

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
    reached = max(activity.present(over), default=min(over, default=today) - 1)
    return replace(
        experiment,
        end=min(experiment.end, reached) if experiment.sequential else experiment.end,
        days_left=max(experiment.days_left, experiment.final_day - reached),
    )


def _measure(values: list[float | None]) -> Measure:
    non_finite = [value is not None and not abs(value) <= LARGEST_VALUE for value in values]
    usable = np.where(non_finite, np.nan, np.array(values, dtype=np.float64))
    return Measure(usable, [int(value is None) for value in values], list(map(int, non_finite)))
