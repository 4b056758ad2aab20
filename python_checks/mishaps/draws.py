"""Draws platforms, the stretches of their logs, and the experiments on each stretch."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from itertools import count
from typing import Any

import numpy as np
from numpy.random import Generator

from python_checks.mishaps.catalog import MISHAPS, befallen
from python_checks.mishaps.stretch import DAYS, LAST_END, START, THREE_ARMS, TWO_ARMS, Platform, Stretch, Table, World

TODAY = 19
"""In the last stretch. Some of its experiments are running, some are over, and some are due to close."""
UNEVEN_ARMS = {"control": 0.5, "a": 0.25, "b": 0.25}


def draw_platform(rng: Generator) -> Platform:
    return Platform(
        today=date(2025, 6, 2) + timedelta(days=int(rng.integers(7))),
        daily_runs=rng.random() < 0.5,
        archive=rng.random() < 0.8,
        has_assigned_at=rng.random() < 0.8,
        has_activity=rng.random() < 0.7,
        has_post_ids=rng.random() < 0.7,
        has_post_times=rng.random() < 0.5,
        timezone=str(rng.choice(["UTC", "Asia/Tokyo", "America/Bogota"])),
        has_viewer_levels=rng.random() < 0.25,
    )


def first_day(platform: Platform, place: int) -> date:
    """Places count back from the last stretch, which has place 0."""
    return platform.today - timedelta(days=TODAY + DAYS * place)


def draw_stretch(platform: Platform, place: int, experiments: int, rng: Generator, mishap: str = "") -> Stretch:
    is_last = place == 0
    world = World(
        first_day(platform, place),
        arms=[TWO_ARMS, TWO_ARMS, THREE_ARMS, UNEVEN_ARMS][rng.integers(4)],
        effect=float(rng.choice([-0.2, 0, 0.1, 0.3])),
        # A stall shows only in a log with 300 sessions a day.
        sessions_a_day=300 if is_last else 150,
        weekend_share=float(rng.choice([0.05, 0.08, 0.1])) if rng.random() < 0.25 else 1,
        is_staggered=platform.has_assigned_at and rng.random() < 0.3,
        fair_days=tuple(rng.choice(range(START, TODAY), 3, replace=False).tolist()),
        now=TODAY + float(rng.choice([0, 0.1, 0.5])) if is_last else DAYS,
    )
    name = mishap or _draw_mishap(platform, is_last, rng)
    # Arms can change only once all creators have had theirs for a day.
    earliest = START + 1 + world.is_staggered if name.startswith("arms") else START
    begins = int(rng.integers(earliest, TODAY))
    days = range(begins, begins + int(rng.choice([1, 1, 2, 3])))
    stretch = Stretch.healthy(world, rng)
    if name != "none":
        stretch = befallen(MISHAPS[name].happen(stretch, days, rng), name)
        stretch = replace(stretch, story=f"days {days.start} to {days[-1]}: {stretch.story}")

    drawn = (_draw_design(platform, world, days, rng) for _ in count())
    designs = (design for design in drawn if _can_tell(platform, stretch, design))
    return replace(stretch, designs={f"e{place}_{number}": next(designs) for number in range(experiments)})


def _draw_mishap(platform: Platform, is_last: bool, rng: Generator) -> str:
    names = [name for name, mishap in MISHAPS.items() if mishap.fits(platform, is_last)]
    # These come in many ways, or can happen only once in a build.
    often = {"arms changed": 2, "arms switched off": 4, "log stalled": 12}
    return str(rng.choice(np.repeat(["none", *names], [3, *(often.get(name, 1) for name in names)])))


def _can_tell(platform: Platform, stretch: Stretch, design: dict[str, Any]) -> bool:
    """Whether an experiment has the days that it takes to tell a mishap from the usual. See LEFT_OUT."""
    world = stretch.world
    end, today = design.get("stopped_on", design["end"]), int(world.now)
    last = min(end, today - 1)
    days = set(range(START - design.get("history_days", 0), last + 1)) - set(design.get("skip_days", []))
    own_days = {day for day in days if day >= START}

    quiet = Counter(day % 7 for day in days if world.is_quiet(day))
    if any(quiet[day % 7] == 1 for day in own_days):
        return False
    # A running experiment reads today too, and viewer levels read every earlier day, skipped or not.
    days_read = days | {today} if end >= today else days
    read_for_log = days_read | set(range(last)) if platform.has_viewer_levels else days_read
    for whole, seen, read in (
        (stretch.whole.log, stretch.stored, read_for_log),
        (stretch.whole.activity, stretch.seen.activity, days_read),
    ):
        had, has = _rows_by_day(whole), _rows_by_day(seen)
        has_usual_day = any(has[day] >= had[day] and not world.is_quiet(day) for day in days)
        is_all_thin = not has_usual_day and any(has[day] for day in own_days)
        damaged = {day for day in read if has[day] != had[day]}
        if is_all_thin or (damaged and damaged.isdisjoint(own_days)):
            return False
    return all(day > min(own_days) for _, day in stretch.wrong_arms)


def _rows_by_day(table: Table) -> Counter[int]:
    return Counter(table["at"].astype(int).tolist())


def _draw_design(platform: Platform, world: World, eventful: range, rng: Generator) -> dict[str, Any]:
    """Its end and its skipped days often meet the days of the mishap, since most faults lie there."""

    def often(chance: float) -> bool:
        return rng.random() < chance

    end = max(START + 2, int(rng.choice(eventful) if often(0.35) else rng.integers(START + 3, LAST_END + 1)))
    design: dict[str, Any] = {"arms": world.arms, "start": START, "end": end, "outside_arms": ["off"]}
    design["metrics"] = ["watch_time", "minutes"] if platform.has_activity and often(0.7) else ["watch_time"]
    design["goals"] = {metric: {"better": "higher"} for metric in design["metrics"]}
    if often(0.5):
        design["sequential"] = True
        if often(0.3):
            design["stopped_on"] = end
            design["end"] += int(rng.integers(1, 5))
    if often(0.5):
        design["history_days"] = int(rng.integers(1, START))

    first = START - design.get("history_days", 0)
    skipped = [[], [], [*eventful], [eventful[0]], [eventful[-1]], [end], rng.integers(first, end, 2).tolist()]
    skip_days = {day for day in skipped[rng.integers(len(skipped))] if day <= end}
    if skip_days and not {START, START + 1} <= skip_days:
        design["skip_days"] = sorted(skip_days)
    days = [day for day in range(START, end + 1) if day not in design.get("skip_days", [])]
    if "sequential" in design and often(0.5):
        design["min_days"] = int(rng.integers(1, len(days) + 1))

    has_fair = any(day in days and not world.is_quiet(day) for day in world.fair_days)
    if often(0.3):
        design["only_sessions"] = {"surface": "fair" if has_fair and often(0.5) else "feed"}
    elif "history_days" in design and often(0.2):
        design["baseline_fit"] = "before"
    if platform.has_viewer_levels and often(0.5):
        design["shift_allowance"] = 0.25
    if often(0.2):
        design["launch_to"] = "enrolled"
    if world.arms == TWO_ARMS and not world.is_staggered and len(design["metrics"]) == 1 and often(0.2):
        design["swap_every_days"] = 1
    return design
