"""Signs that one visit was read as several sessions."""

from collections import defaultdict

import numpy as np

from python_checks.reference.arrays import Bools, divide
from python_checks.reference.log import Log


def share_after_a_pause(log: Log, in_days: Bools, gap: float) -> float | None:
    """Of the shown rows, those that come one to two gaps after their viewer's previous one."""
    order = np.lexsort((log.time, log.viewer))
    pause = np.diff(log.time[order])
    follows = (np.diff(log.viewer[order]) == 0) & (gap < pause) & (pause <= 2 * gap)
    return divide(in_days[order[1:][follows]].sum(), log.copies[in_days].sum())


def share_handed_over(log: Log, in_days: Bools, gap: float) -> float | None:
    """Of the sessions, those whose id one other viewer had until just before on the same day, as at a sign-in."""
    times: dict[tuple[str, int], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row in np.flatnonzero(in_days).tolist():
        if (session_id := log.session_ids[row]) is not None:
            times[session_id, int(log.day[row])][int(log.viewer[row])].append(int(log.time[row]))
    pairs = [sorted(by_viewer.values(), key=min) for by_viewer in times.values() if len(by_viewer) == 2]
    handed_over = sum(0 < min(second) - max(first) <= gap for first, second in pairs)
    return divide(handed_over, len(np.unique(log.session[in_days])))
