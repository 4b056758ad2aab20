"""What each session would be offered, whatever the arms."""

from dataclasses import dataclass

import numpy as np

from spillover.simulator.population import TASTE_DIMENSIONS, draw_visitors
from spillover.simulator.ranker import CANDIDATES, Candidates
from spillover.simulator.world import CATALOGUE_STREAM, FEED_STREAM, Bools, Floats, Ints, World, fatigue_rate

MINUTES_PER_AFFINITY = 0.4
MEAN_PATIENCE = 10.0
POPULARITY_EXPONENT = 0.8


@dataclass(frozen=True)
class Feed:
    """One entry per slot, by session and step. Without `boost` a slot has one candidate."""

    session: Ints
    step: Ints
    candidates: Candidates
    luck: Floats  # an untreated view lasts its score times this
    patience: Floats
    viewer_of_session: Ints
    on_wifi: Bools | None = None  # per session

    def only(self, is_kept: Bools) -> "Feed":
        """The feed of some sessions, which are numbered anew."""
        slots, offered = is_kept[self.session], self.candidates
        return Feed(
            session=(np.cumsum(is_kept) - 1)[self.session[slots]],
            step=self.step[slots],
            candidates=Candidates(offered.creator[slots], offered.score[slots], offered.lift[slots]),
            luck=self.luck[slots],
            patience=self.patience[slots],
            viewer_of_session=self.viewer_of_session[is_kept],
            on_wifi=None if self.on_wifi is None else self.on_wifi[is_kept],
        )


def popularity(world: World) -> Floats:
    """Each creator's chance of being offered, up to a common factor."""
    return np.arange(1.0, world.creators + 1) ** (-POPULARITY_EXPONENT if world.skewed else 0)


def draw_feed(world: World, seed: int, lowest_tau: float = 0.0) -> Feed:
    """Feeds that are long enough for any arms whose tau is at least `min(0, lowest_tau)`."""
    return draw_sessions(world, world.sessions, np.random.default_rng([FEED_STREAM, seed]), lowest_tau)


def draw_sessions(world: World, sessions: int, rng: np.random.Generator, lowest_tau: float) -> Feed:
    slowest_rate = fatigue_rate(np.array(min(0.0, lowest_tau)))
    width = 1 if world.boost is None else CANDIDATES
    if world.skewed:
        cumulative = np.cumsum(popularity(world))
        # The catalogue belongs to the world, not to the seed, so that all seeds share one true effect.
        catalogue = np.random.default_rng([CATALOGUE_STREAM]).random((world.creators, TASTE_DIMENSIONS))
    visitors = draw_visitors(world, sessions, rng)
    session, fatigue = np.arange(sessions), np.zeros(sessions)
    rounds = []
    while len(session):
        offered_to = np.repeat(session, width)
        if world.skewed:
            creator = np.searchsorted(cumulative, rng.random(len(offered_to)) * cumulative[-1])
        else:
            creator = rng.integers(world.creators, size=len(offered_to))
        creator = visitors.favour(offered_to, creator, world.creators, rng)
        video = catalogue[creator] if world.skewed else rng.random((len(creator), TASTE_DIMENSIONS))
        affinity = MINUTES_PER_AFFINITY * np.einsum("ij,ij->i", visitors.taste[offered_to], video)
        creator, affinity = creator.reshape(-1, width), affinity.reshape(-1, width)
        luck = rng.standard_exponential(len(session))
        # Passing a logistic threshold is leaving with probability e^fatigue / (e^10 + e^fatigue).
        patience = rng.logistic(MEAN_PATIENCE, size=len(session)) * visitors.stamina[session]
        rounds.append((session, creator, affinity, luck, patience))
        fatigue = fatigue + Candidates.of(world, creator, affinity).lowest_winning_score() * luck * slowest_rate
        stays = np.flatnonzero(fatigue <= patience)
        session, fatigue = session[stays], fatigue[stays]

    session, creator, affinity, luck, patience = (np.concatenate(column) for column in zip(*rounds, strict=True))
    steps = np.repeat(np.arange(len(rounds)), [len(columns[0]) for columns in rounds])
    lengths = np.bincount(session)
    order = np.empty_like(session)
    order[(np.cumsum(lengths) - lengths)[session] + steps] = np.arange(len(session))
    candidates = Candidates.of(world, creator[order], affinity[order])
    return Feed(
        session[order], steps[order], candidates, luck[order], patience[order], visitors.viewer, visitors.on_wifi
    )
