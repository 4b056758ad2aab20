"""The sentences that explain an experiment and its scorecard."""

from datetime import date
from typing import Any

from spillover.report.figures import counted, day, percent
from spillover.report.scorecard import Score
from spillover.warehouse import Row

Settings = dict[str, Any]

UNITS = {"viewer_day": "viewer-day", "impression": "view"}
NEARLY_ALL = 0.9995
MOST_DAYS = 14
GUARDRAILS = {
    "safe": "Within its margin: a {harm} of more than {margin} in {what} is ruled out for {arm}.",
    "unproven": "A {harm} of more than {margin} in {what}, its margin, is not ruled out for {arm}.",
    "breached": "Beyond its margin: {arm} makes {what} {harm} by more than {margin}.",
}
CREATOR_LIMIT = (
    "A creator metric is an ordinary comparison of arms. If treated creators gained by taking views from the others, "
    "a launch would give less."
)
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
    unit: str = score.summary["per"] or trajectory(settings)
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


def design(experiment: Row) -> list[str]:
    """What narrows the experiment's question, or when it may stop."""
    sentences = []
    if (reference := _reference(experiment)) is not None:
        sentences.append(f"{reference} is the reference: every lift is against it.")
    if experiment["launch_to"] == "enrolled":
        sentences.append("A launch would go to the enrolled creators only.")
    if sessions := experiment["only_sessions"]:
        sentences.append(f"Only sessions with {sessions} count.")
    if skipped := experiment["skip_days"]:
        days = [day(date.fromisoformat(each), with_year=False) for each in skipped.split(", ")]
        more = f" and {len(days) - MOST_DAYS} more" if len(days) > MOST_DAYS else ""
        sentences.append(f"Skipped days: {', '.join(days[:MOST_DAYS])}{more}.")
    if fewest := experiment["min_days"]:
        sentences.append(f"A launch needs at least {counted(fewest, 'day')}.")
    if stopped_on := experiment["stopped_on"]:
        sentences.append(f"It was stopped on {day(stopped_on)}, and later days do not count.")
    return sentences


def _reference(experiment: Row) -> str | None:
    """The arm that the others are compared with, unless its name says so."""
    arm: str | None = experiment["control_arm"]
    return None if arm is None or arm.lower() == "control" else arm


def verdict(score: Score, experiment: Row, settings: Settings) -> str:
    arm, what = score.summary["arm"], measure(score, settings)
    if not score.is_trusted:
        return f"Do not trust the result for {arm} on {what}."
    if not score.has_figure:
        return f"There is no data on {what} yet."
    if score.is_too_early:
        return f"It is too early to tell what {arm} does to {what}. This test can be judged only at its end."
    if score.limit is not None and score.verdict in GUARDRAILS:
        harm = "fall" if score.summary["better"] == "higher" else "rise"
        return GUARDRAILS[score.verdict].format(arm=arm, what=what, harm=harm, margin=score.margin)
    if not _is_clear(score):
        return f"The test cannot tell whether {arm} raises or lowers {what}."
    verb, past = ("raise", "raised") if score.summary["estimate"] > 0 else ("lower", "lowered")
    if score.comparison.side == "creators":
        return f"In this test, {arm} {past} {what} by {score.lift.size}, against {experiment['control_arm']}."
    audience = " to the enrolled creators" if experiment["launch_to"] == "enrolled" else ""
    instead = f" in place of {reference}" if (reference := _reference(experiment)) else ""
    if score.launch:
        return (
            f"As tested, {arm}{instead} {past} {what} by {score.lift.size}. "
            f"A full launch{audience} would {verb} it by about {score.launch.size}."
        )
    return f"Launching {arm}{instead}{audience} would {verb} {what} by {score.lift.size}."


def distrust(scores: list[Score]) -> str:
    """In a few words, why results cannot be trusted."""
    rows = [score.summary for score in scores if not score.is_trusted]
    if rows and all(row["sessions"] == 0 for row in rows):
        return "no data"
    return next((row["root_check"].replace("_", " ") for row in rows if row["root_check"]), "")


