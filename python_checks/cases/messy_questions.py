"""What the messy log gains for the `questions` variant: a paused rollout, and the creators' own activity."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

import numpy as np

from python_checks.reference.arrays import Row

# In New York, the first instant of 9 March.
PAUSE = datetime(2026, 3, 9, 4)
HOUR = timedelta(hours=1)
# The table begins before the log, loses 8 March, and ends a day before the log does.
ACTIVE_DAYS = [date(2026, 3, day) for day in (4, 5, 6, 7, 9, 10)]
NULL_CHANCES = {"author_id": 0.02, "posted_on": 0.02, "videos": 0.05}


def paused_histories(rng: np.random.Generator, creators: int) -> Iterator[Row]:
    """Most creators lose their arm on 9 March, and have it again for the whole of the next day or the one after."""
    for creator in range(creators):
        arm, other = ["hd", "control"] if rng.random() < 0.5 else ["control", "hd"]
        joined, lost = (arm, PAUSE - int(rng.integers(20, 60)) * HOUR), PAUSE + int(rng.integers(12)) * HOUR
        histories: list[list[tuple[str | None, datetime | None]]] = [
            [joined, (None, lost), (arm, PAUSE + 24 * HOUR)],
            [(arm, None), ("holdout", lost), (None, lost + HOUR), (arm, PAUSE + 30 * HOUR)],
            [joined, (None, lost), (arm, lost + HOUR)],
            [joined, (other, lost), (arm, PAUSE + 24 * HOUR)],
            [joined, (None, lost)],
            [(arm, lost)],
            [(arm, PAUSE + 40 * HOUR)],
        ]
        history = histories[rng.choice(len(histories), p=[0.5, 0.25, 0.05, 0.02, 0.04, 0.07, 0.07])]
        for experiment in ("paused", "resumed"):
            for own_arm, time in history:
                yield {
                    "experiment": experiment,
                    "arm": own_arm,
                    "creator_id": f"c{creator}",
                    "tier": [None, "big", "small", "small"][creator % 4],
                    "hd_share": 0.5,
                    "control_share": 0.5,
                    "launch_hd_share": 1.0,
                    "launch_control_share": 0.0,
                    "assigned_at": time,
                    "assigned_on": time and time.date(),
                }


def activity(rng: np.random.Generator, creators: int) -> Iterator[Row]:
    """A creator has no row on some days and two on others. Some have none at all, and the last three are not listed."""
    for creator in range(creators + 3):
        for day in ACTIVE_DAYS:
            for _ in range(rng.choice(3, p=[0.3, 0.6, 0.1]) * (creator % 7 > 0)):
                row = {"author_id": f"c{creator}", "posted_on": day, "videos": int(rng.poisson(1 + creator % 5))}
                yield row | {column: None for column, chance in NULL_CHANCES.items() if rng.random() < chance}
