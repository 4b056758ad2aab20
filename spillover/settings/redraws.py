"""The command turns on the exact test and results by day, with as many draws as fit in a short wait."""

import math
from dataclasses import asdict, dataclass, replace

from spillover.database import one_row, quote_text
from spillover.files.reading import Reading
from spillover.inputs.load import ASSIGNMENTS, LOG
from spillover.inputs.schedule import day_of, share_of_alpha
from spillover.settings.config import Vars, mapping

DRAWS = (999, 499, 199)
# In draws x creators x comparisons x days. This much takes two cores about ten seconds.
WORK_LIMIT = 400_000_000
# An exact p-value is at least 1 / (draws + 1). The Holm threshold should be several such steps above zero.
STEPS_TO_THRESHOLD = 5
MOST_DRAWS = 1_000_000


@dataclass(frozen=True)
class Size:
    creators: int
    days: int
    comparisons: list[int]  # metrics x arms, for each experiment
    share_of_alpha: float = 1  # that the strictest look may use


@dataclass(frozen=True)
class Choice:
    exact_test: bool
    by_day: bool
    redraws: int

    def work(self, size: Size) -> int:
        slices = bool(self.exact_test) + bool(self.by_day) * size.days
        return self.redraws * size.creators * sum(size.comparisons) * slices


def draws_to_reach(level: float, comparisons: int, steps: int = STEPS_TO_THRESHOLD) -> int:
    """With a single step, one draw more keeps rounding from deciding whether the threshold is met."""
    return min(MOST_DRAWS, math.ceil(steps * comparisons / level - 1e-6) - (steps > 1))


def redraw_defaults(reading: Reading, settings: Vars) -> Vars:
    """Values for the three settings. What the user set is never changed."""
    experiments = list(mapping(settings, "spillover_experiments").values())
    by_creator = all(keys.get("unit") != "impression" for keys in experiments)
    if not (experiments and by_creator and "spillover_assignments" in settings):
        return {}
    return choose_redraws(reading, settings, _size(reading, settings, experiments))


def _size(reading: Reading, settings: Vars, experiments: list[Vars]) -> Size:
    def bound(key: str, default: str) -> list[str]:
        return [f"try_cast({quote_text(str(keys.get(key) or default))} as date)" for keys in experiments]

    everyone = any(keys.get("default_arm") is not None for keys in experiments)
    creators, days = one_row(
        reading.connection,
        f"""
        select count(distinct creator_id), count(distinct viewed_at::date) from {LOG}
        where viewed_at::date >= least({", ".join(bound("start", "-infinity"))})
            and viewed_at::date <= greatest({", ".join(bound("end", "infinity"))})
            and ({everyone} or creator_id in (select creator_id from {ASSIGNMENTS}))
        """,
    )
    metrics = len(mapping(settings, "spillover_metrics")) + len(mapping(settings, "spillover_ratio_metrics"))
    arms = [len(keys["arms"]) - 1 + len(mapping(keys, "targets")) for keys in experiments]
    share = min(share_of_alpha(keys, day_of(settings.get("spillover_today"))) for keys in experiments)
    return Size(creators, days, [metrics * count for count in arms], share)


def choose_redraws(reading: Reading, settings: Vars, size: Size) -> Vars:
    alpha = settings.get("spillover_alpha")
    alpha = alpha if isinstance(alpha, float) and 0 < alpha < 1 else 0.05
    choices = _choices(settings, size, alpha)
    full, draws = choices[0], settings.get("spillover_redraws")
    if draws is None:
        chosen = next((choice for choice in choices if choice.work(size) <= WORK_LIMIT), choices[-1])
        _note_savings(reading, chosen, full, size)
    else:
        chosen = replace(full, redraws=draws)
        level = alpha * size.share_of_alpha
        if chosen.exact_test and isinstance(draws, int) and (draws + 1) * level < max(size.comparisons):
            reading.note(
                f"{draws} draws are too few for any of {max(size.comparisons)} comparisons to be significant"
                f"{' at this look' if level < alpha else ''}. Pass --redraws {full.redraws}.",
                is_warning=True,
            )
    return {f"spillover_{name}": value for name, value in asdict(chosen).items()}


def _choices(settings: Vars, size: Size, alpha: float) -> list[Choice]:
    """From the best to the cheapest: fewer draws, then no days, then no exact test."""
    given = {name: settings.get(f"spillover_{name}") for name in ("exact_test", "by_day")}
    has_days = settings.get("spillover_trajectory") != "viewer"
    choices = []
    for defaults in ((True, has_days), (True, False), (False, False)):
        exact_test, by_day = (
            default if value is None else value for value, default in zip(given.values(), defaults, strict=True)
        )
        comparisons = max(size.comparisons) if exact_test else 1
        level = alpha * size.share_of_alpha if exact_test else alpha
        # An early look's level is so strict that a coarse p-value is accepted before the test is given up.
        for draws, steps in zip(DRAWS, (STEPS_TO_THRESHOLD, 2, 1), strict=True):
            fewest = max(draws_to_reach(alpha, comparisons), draws_to_reach(level, comparisons, steps))
            choices.append(Choice(exact_test, by_day, max(draws, fewest)))
    return choices


def _note_savings(reading: Reading, chosen: Choice, full: Choice, size: Size) -> None:
    savings = {
        "results by day are off": chosen.by_day != full.by_day,
        "the exact test is off": chosen.exact_test != full.exact_test,
        f"there are {chosen.redraws} draws": (chosen.exact_test or chosen.by_day) and chosen.redraws < full.redraws,
    }
    if saved := [text for text, is_saved in savings.items() if is_saved]:
        reading.note(
            f"To save time on {size.creators:,} creators and {size.days} days, {' and '.join(saved)}. "
            f"For the full analysis, pass --redraws {full.redraws}."
        )
