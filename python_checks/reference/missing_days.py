"""Which of an experiment's planned days the log lacks, and how far the experiment has therefore come."""

from collections import Counter
from dataclasses import replace
from datetime import time
from itertools import accumulate

from python_checks.reference.log import Log
from python_checks.reference.settings import ALWAYS, FOREVER, Experiment

EVENING = time(18)


def as_far_as_logged(experiment: Experiment, log: Log, today: int) -> Experiment:
    """Fills in `missing_days` and `days_left`, and cuts a sequential experiment at its last whole day in the log."""
    start, planned_end = experiment.start, experiment.planned_end
    if start == ALWAYS and planned_end == FOREVER:
        return experiment
    last_over = min(planned_end, today - 1)
    present = _present_days(log, start, last_over)
    reached = max(present, default=last_over if start == ALWAYS else min(last_over, start - 1))
    holes = 0 if start == ALWAYS else max(0, reached - start + 1) - len(present)
    if planned_end == FOREVER:
        return replace(experiment, missing_days=holes)
    return replace(
        experiment,
        end=reached if experiment.sequential else planned_end,
        missing_days=holes + last_over - reached,
        days_left=planned_end - reached,
    )


def _present_days(log: Log, first: int, last: int) -> list[int]:
    moments = [moment for moment in log.local_times if first <= moment.toordinal() <= last]
    rows = Counter(moment.toordinal() for moment in moments)
    with_evening = {moment.toordinal() for moment in moments if moment.time() > EVENING}
    busiest_first = sorted(rows.values(), reverse=True)
    so_far = accumulate(busiest_first)
    usual = next((count for count, total in zip(busiest_first, so_far, strict=True) if 2 * total >= len(moments)), 0)
    return [day for day, count in rows.items() if count * (10 if day in with_evening else 2) >= usual]
