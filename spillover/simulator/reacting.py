"""Plays a feed day by day, so that a ranker can react to what was watched."""

from collections.abc import Callable

import numpy as np

from spillover.simulator.feed import Feed, popularity
from spillover.simulator.population import CIRCLES, draw_people, in_circle
from spillover.simulator.posting import OLD_VIDEOS, Activity
from spillover.simulator.reactions import Requests, start_ranker
from spillover.simulator.schedule import DAY
from spillover.simulator.watching import Watched, seen_slots
from spillover.simulator.world import QUALITY_STREAM, RANKER_STREAM, Bools, Floats, Ints, World, fatigue_rate

QUALITY_SPREAD = 0.25  # the standard deviation of its logarithm
# By circle, from the lightest viewers to the heaviest: the slots that go to followed creators, and not to the ranker.
FOLLOWED_SHARE = np.linspace(0.1, 0.4, CIRCLES)
# A creator's best post of the day is the one shown, so quality grows with (1 + posts) to this power.
CHOICE_EXPONENT = 0.15

# From times and creators to the tau in force, and whether that is a treated arm's.
Treatment = Callable[[Ints, Ints], tuple[Floats, Bools]]


def watch_day_by_day(
    feed: Feed, world: World, session_start: Ints, treatment: Treatment, activity: Activity | None, seed: int
) -> Watched:
    """A creator's quality lengthens a view without tiring the viewer more. The slot keeps its own appeal."""
    rng, ranker = np.random.default_rng([RANKER_STREAM, seed]), start_ranker(world)
    everyone, viewer = np.arange(world.creators), feed.viewer_of_session[feed.session]
    on_wifi = np.zeros(len(viewer), dtype=bool) if feed.on_wifi is None else feed.on_wifi[feed.session]
    # Quality belongs to the world, not to the seed, so that all seeds share one true effect.
    quality = np.random.default_rng([QUALITY_STREAM]).lognormal(0, QUALITY_SPREAD, world.creators)
    circle = draw_people(world).circle[viewer]
    is_ranked = rng.random(len(viewer)) >= FOLLOWED_SHARE[circle]
    creator = in_circle(feed.candidates.creator[:, 0], circle, world.creators)
    minutes, is_seen = feed.candidates.score[:, 0] * feed.luck, np.zeros(len(viewer), dtype=bool)

    day_of_session = session_start // DAY
    day_of_slot = day_of_session[feed.session]
    for day in np.unique(day_of_session):
        supply, todays_quality = popularity(world), quality
        if activity is not None:
            posts = activity.posts[day - activity.first_day]
            supply, todays_quality = supply * (posts + OLD_VIDEOS), quality * (1 + posts) ** CHOICE_EXPONENT
        slots = np.flatnonzero(day_of_slot == day)
        ranked = slots[is_ranked[slots]]
        _, is_treated = treatment(np.full_like(everyone, day * DAY), everyone)
        creator[ranked] = ranker.pick(Requests(viewer[ranked], on_wifi[ranked], supply, is_treated), rng)

        tau, _ = treatment(session_start[feed.session[slots]], creator[slots])
        seen = slots[seen_slots(feed.step[slots], feed.patience[slots], minutes[slots] * fatigue_rate(tau))]
        minutes[slots] *= (1 + tau) * todays_quality[creator[slots]]
        is_seen[seen] = True
        ranker.learn(viewer[seen], creator[seen], minutes[seen])

    seen = np.flatnonzero(is_seen)
    return Watched(seen, creator[seen], minutes[seen], seen[:0], seen[:0])
