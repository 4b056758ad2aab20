"""Who watches: a new viewer for each session, or unequal ones who come back."""

from dataclasses import dataclass

import numpy as np

from spillover.simulator.world import POPULATION_STREAM, Bools, Floats, Ints, World

TASTE_DIMENSIONS = 5
# Standard deviations of logarithms.
STAMINA_SPREAD, ACTIVITY_SPREAD = 0.6, 0.5
CIRCLES = 10
SHARE_FROM_OWN_CIRCLE = 0.5
SHARE_ON_WIFI, STAMINA_ON_WIFI, STAMINA_OFF_WIFI = 1 / 3, 1.5, 0.75


@dataclass(frozen=True)
class People:
    """One entry per viewer. Stamina multiplies patience; viewers of like stamina form a circle."""

    taste: Floats
    stamina: Floats
    activity: Floats
    circle: Ints


@dataclass(frozen=True)
class Visitors:
    """One entry per session."""

    viewer: Ints
    taste: Floats
    stamina: Floats
    circle: Ints | None = None
    on_wifi: Bools | None = None

    def favour(self, session: Ints, creator: Ints, creators: int, rng: np.random.Generator) -> Ints:
        """Swaps some creators for a neighbour in popularity from the viewer's circle, so that audiences differ."""
        if self.circle is None:
            return creator
        neighbour = in_circle(creator, self.circle[session], creators)
        return np.where(rng.random(len(creator)) < SHARE_FROM_OWN_CIRCLE, neighbour, creator)


def in_circle(creator: Ints, circle: Ints, creators: int) -> Ints:
    """Each creator's neighbour in popularity from that circle, if there is one."""
    neighbour = creator - creator % CIRCLES + circle
    return np.where(neighbour < creators, neighbour, creator)


def draw_people(world: World) -> People:
    """The people belong to the world, not to the seed, so that all seeds share one true effect."""
    rng, viewers = np.random.default_rng([POPULATION_STREAM]), world.viewers or 0
    taste = rng.random((viewers, TASTE_DIMENSIONS))
    stamina = rng.lognormal(-(STAMINA_SPREAD**2) / 2, STAMINA_SPREAD, viewers)
    activity = rng.lognormal(0, ACTIVITY_SPREAD, viewers)
    return People(taste, stamina, activity, np.argsort(np.argsort(stamina)) * CIRCLES // viewers)


def draw_visitors(world: World, sessions: int, rng: np.random.Generator) -> Visitors:
    if world.viewers is None:
        return Visitors(np.arange(sessions), rng.random((sessions, TASTE_DIMENSIONS)), np.ones(sessions))
    people = draw_people(world)
    viewer = rng.choice(world.viewers, sessions, p=people.activity / people.activity.sum())
    stamina, on_wifi = people.stamina[viewer], None
    if world.ranker == "context":
        on_wifi = rng.random(sessions) < SHARE_ON_WIFI
        stamina = stamina * np.where(on_wifi, STAMINA_ON_WIFI, STAMINA_OFF_WIFI)
    return Visitors(viewer, people.taste[viewer], stamina, people.circle[viewer], on_wifi)
