"""The sentences that explain an experiment and its scorecard."""

from typing import Any

from spillover.report.figures import counted, day, percent
from spillover.report.from_settings import as_day, as_word
from spillover.report.scorecard import Score
from spillover.warehouse import Row

Settings = dict[str, Any]

UNITS = {"viewer_day": "viewer-day", "impression": "view"}
NEARLY_ALL = 0.9995
ESTIMATORS = {
    "dq_dr": "the rest of the {span}, less a baseline",
    "dq": "the rest of the {span}, without a baseline: far noisier",
    "naive_dr": "only the treated views, less a baseline: the direct lift",
    "naive": "only the treated views, without a baseline",
    "dq_taylor": "dq with terms for several treated views in a {span}",
    "dq_taylor_dr": "dq_dr with terms for several treated views in a {span}",
    "ope": "reweights each whole {span}: unbiased, but very noisy",
    "ope_dr": "ope, less a baseline",
}


def credited_span(settings: Settings) -> str:
    """How far a view's credit reaches."""
    span: str = settings.get("spillover_trajectory") or "session"
    return UNITS.get(span, span)


def trajectory(settings: Settings) -> str:
    """What the viewers' metrics are a mean over."""
    return "view" if settings.get("spillover_objective") == "average" else credited_span(settings)


def per(score: Score, settings: Settings) -> str:
    unit: str = score.summary.get("per") or trajectory(settings)
    return UNITS.get(unit, unit)


def measure(score: Score, settings: Settings) -> str:
    metric, unit = str(score.summary["metric"]), per(score, settings)
    if metric in (settings.get("spillover_ratio_metrics") or {}):
        return metric
    objective = None if score.comparison.side == "creators" else settings.get("spillover_objective")
    if objective == "finite_horizon":
        return f"{metric} in a {unit}'s first {settings['spillover_horizon']} views"
    return f"{'discounted ' if objective == 'discounted' else ''}{metric} per {unit}"


def estimator(name: str, score: Score, settings: Settings) -> str:
    if score.comparison.side == "creators":
        return "the creators' own activity, less a baseline"
    return ESTIMATORS.get(name.rstrip("0123456789"), "").format(span=credited_span(settings))


def design(definition: Row) -> list[str]:
    """The keys that narrow what an experiment asks, or when it may stop."""
    sentences = []
    if _launches_to_enrolled(definition):
        sentences.append("A launch would go to the enrolled creators only.")
    if sessions := definition.get("only_sessions"):
        choices = [f"{segment} is {' or '.join(map(str, _listed(values)))}" for segment, values in sessions.items()]
        sentences.append(f"Only sessions count in which {' and '.join(choices)}.")
    if skipped := definition.get("skip_days"):
        days = sorted(filter(None, map(as_day, _listed(skipped))))
        sentences.append(f"Skipped days: {', '.join(day(each, with_year=False) for each in days)}.")
    if fewest := definition.get("min_days"):
        sentences.append(f"A launch needs at least {counted(float(fewest), 'day')}.")
    if stopped_on := as_day(definition.get("stopped_on")):
        sentences.append(f"It was stopped on {day(stopped_on)}, and later days do not count.")
    return sentences


def verdict(score: Score, definition: Row, settings: Settings) -> str:
    arm, what = score.summary["arm"], measure(score, settings)
    if not score.is_trusted:
        return f"Do not trust the result for {arm} on {what}."
    if not _is_clear(score):
        return f"The test cannot tell whether {arm} raises or lowers {what}."
    verb, past = ("raise", "raised") if score.summary["estimate"] > 0 else ("lower", "lowered")
    audience = " to the enrolled creators" if _launches_to_enrolled(definition) else ""
    if score.launch:
        return (
            f"As tested, {arm} {past} {what} by {score.lift.size}. "
            f"A full launch{audience} would {verb} it by about {score.launch.size}."
        )
    return f"Launching {arm}{audience} would {verb} {what} by {score.lift.size}."


