"""A video feed in which a treatment lengthens views but drains the viewer, after section 7 of arXiv:2305.02542."""

from spillover.simulator.bots import with_bots
from spillover.simulator.experiment import Simulation, assign, simulate
from spillover.simulator.feed import Feed, draw_feed
from spillover.simulator.posting import Activity
from spillover.simulator.schedule import Schedule
from spillover.simulator.truth import TrueEffect, true_effect, true_effect_with_ranker
from spillover.simulator.watching import watch
from spillover.simulator.world import World

__all__ = [
    "Activity",
    "Feed",
    "Schedule",
    "Simulation",
    "TrueEffect",
    "World",
    "assign",
    "draw_feed",
    "simulate",
    "true_effect",
    "true_effect_with_ranker",
    "watch",
    "with_bots",
]
