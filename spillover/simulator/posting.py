"""Creators who post at very unequal rates and sometimes leave, and a feed that follows their posts."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from spillover.simulator.feed import Feed, popularity
from spillover.simulator.schedule import DAY, as_timestamps
from spillover.simulator.world import POSTING_STREAM, SUPPLY_STREAM, Floats, Ints, World

MEDIAN_POSTS_PER_DAY = 0.5
# Standard deviations of logarithms: of the rate between creators, and of one creator's change from day to day.
RATE_SPREAD, DAILY_DRIFT = 1.25, 0.1
DAILY_CHANCE_OF_LEAVING = 0.01
# Old videos keep a creator in the feed on a day without posts. They count as this many new ones.
OLD_VIDEOS = 0.1


@dataclass(frozen=True)
class Activity:
    """`posts` is days x creators. `first_day` counts from the experiment's start, so it is negative with history."""

    posts: Ints
    first_day: int

    def columns(self) -> dict[str, NDArray[np.generic]]:
        """The table of activity: a row for each creator and day with a post. A day is given as its midnight."""
        day, creator = np.nonzero(self.posts)
        midnight = as_timestamps((self.first_day + day) * DAY)
        return {"creator_id": creator, "day": midnight, "posts": self.posts[day, creator]}


def draw_posts(factor: Floats, seed: int, rate_spread: float = RATE_SPREAD) -> Ints:
    """Days x creators, as is `factor`, by which the treatment multiplies the rate of posting.

    A seed fixes the untreated rates and who leaves when, whatever the factor.
    """
    rng = np.random.default_rng([POSTING_STREAM, seed])
    days, creators = factor.shape
    lasting_rate = MEDIAN_POSTS_PER_DAY * rng.lognormal(0, rate_spread, creators)
    drift = rng.lognormal(-(DAILY_DRIFT**2) / 2, DAILY_DRIFT, (days, creators)).cumprod(axis=0)
    has_stayed = np.arange(days)[:, None] < rng.geometric(DAILY_CHANCE_OF_LEAVING, creators)
    return rng.poisson(lasting_rate * drift * has_stayed * factor)


def following_posts(feed: Feed, world: World, activity: Activity, session_start: Ints, seed: int) -> Feed:
    """Gives each slot to a creator, in proportion to their popularity times their posts of that day.

    The slot keeps its appeal. So more posts win views from other creators, but change nothing for the viewer.
    """
    rng = np.random.default_rng([SUPPLY_STREAM, seed])
    day_of_slot = (session_start // DAY - activity.first_day)[feed.session]
    creator = np.empty_like(feed.candidates.creator)
    for day, posts in enumerate(activity.posts):
        supply, slots = popularity(world) * (posts + OLD_VIDEOS), np.flatnonzero(day_of_slot == day)
        creator[slots, 0] = rng.choice(world.creators, len(slots), p=supply / supply.sum())
    return replace(feed, candidates=replace(feed.candidates, creator=creator))
