"""The platform and its treatment, apart from any experiment."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

DRAIN_PER_TAU = 0.4
MOST_POSTING = 100
RANKERS = ("quality", "favourites", "context")

# Separate streams, so that changing the design leaves the viewers of a seed as they were.
FEED_STREAM, ARM_STREAM, CLOCK_STREAM, TRUTH_STREAM, CATALOGUE_STREAM = range(5)
POPULATION_STREAM, ENROLMENT_STREAM, BOT_STREAM, POSTING_STREAM, SUPPLY_STREAM = range(5, 10)
QUALITY_STREAM, RANKER_STREAM = range(10, 12)


@dataclass(frozen=True)
class World:
    """A treated view lasts `1 + tau` times as long. With `skewed`, a few creators get most of the views.

    With `viewers`, so many unequal people share the sessions; otherwise each session has a new one.
    With `boost`, a ranker picks each view, and scores the weaker treated creators `1 + boost` times as high.
    With `notifications`, treated creators start sessions: `1 + notifications` times as many in all, if all are treated.
    With `posting`, views follow the creators' posts, and a treated creator posts `1 + posting` times as much.
    With `ranker`, one of RANKERS reacts to the treatment, as strongly as `reaction` says. At 0 it does not react.
    """

    sessions: int
    creators: int
    tau: float
    skewed: bool = False
    viewers: int | None = None
    boost: float | None = None
    notifications: float = 0.0
    posting: float | None = None
    ranker: str | None = None
    reaction: float = 1.0

    def __post_init__(self) -> None:
        if self.sessions < 1 or self.creators < 1 or (self.viewers is not None and self.viewers < 1):
            raise ValueError("A world needs at least one session, one creator and one viewer.")
        if self.boost is not None and not 0 <= self.boost < np.inf:
            raise ValueError(f"boost must be a number from 0 up, not {self.boost}.")
        if not 0 <= self.notifications < np.inf:
            raise ValueError(f"notifications must be a number from 0 up, not {self.notifications}.")
        if self.posting is not None and not -1 <= self.posting <= MOST_POSTING:
            raise ValueError(f"posting must be a number from -1 to {MOST_POSTING}, not {self.posting}.")
        if self.boost is not None and (self.notifications or self.posting is not None):
            raise ValueError("boost cannot go with notifications or posting, since each decides whose video is shown.")
        check_tau(self.tau)
        self._check_ranker()

    def _check_ranker(self) -> None:
        if not 0 <= self.reaction < np.inf:
            raise ValueError(f"reaction must be a number from 0 up, not {self.reaction}.")
        if self.ranker is None:
            if self.reaction != 1:
                raise ValueError(f"reaction needs a ranker: {', '.join(RANKERS)}.")
        elif self.ranker not in RANKERS:
            raise ValueError(f"ranker must be one of {', '.join(RANKERS)}, not '{self.ranker}'.")
        elif self.viewers is None:
            raise ValueError("A ranker needs viewers who come back. Set viewers, say to the number of sessions a day.")
        elif self.boost is not None or self.notifications:
            raise ValueError("ranker cannot go with boost or notifications, since each decides whose video is shown.")


def check_tau(tau: float) -> float:
    if not -1 < tau < np.inf:
        raise ValueError(f"tau must be a number above -1, not {tau}.")
    return tau


def fatigue_rate(tau: Floats) -> Floats:
    """A treated view is longer, and each of its minutes also drains more."""
    return (1 + tau) * (1 + DRAIN_PER_TAU * tau)