def evidence(score: Score, experiment: Row, settings: Settings) -> str:
    if not score.is_trusted:
        return "The figures below share its fault, and are shown only to help find it. Health says why."
    if not score.has_figure:
        return ""
    sentences = [CREATOR_LIMIT] if score.comparison.side == "creators" else []
    # The detectable lift is for the fixed level, and would promise too much at a look's stricter one.
    detectable = score.is_relative and not experiment["is_sequential"] and score.summary["detectable_lift"]
    if detectable and not _is_clear(score) and not score.is_too_early:
        sentences.append(f"This much data reliably finds a change of {percent(detectable)} or more.")
    if score.direct.estimate is not None:
        sentences.append(
            f"An ordinary A/B tool counts only the treated views, and would report {score.direct}. "
            f"Counting the rest of the {credited_span(settings)} gives {score.lift}."
        )
    return " ".join(sentences)


def caveats(experiment: Row, scores: list[Score], settings: Settings) -> list[str]:
    if not scores:
        return []
    first = next((score for score in scores if score.comparison.side == "viewers"), scores[0]).summary
    sentences = []
    if stopped_arms := sorted({score.summary["arm"] for score in scores if score.earlier_stop}):
        sentences.append(
            f"The decision on {', '.join(stopped_arms)} stands from an earlier look. The scorecard's figures include "
            "later days, which mean little if the arms were changed after it."
        )
    if not any(score.has_figure for score in scores):
        return sentences
    if experiment["is_sequential"]:
        sentences.append(
            f"This look is tested at {percent(first['look_alpha'])}, so that it is safe to look every day."
        )
    if in_units := metrics([score for score in scores if not score.is_relative]):
        sentences.append(f"Without a positive mean in control, the change is in the metric's own unit: {in_units}.")
    if unclear := metrics([score for score in scores if _is_unclear_beside_its_interval(score)]):
        sentences.append(
            f"No clear change although the interval leaves out 0: {unclear}. The interval is for one comparison, "
            "while the verdict allows for testing several"
            + (" and for very large creators." if settings.get("spillover_exact_test") else ".")
        )
    if any(score.comparison.side == "viewers" for score in scores):
        sentences += _coverage(first["enrolled_share"], any(score.launch for score in scores), experiment)
    if days := experiment["swap_every_days"]:
        sentences.append(
            f"The arms traded places every {counted(int(days), 'day').removeprefix('1 ')}, so this assumes that the "
            "treatment leaves no trace in the next period."
        )
    return sentences


def _coverage(enrolled_share: float | None, has_launch_figures: bool, experiment: Row) -> list[str]:
    if has_launch_figures:
        audience = (
            "the enrolled creators, as if all had taken part from the first day"
            if experiment["launch_to"] == "enrolled"
            else "every creator, assuming that the others respond alike, view for view"
        )
        return [
            f"Only {percent(enrolled_share)} of views were in the experiment. The figures at launch are for "
            f"{audience}. Margins apply to those."
        ]
    if enrolled_share is not None and enrolled_share < NEARLY_ALL:
        return [f"The figures cover only the {percent(enrolled_share)} of views in the experiment."]
    return []


def metrics(scores: list[Score]) -> str:
    return ", ".join(dict.fromkeys(score.summary["metric"] for score in scores))


def _is_clear(score: Score) -> bool:
    """Whether the latest figures show a change. For a goal the decision's word counts, if it is about those figures."""
    if score.is_goal and score.latest_standing:
        return score.latest_standing in ("better", "worse")
    return score.summary["verdict"] in ("increase", "decrease")


def _is_unclear_beside_its_interval(score: Score) -> bool:
    excludes_zero = (score.lift.lower or 0) > 0 or (score.lift.upper or 0) < 0
    return excludes_zero and score.verdict in ("inconclusive", "open") and not _is_clear(score)
