"""What a real rollout adds to the messy log: ghost rows, and assignments that are a history."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np

from python_checks.reference.arrays import Row

# In New York, the first instants of 7, 8 and 11 March: of the history, of the experiments, and after their end.
HISTORY_OPENS, OPENS, CLOSES = datetime(2026, 3, 7, 5), datetime(2026, 3, 8, 5), datetime(2026, 3, 11, 4)
HOUR, SECOND = timedelta(hours=1), timedelta(seconds=1)
EXPERIMENTS = ("joined", "joined_open", "joined_before", "joined_default", "joined_held")


def mark_ghosts(rng: np.random.Generator, views: list[Row]) -> list[Row]:
    """Copies are marked one by one, so that some differ. Some days of a viewer are ghosts throughout."""
    all_ghosts: dict[object, bool] = defaultdict(lambda: rng.random() < 0.05)
    marked = []
    for view in views:
        was_shown = [False, None, True][rng.choice(3, p=[0.11, 0.05, 0.84])]
        day = view["viewer_id"], view["viewed_at"] and view["viewed_at"].date()
        marked.append(view | {"was_shown": False if all_ghosts[day] else was_shown})
    return marked


def histories(rng: np.random.Generator, creators: int) -> Iterator[Row]:
    """`assigned_on` is the same time as a date."""
    for experiment in EXPERIMENTS:
        has_strata = experiment == "joined_held"
        for creator in range(creators):
            hd_share = [0.25, 0.5, 0.75][creator % 3] if has_strata else 0.5
            arms = ["hd" if has_strata else "treatment", "control"]
            arm, other = arms if rng.random() < hd_share else arms[::-1]
            for own_arm, time in _history(rng, arm, other):
                # A row that is superseded or comes too late must not lend its share or its tier.
                share = hd_share if own_arm == arm else 0.125
                yield {
                    "experiment": experiment,
                    "arm": own_arm,
                    "creator_id": f"c{creator}",
                    "tier": [None, "big", "small", "small"][creator % 4] if own_arm == arm else "another",
                    "hd_share": share,
                    "control_share": 1 - share,
                    "launch_hd_share": 1.0,
                    "launch_control_share": 0.0,
                    "assigned_at": time,
                    "assigned_on": time and time.date(),
                }


def exposure_logs(rng: np.random.Generator, creators: int) -> Iterator[Row]:
    """As a flag tool writes them: a row at each evaluation, with that moment's label, share and tier."""
    times = [None, OPENS - 30 * HOUR, OPENS, OPENS + HOUR, OPENS + HOUR + SECOND, CLOSES]
    times += [OPENS + hours * HOUR for hours in (9, 23, 24, 25, 33, 47, 60)]
    for experiment in ("exposed", "exposed_own_goal", "exposed_swapped"):
        for creator in range(creators):
            arms = ["hd", "control"] if rng.random() < 0.5 else ["control", "hd"]
            for index in rng.choice(len(times), size=rng.integers(4), replace=False):
                time, hd_share = times[index], float(rng.choice([0.25, 0.5]))
                is_swapped = time is not None and OPENS + 23 * HOUR <= time < OPENS + 47 * HOUR
                labels = [arms[is_swapped and experiment == "exposed_swapped"], None, " ", " Holdout"]
                yield {
                    "experiment": experiment,
                    "arm": labels[rng.choice(4, p=[0.8, 0.05, 0.05, 0.1])],
                    "creator_id": f"c{creator}",
                    "tier": [None, "big", "small"][rng.integers(3)],
                    "hd_share": hd_share,
                    "control_share": 1 - hd_share,
                    "launch_hd_share": 1.0,
                    "launch_control_share": 0.0,
                    "assigned_at": time,
                    "assigned_on": time and time.date(),
                }


def _history(rng: np.random.Generator, arm: str, other: str) -> list[tuple[str, datetime | None]]:
    during = OPENS + int(rng.integers(1, 70)) * HOUR
    long_ago = OPENS - 500 * HOUR
    usual: list[list[tuple[str, datetime | None]]] = [
        [(arm, during)],
        [(arm, during), (arm, during + 25 * HOUR), (arm, during)],
        [(arm, OPENS - int(rng.integers(1, 100)) * HOUR), (arm, during)],
    ]
    rare: list[list[tuple[str, datetime | None]]] = [
        [],
        [(arm, None)],
        [(arm, None), (arm, during)],
        [(other, None), (arm, long_ago)],
        [(other, long_ago), (arm, OPENS)],
        [(other, long_ago), (arm, HISTORY_OPENS)],
        [(other, long_ago), (arm, HISTORY_OPENS + SECOND)],
        [("unheard_of", long_ago), (arm, OPENS - HOUR)],
        [(other, long_ago), (arm, long_ago)],
        [(other, long_ago), (arm, OPENS + SECOND)],
        [(other, None), (arm, during)],
        [(arm, during), (other, CLOSES)],
        [(arm, during), (other, CLOSES + 500 * HOUR)],
        [(arm, CLOSES - SECOND)],
        [(arm, CLOSES)],
    ]
    choices = usual if rng.random() < 0.55 else rare
    return choices[rng.integers(len(choices))]