def evidence(score: Score, experiment: Row, settings: Settings) -> str:
    if not score.is_trusted:
        return "The figures below share its fault, and are shown only to help find it. Health says why."
    sentences = []
    # The detectable lift is for the fixed level, and would promise too much at a look's stricter one.
    detectable = score.is_relative and not experiment["is_sequential"] and score.summary["detectable_lift"]
    if detectable and not _is_clear(score):
        sentences.append(f"This much data reliably finds a change of {percent(detectable)} or more.")
    if score.direct.estimate is not None:
        sentences.append(
            f"An ordinary A/B tool counts only the treated views, and would report {score.direct}. "
            f"Counting the rest of the {credited_span(settings)} gives {score.lift}."
        )
    return " ".join(sentences)


def caveats(experiment: Row, definition: Row, scores: list[Score], settings: Settings) -> list[str]:
    if not scores:
        return []
    first = next((score for score in scores if score.comparison.side == "viewers"), scores[0]).summary
    sentences = []
    if stopped_arms := sorted({score.summary["arm"] for score in scores if score.earlier_stop}):
        sentences.append(
            f"The decision on {', '.join(stopped_arms)} stands from an earlier look. The scorecard's figures include "
            "later days, which mean little if the arms were changed after it."
        )
    if first["sessions"] == 0 and experiment["is_sequential"]:
        sentences.append("No whole day of the experiment is in the log yet.")
    elif experiment["is_sequential"]:
        sentences.append(
            f"This look is tested at {percent(first['look_alpha'])}, so that it is safe to look every day."
        )
    if in_units := _metrics([score for score in scores if not score.is_relative]):
        sentences.append(f"Without a positive mean in control, the change is in the metric's own unit: {in_units}.")
    if unclear := _metrics([score for score in scores if _is_unclear_beside_its_interval(score)]):
        sentences.append(
            f"No clear change although the interval leaves out 0: {unclear}. The interval is for one comparison, "
            "while the verdict allows for testing several"
            + (" and for very large creators." if settings.get("spillover_exact_test") else ".")
        )
    if any(score.comparison.side == "viewers" for score in scores):
        sentences += _coverage(first["enrolled_share"], any(score.launch for score in scores), definition)
    if days := experiment["swap_every_days"]:
        sentences.append(
            f"The arms traded places every {counted(int(days), 'day').removeprefix('1 ')}, so this assumes that the "
            "treatment leaves no trace in the next period."
        )
    return sentences


def _coverage(enrolled_share: float | None, has_launch_figures: bool, definition: Row) -> list[str]:
    if has_launch_figures:
        audience = (
            "the enrolled creators, as if all had taken part from the first day"
            if _launches_to_enrolled(definition)
            else "every creator, assuming that the others respond alike, view for view"
        )
        return [
            f"Only {percent(enrolled_share)} of views were in the experiment. The figures at launch are for "
            f"{audience}. Margins apply to those."
        ]
    if enrolled_share is not None and enrolled_share < NEARLY_ALL:
        return [f"The figures cover only the {percent(enrolled_share)} of views in the experiment."]
    return []


def _launches_to_enrolled(definition: Row) -> bool:
    return as_word(definition.get("launch_to")) == "enrolled"


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _metrics(scores: list[Score]) -> str:
    return ", ".join(dict.fromkeys(score.summary["metric"] for score in scores))


def _is_clear(score: Score) -> bool:
    """Whether the latest figures show a change. For a goal the decision's word counts, if it is about those figures."""
    if score.is_goal and score.standing and not score.earlier_stop:
        return score.standing in ("better", "worse")
    return score.summary["verdict"] in ("increase", "decrease")


def _is_unclear_beside_its_interval(score: Score) -> bool:
    excludes_zero = (score.lift.lower or 0) > 0 or (score.lift.upper or 0) < 0
    return excludes_zero and score.verdict in ("inconclusive", "open") and not _is_clear(score)
