"""A video feed in which a treatment lengthens views but drains the viewer, after section 7 of arXiv:2305.02542."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

TASTE_DIMENSIONS = 5
MINUTES_PER_AFFINITY = 0.4
MEAN_PATIENCE = 10.0
DRAIN_PER_TAU = 0.4
POPULARITY_EXPONENT = 0.8
FIRST_DAY = np.datetime64("2026-03-01", "us")
MILLISECONDS_PER_MINUTE = 60_000
LONGEST_PAUSE_MINUTES = 29
SESSIONS_PER_BATCH = 100_000

# Separate streams, so that changing the design leaves the viewers of a seed as they were.
FEED_STREAM, ARM_STREAM, CLOCK_STREAM, TRUTH_STREAM, CATALOGUE_STREAM = range(5)


@dataclass(frozen=True)
class World:
    """A treated view lasts `1 + tau` times as long. With `skewed`, a few creators get most of the views."""

    sessions: int
    creators: int
    tau: float
    skewed: bool = False

    def __post_init__(self) -> None:
        if self.sessions < 1 or self.creators < 1:
            raise ValueError("A world needs at least one session and one creator.")
        _check_tau(self.tau)


@dataclass(frozen=True)
class Feed:
    """What each viewer would be offered, whatever the arms: one entry per view, by viewer and step."""

    viewer: Ints
    step: Ints
    creator: Ints
    untreated_watch_time: Floats
    patience: Floats


@dataclass(frozen=True)
class Simulation:
    """One entry per view, by viewer and step. Each viewer has one session, and watch time is in minutes."""

    viewer: Ints
    creator: Ints
    step: Ints
    watch_time: Floats
    viewed_at: NDArray[np.datetime64]
    arm_names: tuple[str, ...]
    arm_index: Ints  # per creator, into arm_names

    @property
    def creator_arm(self) -> NDArray[np.str_]:
        """The name of each creator's arm."""
        return np.array(self.arm_names)[self.arm_index]


@dataclass(frozen=True)
class TrueEffect:
    """The change in watch time per session if every creator is treated, with its Monte-Carlo error."""

    effect: float
    std_error: float
    control_mean: float
    control_mean_std_error: float

    @property
    def relative(self) -> float:
        return self.effect / self.control_mean


def simulate(
    world: World,
    arms: Mapping[str, float],
    seed: int,
    *,
    control: str = "control",
    days: int = 1,
    true_shares: Mapping[str, float] | None = None,
    taus: Mapping[str, float] | None = None,
) -> Simulation:
    """Run one experiment. Every arm but `control` has the world's tau, unless `taus` gives it its own.

    Creators are assigned with `true_shares` if given, which imitates a design that is not what it claims to be.
    """
    taus = taus or {}
    shares = true_shares or arms
    if control not in arms:
        raise ValueError(f"The control arm '{control}' is not among the arms: {', '.join(arms)}.")
    if set(shares) != set(arms) or not set(taus) <= set(arms) - {control}:
        raise ValueError("true_shares must name every arm, and taus only arms other than control.")
    if days < 1:
        raise ValueError("days must be at least 1.")
    _check_shares(list(arms.values()))
    arm_tau = np.array([0.0 if arm == control else _check_tau(taus.get(arm, world.tau)) for arm in arms])
    arm_index = assign(world.creators, [shares[arm] for arm in arms], seed)
    feed = draw_feed(world, seed, lowest_tau=arm_tau.min())
    seen, watch_time = watch(feed, arm_tau[arm_index])
    viewer, step = feed.viewer[seen], feed.step[seen]
    viewed_at = _clock(viewer, step, watch_time, days, seed)
    return Simulation(viewer, feed.creator[seen], step, watch_time, viewed_at, tuple(arms), arm_index)


def true_effect(world: World, sessions: int = 200_000, seed: int = 0) -> TrueEffect:
    """Show the same feeds with everyone treated and with no one treated. `world.sessions` plays no part."""
    if sessions < 2:
        raise ValueError("The true effect needs at least two sessions.")
    rng = np.random.default_rng([TRUTH_STREAM, seed])
    batches = []
    for done in range(0, sessions, SESSIONS_PER_BATCH):
        feed = _draw_feed(world, min(SESSIONS_PER_BATCH, sessions - done), rng, world.tau)
        batches.append([_session_totals(feed, np.full(world.creators, tau)) for tau in (world.tau, 0.0)])
    treated, untreated = np.concatenate(batches, axis=1)
    change = treated - untreated
    return TrueEffect(
        effect=float(change.mean()),
        std_error=float(change.std(ddof=1) / np.sqrt(sessions)),
        control_mean=float(untreated.mean()),
        control_mean_std_error=float(untreated.std(ddof=1) / np.sqrt(sessions)),
    )


def assign(creators: int, shares: list[float], seed: int) -> Ints:
    """Each creator's arm, as an index into `shares`. Under one seed, close shares give nearly the same arms."""
    _check_shares(shares)
    uniform = np.random.default_rng([ARM_STREAM, seed]).random(creators)
    return np.searchsorted(np.cumsum(shares)[:-1], uniform, side="right")


