"""The command turns on the exact test and results by day, with enough draws for a result to be significant."""

import math

from spillover.files.reading import Note
from spillover.settings.config import Vars
from spillover.settings.model import Experiment, Settings

USUAL_DRAWS, MOST_DRAWS = 999, 1_000_000
# An exact p-value is at least 1 / (draws + 1). The Holm threshold should be several such steps above zero.
STEPS_TO_THRESHOLD = 5


def redraw_defaults(settings: Settings) -> tuple[Vars, list[Note]]:
    """Values for those of the three vars that the user has not set, and a warning if their own draws are too few."""
    if not settings.experiments or settings.creator_experiments != settings.experiments:
        return {}, []
    threshold = settings.alpha
    if has_exact_test := settings.exact_test is not False:
        threshold = min(_strictest_threshold(settings, experiment) for experiment in settings.experiments)
    enough = min(MOST_DRAWS, max(USUAL_DRAWS, math.ceil(STEPS_TO_THRESHOLD / threshold - 1e-6) - 1))
    notes = []
    if has_exact_test and settings.redraws is not None and (settings.redraws + 1) * threshold < 1 - 1e-9:
        when = " at an early look" if any(experiment.is_sequential for experiment in settings.experiments) else ""
        text = f"{settings.redraws} draws are too few for any comparison to be significant{when}."
        notes.append(Note(f"{text} Pass --redraws {enough}.", is_warning=True))
    defaults = {"spillover_exact_test": True, "spillover_by_day": settings.has_days, "spillover_redraws": enough}
    return {var: value for var, value in defaults.items() if settings.written.get(var) is None}, notes


def _strictest_threshold(settings: Settings, experiment: Experiment) -> float:
    """A stop stands, so every run of a sequential experiment repeats its early looks, at their level."""
    level = settings.alpha
    if experiment.is_sequential and experiment.start and experiment.end and experiment.start < experiment.end:
        level /= 5 * (experiment.end - experiment.start).days
    return level / max(1, settings.comparisons(experiment))
