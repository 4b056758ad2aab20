"""Which of an experiment's planned days the log lacks, and how far the experiment has therefore come."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import time, timedelta
from itertools import accumulate

from python_checks.reference.log import Log
from python_checks.reference.settings import ALWAYS, FOREVER, Experiment

EVENING = time(18)
LONGEST_EARLY_END = timedelta(hours=2)
FEWEST_SESSIONS = 300
WEEK = 7


class DaySizes:
    """Judges the `days` of an experiment that are over by the number of `rows` on each.

    `history` shows which weekdays are quiet, and whether all days are thin.
    `cut_short` are the days without a row in the evening.
    """

    def __init__(
        self, rows: Mapping[int, int], days: list[int], history: list[int], cut_short: Collection[int] = ()
    ) -> None:
        sizes = {day: rows.get(day, 0) for day in days} | {day: rows[day] for day in history if rows.get(day)}
        busiest_first = sorted((sizes[day] for day in days), reverse=True)
        so_far = zip(busiest_first, accumulate(busiest_first), strict=True)
        self.usual = next((size for size, total in so_far if 2 * total >= sum(busiest_first)), 0)
        past = sorted((sizes[day] for day in history if day in sizes), reverse=True)
        if past and 10 * self.usual < (median := past[(len(past) - 1) // 2]):
            self.usual = median
        busy = {day for day, size in sizes.items() if size and size * (2 if day in cut_short else 10) >= self.usual}
        low = {day for day, size in sizes.items() if size and (day not in busy or 5 * size < self.usual)}
        by_weekday = defaultdict(list)
        for day in sizes:
            by_weekday[day % WEEK].append(day)
        self.quiet: set[int] = set()
        for alike in by_weekday.values():
            are_lulls = (day in low and not busy.isdisjoint(range(day - WEEK + 1, day + WEEK)) for day in alike)
            if len(alike) > 1 and all(are_lulls):
                most = max(sizes[day] for day in alike)
                self.quiet |= {day for day in alike if sizes[day] * (2 if day in cut_short else 10) >= most}
        self.present = (busy | self.quiet) & set(days)


def as_far_as_logged(experiment: Experiment, log: Log, today: int) -> Experiment:
    """Fills in `missing_days` and `days_left`, and cuts a sequential experiment at its last whole day in the log."""
    start, final_day = experiment.start, experiment.final_day
    if start == ALWAYS and final_day == FOREVER:
        return experiment
    last_over = min(final_day, today - 1)
    rows = Counter(moment.toordinal() for moment in log.local_times)
    first = min(rows, default=today) if start == ALWAYS else start
    before = min(rows, default=start) if experiment.baseline_fit == "before" else start
    history = experiment.days(start - experiment.history_days if experiment.history_days else before, start - 1)
    cut_short = {day for day, moment in log.last_moments.items() if moment.time() <= EVENING}
    sizes = DaySizes(rows, experiment.days(first, last_over), history, cut_short)
    present = {day for day in sizes.present if day in sizes.quiet or not _has_stalled(day, log, rows, sizes, today)}

    reached = max(present, default=min(last_over, first - 1))
    lost = set() if start == ALWAYS else set(experiment.days(start, reached)) - present
    experiment = replace(experiment, lost_share=len(lost) / (len(lost) + len(present) or 1), lost_days=frozenset(lost))
    if final_day == FOREVER:
        return replace(experiment, missing_days=len(lost))
    return replace(
        experiment,
        end=reached if experiment.sequential else final_day,
        missing_days=len(lost) + len(experiment.days(reached + 1, last_over)),
        days_left=len(experiment.days(reached + 1, final_day)),
    )


def _has_stalled(day: int, log: Log, rows: Mapping[int, int], sizes: DaySizes, today: int) -> bool:
    """The day ends well before the hour at which a busy day before it did, and only stray rows follow it."""
    last_moments = log.last_moments
    if day - 1 not in last_moments or any(day < later <= today and 100 * rows[later] >= sizes.usual for later in rows):
        return False
    is_busy = len(set(log.session[log.day == day - 1])) >= FEWEST_SESSIONS
    return is_busy and last_moments[day - 1] + timedelta(days=1) - last_moments[day] > LONGEST_EARLY_END
