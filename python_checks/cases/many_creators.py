"""A log with too many creators to redraw one by one."""

import numpy as np

from python_checks.cases.case import Case

CREATORS, ROWS = 2500, 12_000
SHARES = {"control": 0.6, "small": 0.1, "large": 0.3}


def many_creators() -> Case:
    """Likes tie for the last places among the large creators, and no one stalls on the first day."""
    rng = np.random.default_rng(0)
    seconds = rng.integers(4, size=ROWS) * 86_400 + rng.integers(3600, size=ROWS)
    impressions = {
        "viewer_id": rng.integers(400, size=ROWS),
        "creator_id": (rng.random(ROWS) ** 2 * CREATORS).astype(int),
        "viewed_at": np.datetime64("2026-03-01T20:00", "us") + seconds.astype("timedelta64[s]"),
        "watch_time": rng.exponential(20, size=ROWS),
        "likes": rng.binomial(1, 0.3, size=ROWS),
        "stalls": rng.binomial(1, 0.02, size=ROWS) * (seconds > 86_400),
    }
    assignments = {
        "experiment": ["three"] * CREATORS + ["early"] * CREATORS,
        "creator_id": list(range(CREATORS)) * 2,
        "arm": [
            *rng.choice(list(SHARES), CREATORS, p=list(SHARES.values())).tolist(),
            *rng.choice(["control", "treatment"], CREATORS).tolist(),
        ],
    }
    early = {"start": "2026-03-02", "end": "2026-03-04", "history_days": 1, "sequential": True}
    return Case(impressions, assignments, {}).with_settings(
        experiments={"three": {"arms": SHARES}, "early": {"arms": {"control": 0.5, "treatment": 0.5}, **early}},
        metrics={name: name for name in ("watch_time", "likes", "stalls")},
        ratio_metrics={"likes_per_second": {"numerator": "likes", "denominator": "watch_time"}},
        exact_test=True,
        aa_check=True,
        by_day=True,
        redraws=199,
    )
