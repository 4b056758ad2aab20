"""Plays a feed under given arms, until each viewer leaves."""

from dataclasses import dataclass

import numpy as np

from spillover.simulator.feed import Feed
from spillover.simulator.ranker import rank
from spillover.simulator.world import Bools, Floats, Ints, fatigue_rate


@dataclass(frozen=True)
class Watched:
    """One entry per view, and one per ghost."""

    slot: Ints  # into the feed
    creator: Ints
    watch_time: Floats
    ghost_view: Ints  # into the views: the one that took the ghost's place
    ghost_creator: Ints


def watch(feed: Feed, tau: Floats, is_treated: Bools | None = None) -> Watched:
    """Both arguments have the shape of the feed's candidates. `is_treated` is for the ranker, if there is one."""
    creator, score = feed.candidates.creator, feed.candidates.score
    if is_treated is None or creator.shape[1] == 1:
        minutes, won_tau = score[:, 0] * feed.luck, tau[:, 0]
        seen = seen_slots(feed.step, feed.patience, minutes * fatigue_rate(won_tau))
        return Watched(seen, creator[seen, 0], (minutes * (1 + won_tau))[seen], seen[:0], seen[:0])
    ranking = rank(feed.candidates, is_treated)
    won = np.arange(len(creator)), ranking.winner
    minutes, won_tau = score[won] * feed.luck, tau[won]
    seen = seen_slots(feed.step, feed.patience, minutes * fatigue_rate(won_tau) + ranking.boredom)
    view, column = np.nonzero(ranking.is_ghost[seen])
    return Watched(seen, creator[won][seen], (minutes * (1 + won_tau))[seen], view, creator[seen[view], column])


def seen_slots(step: Ints, patience: Floats, added_fatigue: Floats) -> Ints:
    """The slots of whole sessions that come before the viewer leaves."""
    fatigue = np.cumsum(added_fatigue)
    starts = np.flatnonzero(step == 0)
    lengths = np.diff(starts, append=len(fatigue))
    fatigue -= np.repeat(np.append(0.0, fatigue[starts[1:] - 1]), lengths)
    leaves = fatigue > patience
    leaves[starts + lengths - 1] = True
    exits = np.flatnonzero(leaves)
    last_step = step[exits[np.searchsorted(exits, starts)]]
    return np.flatnonzero(step <= np.repeat(last_step, lengths))
