"""The effect that an experiment should find."""

from dataclasses import dataclass

import numpy as np

from spillover.simulator.experiment import run_platform
from spillover.simulator.feed import Feed, draw_sessions
from spillover.simulator.schedule import Schedule
from spillover.simulator.watching import watch
from spillover.simulator.world import TRUTH_STREAM, Bools, Floats, World

SESSIONS_PER_BATCH = 100_000
FEWEST_LAUNCHES, MOST_LAUNCHES = 3, 40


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


def true_effect(world: World, sessions: int = 200_000, seed: int = 0, rollout: Schedule | None = None) -> TrueEffect:
    """Show the same feeds with everyone treated and with no one treated. `world.sessions` plays no part.

    With `rollout`, each creator is treated only from the time at which they join.
    """
    if sessions < 2:
        raise ValueError("The true effect needs at least two sessions.")
    if world.ranker is not None:
        raise ValueError("What a ranker learns depends on the days that it has. Use true_effect_with_ranker.")
    rng = np.random.default_rng([TRUTH_STREAM, seed])
    batch = SESSIONS_PER_BATCH if world.boost is None else SESSIONS_PER_BATCH // 4
    batches = []
    for done in range(0, sessions, batch):
        size = min(batch, sessions - done)
        feed = draw_sessions(world, size, rng, world.tau)
        everyone = np.ones(feed.candidates.creator.shape, dtype=bool)
        if rollout:
            joined = rollout.enrolment_times(world.creators, seed + done)[feed.candidates.creator]
            everyone = joined <= rollout.session_starts(feed.viewer_of_session, size, rng)[feed.session, None]
        batches.append([_session_totals(feed, world.tau, treated) for treated in (everyone, np.zeros_like(everyone))])
    return _paired(*np.concatenate(batches, axis=1))


def true_effect_with_ranker(world: World, schedule: Schedule, sessions: int = 200_000) -> TrueEffect:
    """Run the whole platform with everyone treated from the first day, and with no one, while the ranker reacts.

    This is repeated until about `sessions` are seen. The effect is that of the experiment's days, not of the long run.
    """
    days, taus = Schedule(schedule.days, schedule.history_days), {"control": 0.0, "launch": world.tau}
    launches = int(np.clip(sessions // world.sessions, FEWEST_LAUNCHES, MOST_LAUNCHES))

    def session_mean(arm: int, seed: int) -> float:
        log = run_platform(world, days, taus, "control", np.full(world.creators, arm), seed)
        return float(log.watch_time[log.session < world.sessions].sum()) / world.sessions

    seeds = np.random.default_rng([TRUTH_STREAM]).integers(2**32, size=launches).tolist()
    return _paired(*(np.array([session_mean(arm, seed) for seed in seeds]) for arm in (1, 0)))


def _paired(treated: Floats, untreated: Floats) -> TrueEffect:
    change = treated - untreated
    return TrueEffect(
        effect=float(change.mean()),
        std_error=float(change.std(ddof=1) / np.sqrt(len(change))),
        control_mean=float(untreated.mean()),
        control_mean_std_error=float(untreated.std(ddof=1) / np.sqrt(len(change))),
    )


def _session_totals(feed: Feed, tau: float, is_treated: Bools) -> Floats:
    views = watch(feed, np.where(is_treated, tau, 0.0), is_treated)
    return np.bincount(feed.session[views.slot], views.watch_time).astype(np.float64)