def draw_feed(world: World, seed: int, lowest_tau: float = 0.0) -> Feed:
    """Feeds that are long enough for any arms whose tau is at least `min(0, lowest_tau)`."""
    return _draw_feed(world, world.sessions, np.random.default_rng([FEED_STREAM, seed]), lowest_tau)


def watch(feed: Feed, creator_tau: Floats) -> tuple[Ints, Floats]:
    """The entries of the feed that are seen before the viewer leaves, and their watch times."""
    fatigue = np.cumsum(feed.untreated_watch_time * _fatigue_rate(creator_tau)[feed.creator])
    starts = np.flatnonzero(feed.step == 0)
    lengths = np.diff(starts, append=len(fatigue))
    fatigue -= np.repeat(np.append(0.0, fatigue[starts[1:] - 1]), lengths)
    leaves = fatigue > feed.patience
    leaves[starts + lengths - 1] = True
    exits = np.flatnonzero(leaves)
    last_step = feed.step[exits[np.searchsorted(exits, starts)]]
    seen = np.flatnonzero(feed.step <= np.repeat(last_step, lengths))
    return seen, (feed.untreated_watch_time * (1 + creator_tau)[feed.creator])[seen]


def _draw_feed(world: World, sessions: int, rng: np.random.Generator, lowest_tau: float) -> Feed:
    slowest_rate = _fatigue_rate(np.array(min(0.0, lowest_tau)))
    if world.skewed:
        popularity = np.cumsum(np.arange(1, world.creators + 1) ** -POPULARITY_EXPONENT)
        # The catalogue belongs to the world, not to the seed, so that all seeds share one true effect.
        catalogue = np.random.default_rng([CATALOGUE_STREAM]).random((world.creators, TASTE_DIMENSIONS))
    viewer = np.arange(sessions)
    taste = rng.random((sessions, TASTE_DIMENSIONS))
    fatigue = np.zeros(sessions)
    rounds = []
    while len(viewer):
        if world.skewed:
            creator = np.searchsorted(popularity, rng.random(len(viewer)) * popularity[-1])
            video = catalogue[creator]
        else:
            creator = rng.integers(world.creators, size=len(viewer))
            video = rng.random(taste.shape)
        minutes = MINUTES_PER_AFFINITY * np.einsum("ij,ij->i", taste, video) * rng.standard_exponential(len(viewer))
        # Passing a logistic threshold is leaving with probability e^fatigue / (e^10 + e^fatigue).
        patience = rng.logistic(MEAN_PATIENCE, size=len(viewer))
        rounds.append((viewer, creator, minutes, patience))
        fatigue = fatigue + minutes * slowest_rate
        stays = np.flatnonzero(fatigue <= patience)
        viewer, taste, fatigue = viewer[stays], taste[stays], fatigue[stays]

    viewers, creators, untreated, patiences = (np.concatenate(column) for column in zip(*rounds, strict=True))
    steps = np.repeat(np.arange(len(rounds)), [len(columns[0]) for columns in rounds])
    lengths = np.bincount(viewers)
    order = np.empty_like(viewers)
    order[(np.cumsum(lengths) - lengths)[viewers] + steps] = np.arange(len(viewers))
    return Feed(viewers[order], steps[order], creators[order], untreated[order], patiences[order])


def _fatigue_rate(tau: Floats) -> Floats:
    """A treated view is longer, and each of its minutes also drains more."""
    return (1 + tau) * (1 + DRAIN_PER_TAU * tau)


def _session_totals(feed: Feed, creator_tau: Floats) -> Floats:
    seen, watch_time = watch(feed, creator_tau)
    return np.bincount(feed.viewer[seen], watch_time).astype(np.float64)


def _clock(viewer: Ints, step: Ints, watch_time: Floats, days: int, seed: int) -> NDArray[np.datetime64]:
    """Each view starts as the one before ends, kept distinct and close enough to stay in one session."""
    rng = np.random.default_rng([CLOCK_STREAM, seed])
    session_start = rng.integers(days * 24 * 60 * MILLISECONDS_PER_MINUTE, size=viewer[-1] + 1)
    pause = 1 + (np.minimum(watch_time, LONGEST_PAUSE_MINUTES) * MILLISECONDS_PER_MINUTE).astype(np.int64)
    elapsed = np.cumsum(pause) - pause
    milliseconds = session_start[viewer] + elapsed - elapsed[step == 0][viewer]
    viewed_at: NDArray[np.datetime64] = FIRST_DAY + milliseconds.astype("timedelta64[ms]")
    return viewed_at


def _check_tau(tau: float) -> float:
    if not -1 < tau < np.inf:
        raise ValueError(f"tau must be a number above -1, not {tau}.")
    return tau


def _check_shares(shares: list[float]) -> None:
    if not (all(share > 0 for share in shares) and abs(sum(shares) - 1) <= 1e-6):
        raise ValueError(f"Shares must each be above 0 and add up to 1, not {shares}.")
