"""Three rankers that react to a treatment. Each picks the creators of a day's slots, and learns at night."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from spillover.simulator.world import Bools, Floats, Ints, World

# What `reaction = 1` means for each. With tau = 0.2, each then gives the treated 7 to 10% more exposures.
QUALITY_EXPONENT = 1.65
WEIGHT_OF_A_LONG_VIEW = 0.1
BOOST_ON_WIFI = 0.35

SHARE_REMEMBERED_OVERNIGHT = 0.8
PRIOR_VIEWS = 10
LONG_VIEW_MINUTES, DAYS_AS_FAVOURITE = 1.5, 7


@dataclass(frozen=True)
class Requests:
    """The slots that a ranker fills on one day."""

    viewer: Ints
    on_wifi: Bools
    supply: Floats  # per creator: the chance of being picked by a ranker that does not react, up to a factor
    is_treated: Bools  # per creator


def draw_creators(weights: Floats, slots: int, rng: np.random.Generator) -> Ints:
    return rng.permutation(np.repeat(np.arange(len(weights)), rng.multinomial(slots, weights / weights.sum())))


class QualityRanker:
    """Shows a creator more often, the longer their recent views were."""

    def __init__(self, world: World) -> None:
        self.exponent = QUALITY_EXPONENT * world.reaction
        self.views, self.minutes = np.zeros((2, world.creators))

    def pick(self, requests: Requests, rng: np.random.Generator) -> Ints:
        usual = self.minutes.sum() / self.views.sum() if self.views.any() else 1.0
        quality = (self.minutes + PRIOR_VIEWS * usual) / (self.views + PRIOR_VIEWS)
        return draw_creators(requests.supply * (quality / quality.max()) ** self.exponent, len(requests.viewer), rng)

    def learn(self, viewer: Ints, creator: Ints, minutes: Floats) -> None:
        creators = len(self.views)
        self.views = SHARE_REMEMBERED_OVERNIGHT * self.views + np.bincount(creator, minlength=creators)
        self.minutes = SHARE_REMEMBERED_OVERNIGHT * self.minutes + np.bincount(creator, minutes, creators)


class FavouritesRanker:
    """Brings back the creators of a viewer's recent long views. The more there were, the more slots they fill."""

    def __init__(self, world: World) -> None:
        self.weight = WEIGHT_OF_A_LONG_VIEW * world.reaction
        self.long_views = deque([np.empty((2, 0), dtype=np.int64)], maxlen=DAYS_AS_FAVOURITE)

    def pick(self, requests: Requests, rng: np.random.Generator) -> Ints:
        viewer, favourite = np.concatenate(self.long_views, axis=1)
        favourite = favourite[np.argsort(viewer, kind="stable")]
        by_viewer = np.bincount(viewer, minlength=requests.viewer.max(initial=0) + 1)
        first, count = (np.cumsum(by_viewer) - by_viewer)[requests.viewer], by_viewer[requests.viewer]
        creator = draw_creators(requests.supply, len(count), rng)
        odds = self.weight * count
        back = rng.random(len(count)) < odds / (1 + odds)
        creator[back] = favourite[first[back] + rng.integers(count[back])]
        return creator

    def learn(self, viewer: Ints, creator: Ints, minutes: Floats) -> None:
        self.long_views.append(np.array([viewer, creator])[:, minutes >= LONG_VIEW_MINUTES])


class ContextRanker:
    """Favours treated creators in sessions on Wi-Fi, which are the long ones. It learns nothing."""

    def __init__(self, world: World) -> None:
        self.boost = BOOST_ON_WIFI * world.reaction

    def pick(self, requests: Requests, rng: np.random.Generator) -> Ints:
        creator = draw_creators(requests.supply, len(requests.viewer), rng)
        favoured = requests.supply * (1 + self.boost * requests.is_treated)
        creator[requests.on_wifi] = draw_creators(favoured, int(requests.on_wifi.sum()), rng)
        return creator

    def learn(self, viewer: Ints, creator: Ints, minutes: Floats) -> None:
        pass


def start_ranker(world: World) -> QualityRanker | FavouritesRanker | ContextRanker:
    if world.ranker == "quality":
        return QualityRanker(world)
    return FavouritesRanker(world) if world.ranker == "favourites" else ContextRanker(world)
