"""Mishaps that once led to a wrong decision without a warning. Each function takes the first day of its stretch."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from python_checks.mishaps.catalog import befallen, stalled, with_only, with_spam
from python_checks.mishaps.draws import TODAY
from python_checks.mishaps.stretch import CREATORS, DAYS, HOUR, START, THREE_ARMS, Stretch, World

END = START + 13
PAUSE = [11, 12]


def resumed_with_new_arms(first_day: date) -> Stretch:
    stretch = _stretch(World(first_day), redrawn={"skip_days": PAUSE})
    return _resumed(stretch, _rng().permutation(stretch.whole.assignments["arm"]))


def resumed_with_a_ramp(first_day: date) -> Stretch:
    stretch = _stretch(World(first_day), ramped={"skip_days": PAUSE})
    return _resumed(stretch, np.where(np.arange(CREATORS) < 60, "a", stretch.whole.assignments["arm"]))


def resumed_with_the_same_arms(first_day: date) -> Stretch:
    stretch = _stretch(World(first_day), resumed={"skip_days": PAUSE})
    return _resumed(stretch, stretch.whole.assignments["arm"])


def one_arm_switched_off(first_day: date) -> Stretch:
    stretch = _stretch(World(first_day, THREE_ARMS), one_arm_off={})
    off = stretch.reassigned(START + 1, np.full(CREATORS, ""), stretch.whole.assignments["arm"] == "b")
    return befallen(off.with_wrong_arms(["b"], range(START + 1, DAYS)), "arms switched off")


def activity_of_one_row_a_day(first_day: date) -> Stretch:
    stretch = _stretch(World(first_day), one_row_a_day={"metrics": ["minutes"]})
    activity = with_only(stretch.whole.activity, range(START + 3, DAYS), 1, _rng())
    return befallen(stretch.with_activity(activity), "activity not loaded")


def quiet_weekends(first_day: date) -> Stretch:
    return _stretch(World(first_day, weekend_share=0.08), quiet_weekends={"metrics": ["watch_time", "minutes"]})


def gain_then_harm(first_day: date) -> Stretch:
    stretch = _stretch(
        World(first_day, effect=1),
        gain_then_harm={"sequential": True},
        gain_alone={"sequential": True, "stopped_on": START + 1},
    )
    log = stretch.whole.log
    is_harmed = (stretch.whole.assignments["arm"][log["creator_id"]] == "a") & (log["at"] >= START + 2)
    whole = replace(stretch.whole, log=log | {"watch_time": log["watch_time"] * np.where(is_harmed, 0.1, 1)})
    return replace(stretch, whole=whole, seen=whole, stored=whole.log)


def settled_day_shrank(first_day: date) -> Stretch:
    """With daily runs."""
    stretch = _stretch(World(first_day), shrank={})
    return befallen(replace(stretch, stored=with_spam(stretch.whole.log, START, 0.25, _rng())), "log withdrawn")


def stalled_with_a_stray_row(first_day: date) -> Stretch:
    """At the log's end. The experiment would be due to close."""
    stretch = _stretch(World(first_day, sessions_a_day=300, now=TODAY), stalled={"end": START + 6})
    log = stalled(stretch.whole.log, START + 6 + 16 * HOUR, 1, _rng())
    return befallen(stretch.with_log(log), "log stalled")


def sessions_on_two_days(first_day: date) -> Stretch:
    """At the log's end, where the experiments are still running."""
    keys = {"sequential": True, "only_sessions": {"surface": "fair"}}
    world = World(first_day, effect=1, sessions_a_day=300, fair_days=(START + 1, START + 3), now=TODAY)
    return _stretch(world, two_of_seven_days=keys | {"min_days": 7}, two_of_two_days=keys | {"min_days": 2})


def _stretch(world: World, **experiments: dict[str, Any]) -> Stretch:
    plain: dict[str, Any] = {"arms": world.arms, "start": START, "end": END, "metrics": ["watch_time"]}
    designs = {name: plain | keys for name, keys in experiments.items()}
    for design in designs.values():
        design["goals"] = {metric: {"better": "higher"} for metric in design["metrics"]}
    return replace(Stretch.healthy(world, _rng()), designs=designs)


def _resumed(stretch: Stretch, arms: Any) -> Stretch:
    """The test is switched off and on again within its skipped days."""
    changed = set(stretch.whole.assignments["arm"][arms != stretch.whole.assignments["arm"]])
    stretch = stretch.reassigned(PAUSE[0] + 10 * HOUR, np.full(CREATORS, "")).reassigned(PAUSE[1] + 16 * HOUR, arms)
    return befallen(stretch.with_wrong_arms(changed, range(PAUSE[1], DAYS)), "arms switched off")


def _rng() -> np.random.Generator:
    return np.random.default_rng(0)
