"""Experiments that invite a wrong launch, each with a known truth.

Unless the paper's simulator made the log, a session has three views and a treatment multiplies their `value`.
Nothing carries over to other views, so the true lift is that factor less 1.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from python_checks.cases.trials import HALVES, Trial, day
from python_checks.reference.arrays import Bools, Floats, Ints
from spillover.simulator import World, simulate

SESSIONS, VIEWS, CREATORS = 5600, 3, 2000
START = np.datetime64(day(0), "us")
MINUTE = np.timedelta64(1, "m")
STREAM_WORLD = World(3000, 1000, tau=0.2)
STREAM_STRETCH = 50


@dataclass(frozen=True)
class Views:
    """One entry per view, but `arm` per creator. `day` counts from the start, with fractions."""

    creator: Ints
    day: Floats
    luck: Floats
    arm: np.typing.NDArray[np.str_]

    @classmethod
    def draw(cls, seed: int, days: int = 14, arms: dict[str, float] = HALVES) -> "Views":
        rng, size = np.random.default_rng(seed), SESSIONS * VIEWS
        start = rng.integers(days, size=SESSIONS) + 0.99 * rng.random(SESSIONS)
        arm = rng.choice(list(arms), CREATORS, p=list(arms.values()))
        return cls(rng.integers(CREATORS, size=size), start.repeat(VIEWS), rng.gamma(10, 0.1, size), arm)

    def is_in(self, arm: str = "hd") -> Bools:
        inside: Bools = self.arm[self.creator] == arm
        return inside

    def trial(self, effect: Any, joined: Any = 0, **design: Any) -> Trial:
        """`effect` is per view, and `joined` per creator, in days."""
        row = np.arange(len(self.creator))
        log = {
            "viewer_id": row // VIEWS,
            "creator_id": self.creator,
            "viewed_at": _time(self.day) + row % VIEWS * MINUTE,
            "value": self.luck * (1 + effect),
        }
        listed = {"creator_id": np.arange(CREATORS), "arm": self.arm, "assigned_at": _time(np.zeros(CREATORS) + joined)}
        return Trial(log, listed, {"arms": HALVES, "start": day(0), "end": day(int(self.day.max()))} | design)


def goal(better: str = "higher", margin: float | None = None) -> dict[str, Any]:
    return {"value": {"better": better} | ({"margin": margin} if margin else {})}


def short_logs() -> dict[str, Trial]:
    """A novelty of 10% for two days, and then a loss of 10%."""
    views = Views.draw(1)
    full = views.trial(views.is_in() * np.where(views.day < 2, 0.1, -0.1), goals=goal())
    short = full.only_rows(views.day < 2)
    return {"novelty": full, "stopped": short, "stopped_sequential": short.with_design(sequential=True)}


def expired_logs() -> dict[str, Trial]:
    """A loss of 10% for nine days, and then a gain of 8%."""
    views = Views.draw(2)
    full = views.trial(views.is_in() * np.where(views.day < 9, -0.1, 0.08), goals=goal())
    return {"recovery": full, "expired": full.only_rows(views.day >= 9)}


def evening_start() -> dict[str, Trial]:
    views = Views.draw(3, days=2)
    return {"evening": views.trial(-0.1 * views.is_in() * (views.day >= 0.75), 0.75, goals=goal(margin=0.05))}


def rollback() -> dict[str, Trial]:
    views = Views.draw(4)
    effect = -0.15 * views.is_in() * (views.day < 4)
    return {"rolled_back": views.trial(effect, sequential=True, goals=goal(margin=0.075))}


def large_effects() -> dict[str, Trial]:
    thirds = dict.fromkeys(("control", "hd", "uhd"), 1 / 3)
    three, two = Views.draw(5, arms=thirds), Views.draw(6)
    return {
        "third_arm": three.trial(0.3 * three.is_in() + 3 * three.is_in("uhd"), arms=thirds, goals=goal("lower", 0.25)),
        "large": two.trial(-0.8 * two.is_in(), goals=goal("lower")),
    }


def more_posts() -> dict[str, Trial]:
    """Every other creator is worth half as much. After a week of history, the treated among them get 40% more views."""
    views, rng = Views.draw(7), np.random.default_rng(70)
    views = replace(views, day=views.day - 7)
    popularity, is_weak = np.arange(1, CREATORS + 1) ** -0.7, np.arange(CREATORS) % 2 == 1

    def with_boost(boost: float) -> Trial:
        before, during = (
            rng.choice(CREATORS, len(views.day), p=weights / weights.sum())
            for weights in (popularity, popularity * (1 + boost * is_weak * (views.arm == "hd")))
        )
        seen = replace(views, creator=np.where(views.day < 0, before, during))
        return seen.trial(-0.5 * is_weak[seen.creator], history_days=7, goals=goal(margin=0.02))

    return {"more_posts": with_boost(0.4), "same_posts": with_boost(0)}


def late_crossover() -> dict[str, Trial]:
    """Nine in ten join on the second day, when the arms are swapped, and are listed with the arm that they got then."""
    views = Views.draw(8, days=6)
    joined = np.arange(CREATORS) % 10 > 0
    since_joining = np.floor(views.day) - joined[views.creator]
    is_treated = (since_joining >= 0) & (views.is_in() == (since_joining % 2 == 0))
    unsaid = views.trial(-0.1 * is_treated, joined, swap_every_days=1, goals=goal())
    return {"as_served": unsaid.with_design(listed_arms="as_served"), "unsaid": unsaid}


def reports() -> dict[str, Trial]:
    """`value` counts a view's reports, of which the treated get 30% more. No creator comes twice in a session."""
    views = Views.draw(9)
    first = views.creator[::VIEWS].repeat(VIEWS)
    views = replace(views, creator=(first + 7 * (np.arange(len(first)) % VIEWS)) % CREATORS)
    counts = np.random.default_rng(90).poisson(1 + 0.3 * views.is_in()).astype(np.float64)
    return {"reports": views.trial(0, goals=goal("lower", 0.1)).with_log(value=counts)}


def streams(stretch: float = STREAM_STRETCH) -> dict[str, Trial]:
    """The paper's world, slowed down until a view lasts 25 minutes on average."""
    run = simulate(STREAM_WORLD, HALVES, seed=0, days=6)
    trial, minutes = Trial.of(run, 6, goals=goal()), stretch * run.watch_time
    spent = np.cumsum(minutes) - minutes
    first = np.flatnonzero(run.step == 0)[run.session]
    viewed_at = run.viewed_at[first] + (60e6 * (spent - spent[first])).astype("m8[us]") + run.step.astype("m8[s]")
    log = {"viewer_id": run.viewer, "creator_id": run.creator, "viewed_at": viewed_at, "value": minutes}
    return {"streams": replace(trial, log=log)}


def _time(days: Floats) -> Any:
    return START + (days * 86_400).astype("m8[s]")


SITUATIONS: tuple[Callable[[], dict[str, Trial]], ...] = (
    *(short_logs, expired_logs, evening_start, rollback, large_effects),
    *(more_posts, late_crossover, reports, streams),
)
