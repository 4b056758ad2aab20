"""A seeded log with every flaw that the package must count and survive."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from python_checks.cases.case import Case
from python_checks.cases.messy_questions import activity, paused_histories
from python_checks.cases.messy_rollout import exposure_logs, histories, mark_ghosts
from python_checks.cases.variants import VARIANTS
from python_checks.reference.arrays import Row

FIRST_DAY = datetime(2026, 3, 6)
DAYS = 6
# Ties, and gaps just at and just past the one that ends a session.
GAP_SECONDS, GAP_CHANCES = [0, 20, 200, 900, 1800, 1801], [0.2, 0.4, 0.25, 0.07, 0.04, 0.04]
NULL_CHANCES = {"viewer_id": 0.01, "viewed_at": 0.01, "creator_id": 0.03, "country": 0.15} | dict.fromkeys(
    ("watch_time", "likes", "view_id", "slot", "ended_at", "predicted", "served"), 0.05
)


def messy_case(seed: int = 0, variant: str = "default", viewers: int = 40, creators: int = 40) -> Case:
    """About 25 rows a viewer, under the settings that `variant` names in VARIANTS."""
    rng = np.random.default_rng(seed)
    views = [view for viewer in range(viewers) for view in _views_of(rng, viewer, creators)]
    for number, view in enumerate(views):
        view["view_id"] = f"i{number}"
        view |= {column: None for column, chance in NULL_CHANCES.items() if rng.random() < chance}
    views += [_resent(rng, view) for view in views if rng.random() < 0.06]
    views = [views[row] for row in rng.permutation(len(views))]
    assignments = [row | {"assigned_at": None, "assigned_on": None} for row in _assignments(rng, creators)]
    log = _columns(mark_ghosts(rng, views))
    assignments += [*histories(rng, 2 * creators), *exposure_logs(rng, 2 * creators)]
    posts = None
    if "creator_metrics" in VARIANTS[variant]:
        assignments += paused_histories(rng, 2 * creators)
        posts = _columns(list(activity(rng, 2 * creators)))
    return Case(log, _columns(assignments), {}, activity=posts).with_settings(**VARIANTS[variant])


def _views_of(rng: np.random.Generator, viewer: int, creators: int) -> Iterator[Row]:
    popularity = 1 / np.arange(2, creators + 2)
    for visit in range(rng.integers(1, 8)):
        # Half of the visits begin shortly before midnight in UTC, New York or Kolkata.
        minute = rng.choice([1435, 235, 295, 1105]) if rng.random() < 0.5 else rng.integers(1440)
        time = FIRST_DAY + timedelta(days=int(rng.integers(DAYS)), minutes=int(minute))
        visit_id = f"s{visit}" if rng.random() < 0.7 else None
        for _ in range(rng.integers(1, 12)):
            time += timedelta(seconds=int(rng.choice(GAP_SECONDS, p=GAP_CHANCES)))
            creator = int(rng.choice(creators, p=popularity / popularity.sum()))
            # Late creators have no history.
            creator += creators if creator % 5 == 0 and time > FIRST_DAY + timedelta(days=3) else 0
            hd_p, policy_hd_p = float(rng.choice([0.25, 0.5, 0.625])), float(rng.choice([0, 0.5, 1]))
            yield {
                "viewer_id": f"v{viewer}",
                "creator_id": f"c{creator}",
                "viewed_at": time,
                "watch_time": float(rng.exponential(10 + 5 * (creator % 4))),
                "likes": int(rng.random() < 0.3),
                "visit_id": visit_id,
                "slot": int(rng.integers(3)),
                "ended_at": time + timedelta(seconds=int(rng.choice([5, 60, 2400], p=[0.6, 0.3, 0.1]))),
                "country": str(rng.choice(["br", "id", "us"])),
                "predicted": float(rng.normal(creator % 4)),
                "served": "hd" if rng.random() < hd_p else "control",
                "hd_p": hd_p if rng.random() < 0.99 else 0.0,
                "control_p": 1 - hd_p,
                "policy_hd_p": policy_hd_p,
                "policy_control_p": 1 - policy_hd_p,
            }


def _resent(rng: np.random.Generator, view: Row) -> Row:
    """A duplicate as a client would send it: with the watch time so far, and sometimes a later stamp."""
    late = timedelta(seconds=int(rng.choice([0, 0, 3])))
    return view | {
        "watch_time": float(rng.exponential(20)),
        "viewed_at": view["viewed_at"] and view["viewed_at"] + late,
    }


def _assignments(rng: np.random.Generator, creators: int) -> Iterator[Row]:
    for creator in range(2 * creators):
        hd_share = [0.25, 0.5, 0.75][creator % 3]
        half = str(rng.choice(["control", "treatment"]))
        three = str(rng.choice(["control", "hd", "uhd"], p=[0.6, 0.3, 0.1]))
        strata = "hd" if rng.random() < hd_share else "control"
        arms = {"half": half, "later": half, "no_history": half, "three": three, "before": three}
        arms |= {"strata": strata, "held": strata} | ({"everyone": "hd"} if rng.random() < 0.3 else {})
        attributes = {
            "creator_id": f"c{creator}",
            "tier": [None, "big", "small", "small"][creator % 4],
            "hd_share": hd_share,
            "control_share": 1 - hd_share,
            "launch_hd_share": creator % 2 / 2,
            "launch_control_share": 1 - creator % 2 / 2,
        }
        for experiment, arm in arms.items():
            row = {"experiment": experiment, "arm": arm, **attributes}
            flaws: list[list[Row]] = [
                [],
                [row, row],
                [row | {"experiment": f" {experiment.upper()}", "arm": f"{arm.title()} "}],
                [row, row | {"arm": "hd" if arm == "control" else "control"}],
                [row | {"arm": "unheard_of"}],
                [row | {"arm": None}],
                [row | {"hd_share": 0.0}],
                [row | {"creator_id": None}],
                [row],
            ]
            yield from flaws[rng.choice(len(flaws), p=[0.1, 0.03, 0.03, 0.02, 0.01, 0.01, 0.02, 0.01, 0.77])]


def _columns(rows: list[Row]) -> dict[str, list[Any]]:
    return {column: [row[column] for row in rows] for column in rows[0]}
