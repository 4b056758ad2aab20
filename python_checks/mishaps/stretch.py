"""Four weeks of a healthy platform, on which a mishap can then befall the log, the activity or the arms."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from python_checks.reference.arrays import Bools, Floats

Table = dict[str, NDArray[Any]]
"""The column `at` is the local time, in days since the stretch began."""

DAYS, START, LAST_END = 28, 8, 22
CREATORS, VIEWS_PER_SESSION = 180, 2
HOUR = 1 / 24
TWO_ARMS = {"control": 1 / 2, "a": 1 / 2}
THREE_ARMS = {"control": 1 / 3, "a": 1 / 3, "b": 1 / 3}


@dataclass(frozen=True)
class Platform:
    """What all experiments of one build share."""

    today: date = date(2025, 6, 2)
    daily_runs: bool = False
    archive: bool = True
    has_assigned_at: bool = True
    has_activity: bool = True
    has_post_ids: bool = True
    has_post_times: bool = False
    timezone: str = "UTC"
    has_viewer_levels: bool = False

    @property
    def merges_all_copies(self) -> bool:
        return not self.has_viewer_levels


@dataclass(frozen=True)
class World:
    """How a stretch goes if nothing happens to it."""

    first_day: date
    arms: dict[str, float] = field(default_factory=TWO_ARMS.copy)
    effect: float = 0.3
    sessions_a_day: int = 150
    weekend_share: float = 1
    """Of a weekday's rows."""
    is_staggered: bool = False
    fair_days: tuple[int, ...] = ()
    """Only these days have sessions on the surface `fair`."""
    now: float = DAYS

    def day(self, number: int) -> date:
        return self.first_day + timedelta(days=int(number))

    def is_quiet(self, number: int) -> bool:
        return self.weekend_share < 1 and self.day(number).weekday() >= 5


@dataclass(frozen=True)
class Tables:
    log: Table
    activity: Table
    assignments: Table


@dataclass(frozen=True)
class Stretch:
    world: World
    whole: Tables
    seen: Tables
    """What the run reads."""
    stored: Table
    """With daily runs, the log as an earlier run read it."""
    designs: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By name, with numbers for days. All have the same assignments and the same start."""
    mishap: str = "none"
    story: str = ""
    causes: frozenset[str] = frozenset()
    """The checks that would name what happened."""
    wrong_arms: frozenset[tuple[str, int]] = frozenset()
    """The arms and days on which creators were not served the arm that enrolled them."""

    @classmethod
    def healthy(cls, world: World, rng: np.random.Generator) -> Self:
        arm = rng.permutation(
            np.repeat(list(world.arms), [round(CREATORS * share) for share in world.arms.values()])
        ).astype(object)
        joins = START + rng.choice([0, 0, 0, 0.4, 1, 1.6] if world.is_staggered else [0.0], CREATORS)
        assignments = {"creator_id": np.arange(CREATORS), "arm": arm, "at": joins}

        def is_treated(table: Table) -> Bools:
            treated: Bools = (arm[table["creator_id"]] != "control") & (table["at"] >= joins[table["creator_id"]])
            return treated

        log, activity = _views(world, rng), _posts(world, rng)
        log["watch_time"] = rng.uniform(1, 3, len(log["at"])) * (1 + world.effect * is_treated(log))
        activity["minutes"] = rng.uniform(1, 3, len(activity["at"])) * (1 + world.effect * is_treated(activity))
        whole = Tables(*(rows(table, table["at"] < world.now) for table in (log, activity, assignments)))
        return cls(world, whole, whole, whole.log)

    def with_log(self, log: Table) -> Self:
        return replace(self, seen=replace(self.seen, log=log), stored=log)

    def with_activity(self, activity: Table) -> Self:
        return replace(self, seen=replace(self.seen, activity=activity))

    def with_wrong_arms(self, arms: Iterable[str], days: range) -> Self:
        return replace(self, wrong_arms=frozenset(product(arms, days)))

    def reassigned(self, at: float, arms: NDArray[Any], who: Bools | None = None) -> Self:
        """With a further row for each of `who`, or for all. `arms` has an entry for every creator."""
        later = {"creator_id": np.arange(CREATORS), "arm": arms.astype(object), "at": np.full(CREATORS, float(at))}
        later = rows(later, (later["at"] < self.world.now) & (True if who is None else who))
        return replace(self, seen=replace(self.seen, assignments=stacked(self.seen.assignments, later)))


def rows(table: Table, chosen: NDArray[Any]) -> Table:
    return {column: values[chosen] for column, values in table.items()}


def stacked(*tables: Table) -> Table:
    return {column: np.concatenate([table[column] for table in tables]) for column in tables[0]}


def on_days(table: Table, days: range) -> Bools:
    return (days.start <= table["at"]) & (table["at"] < days.stop)


def _views(world: World, rng: np.random.Generator) -> Table:
    begins = _moments(world, world.sessions_a_day, rng)
    day = begins.astype(int)
    surface = rng.choice(["feed", "search"], len(day)).astype(object)
    surface[np.isin(day, world.fair_days) & (surface == "search")] = "fair"
    sessions = {"viewer_id": np.arange(len(day)) - np.searchsorted(day, day), "surface": surface}
    views = stacked(*(sessions | {"at": begins + view * HOUR / 60} for view in range(VIEWS_PER_SESSION)))
    return views | {"creator_id": rng.integers(CREATORS, size=len(views["at"]))}


def _posts(world: World, rng: np.random.Generator) -> Table:
    at = _moments(world, CREATORS, rng)
    return {"at": at, "creator_id": rng.integers(CREATORS, size=len(at)), "post_id": np.arange(len(at))}


def _moments(world: World, usual: int, rng: np.random.Generator) -> Floats:
    """In order. Day 0 is empty, so that each stretch can expire by itself. No session lasts past a midnight."""
    days = range(1, DAYS)
    counts = [round(usual * rng.uniform(1, 1.2) * (world.weekend_share if world.is_quiet(day) else 1)) for day in days]
    return np.sort(np.repeat(days, counts) + rng.uniform(0, 23.9 * HOUR, sum(counts)))
