"""Viewers who never tire, and whom no treatment moves."""

from dataclasses import replace

import numpy as np

from spillover.simulator.experiment import Simulation
from spillover.simulator.schedule import DAY, as_timestamps, view_times
from spillover.simulator.world import BOT_STREAM

BOT_VIEWS = 5000
BOT_MINUTES_PER_VIEW = 0.5


def with_bots(log: Simulation, bots: int, days: int, seed: int, views: int = BOT_VIEWS) -> Simulation:
    """Each bot has one session of random creators, which starts within `days`. The other rows stay as they are."""
    rng = np.random.default_rng([BOT_STREAM, seed])
    bot, step = np.divmod(np.arange(bots * views), views)
    watch_time = rng.exponential(BOT_MINUTES_PER_VIEW, len(bot))
    times = view_times(rng.integers(days * DAY, size=bots), bot, step, watch_time)
    return replace(
        log,
        viewer=np.append(log.viewer, log.viewer.max() + 1 + bot),
        session=np.append(log.session, log.session[-1] + 1 + bot),
        creator=np.append(log.creator, rng.integers(len(log.arm_index), size=len(bot))),
        step=np.append(log.step, step),
        watch_time=np.append(log.watch_time, watch_time),
        viewed_at=np.append(log.viewed_at, as_timestamps(times)),
        shown=None if log.shown is None else np.append(log.shown, np.ones(len(bot), dtype=bool)),
        on_wifi=None if log.on_wifi is None else np.append(log.on_wifi, np.zeros(len(bot), dtype=bool)),
    )
