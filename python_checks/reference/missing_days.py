"""Which of an experiment's planned days the log lacks, and how far the experiment has therefore come."""

from collections import Counter
from dataclasses import replace
from datetime import time, timedelta
from itertools import accumulate

from python_checks.reference.log import Log
from python_checks.reference.settings import ALWAYS, FOREVER, Experiment

EVENING = time(18)
LONGEST_EARLY_END = timedelta(hours=2)
FEWEST_SESSIONS = 300


def as_far_as_logged(experiment: Experiment, log: Log, today: int) -> Experiment:
    """Fills in `missing_days` and `days_left`, and cuts a sequential experiment at its last whole day in the log."""
    start, final_day = experiment.start, experiment.final_day
    if start == ALWAYS and final_day == FOREVER:
        return experiment
    last_over = min(final_day, today - 1)
    present = _present_days(experiment, log, last_over) - {_stalled_day(log, today)}
    reached = max(present, default=last_over if start == ALWAYS else min(last_over, start - 1))
    holes = 0 if start == ALWAYS else len(experiment.days(start, reached)) - len(present)
    experiment = replace(experiment, lost_share=holes / (holes + len(present) or 1))
    if final_day == FOREVER:
        return replace(experiment, missing_days=holes)
    return replace(
        experiment,
        end=reached if experiment.sequential else final_day,
        missing_days=holes + len(experiment.days(reached + 1, last_over)),
        days_left=len(experiment.days(reached + 1, final_day)),
    )


def _present_days(experiment: Experiment, log: Log, last: int) -> set[int]:
    moments = [moment for moment in log.local_times if experiment.start <= moment.toordinal() <= last]
    moments = [moment for moment in moments if moment.toordinal() not in experiment.skip_days]
    rows = Counter(moment.toordinal() for moment in moments)
    with_evening = {moment.toordinal() for moment in moments if moment.time() > EVENING}
    busiest_first = sorted(rows.values(), reverse=True)
    so_far = accumulate(busiest_first)
    usual = next((count for count, total in zip(busiest_first, so_far, strict=True) if 2 * total >= len(moments)), 0)
    return {day for day, count in rows.items() if count * (10 if day in with_evening else 2) >= usual}


def _stalled_day(log: Log, today: int) -> int | None:
    """The log's last day, if it ends well before the hour at which a busy day before it did."""
    last_moments = log.last_moments
    last = max((day for day in last_moments if day <= today), default=0)
    if last - 1 not in last_moments:
        return None
    is_busy = len(set(log.session[log.day == last - 1])) >= FEWEST_SESSIONS
    ends_early = last_moments[last - 1] + timedelta(days=1) - last_moments[last] > LONGEST_EARLY_END
    return last if is_busy and ends_early else None
