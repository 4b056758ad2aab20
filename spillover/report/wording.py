"""The sentences that explain a scorecard."""

from typing import Any

from spillover.report.figures import counted, percent
from spillover.report.scorecard import Score
from spillover.report.tables import Row

Settings = dict[str, Any]

TRAJECTORIES = {"viewer_day": "viewer-day", "viewer": "viewer"}
NEARLY_ALL = 0.9995


def trajectory(settings: Settings) -> str:
    if settings.get("spillover_objective") == "average":
        return "view"
    return TRAJECTORIES.get(settings.get("spillover_trajectory", ""), "session")


def credited_span(settings: Settings) -> str:
    return "session" if trajectory(settings) == "view" else trajectory(settings)


def measure(metric: str, settings: Settings) -> str:
    if metric in (settings.get("spillover_ratio_metrics") or {}):
        return metric
    objective = settings.get("spillover_objective")
    if objective == "finite_horizon":
        return f"{metric} in a {trajectory(settings)}'s first {settings['spillover_horizon']} views"
    return f"{'discounted ' if objective == 'discounted' else ''}{metric} per {trajectory(settings)}"


def verdict(score: Score, settings: Settings) -> str:
    arm, outcome, what = score.summary["arm"], score.summary["verdict"], measure(score.summary["metric"], settings)
    if not score.is_trusted:
        return f"Do not trust the result for {arm} on {what}."
    if outcome == "inconclusive":
        return f"The test cannot tell whether {arm} raises or lowers {what}."
    verb, past = ("raise", "raised") if outcome == "increase" else ("lower", "lowered")
    if score.launch:
        return (
            f"As tested, {arm} {past} {what} by {score.lift.size}. "
            f"A full launch would {verb} it by about {score.launch.size}."
        )
    return f"Launching {arm} would {verb} {what} by {score.lift.size}."


def evidence(score: Score, experiment: Row, settings: Settings) -> str:
    summary, sentences = score.summary, []
    if not score.is_trusted:
        return "Health says why."
    # The detectable lift is for the fixed level, and would promise too much at a look's stricter one.
    detectable = score.is_relative and not experiment["is_sequential"] and summary["detectable_lift"]
    if detectable and score.verdict == "inconclusive":
        sentences.append(f"This much data reliably finds a change of {percent(detectable)} or more.")
    if score.naive.estimate is not None and score.lift.estimate is not None:
        sentences.append(
            f"An ordinary A/B tool would report {score.naive}. "
            f"Counting the rest of the {credited_span(settings)} gives {score.lift}."
        )
    if score.is_relative and None not in (summary["interference"], summary["interference_std_error"]):
        gap, error = (percent(abs(summary[name]))[:-1] for name in ("interference", "interference_std_error"))
        sentences.append(f"The gap, the interference, is {gap} percentage points, with a standard error of {error}.")
    return " ".join(sentences)


def caveats(experiment: Row, scores: list[Score], stopped_arms: list[str], settings: Settings) -> list[str]:
    if not scores:
        return []
    first, sentences = scores[0].summary, [experiment["problem"]] if experiment["problem"] else []
    if stopped_arms:
        sentences.append(
            f"The decision on {', '.join(stopped_arms)} stands from an earlier look. The scorecard includes later "
            "days, which mean little if the arms were changed after it."
        )
    if first["sessions"] == 0 and experiment["is_sequential"]:
        sentences.append("No whole day of the experiment is in the log yet.")
    elif experiment["is_sequential"]:
        sentences.append(
            f"This look is tested at {percent(first['look_alpha'])}, so that it is safe to look every day."
        )
    if in_units := _metrics([score for score in scores if not score.is_relative]):
        sentences.append(f"Without a positive mean in control, the change is in the metric's own unit: {in_units}.")
    if unclear := _metrics([score for score in scores if score.verdict == "inconclusive" and _excludes_zero(score)]):
        sentences.append(
            f"Inconclusive although the interval leaves out 0: {unclear}. A verdict allows for all the comparisons"
            + (" and for very large creators" if settings.get("spillover_exact_test") else "")
            + (", and a decision for its goals alone." if first["better"] else ".")
        )
    if any(score.launch for score in scores):
        sentences.append(
            f"Only {percent(first['enrolled_share'])} of views were in the experiment. The figures at launch are for "
            "every creator, assuming that the others respond alike, view for view. Margins apply to those."
        )
    elif first["enrolled_share"] is not None and first["enrolled_share"] < NEARLY_ALL:
        sentences.append(f"The figures cover only the {percent(first['enrolled_share'])} of views in the experiment.")
    if days := experiment["swap_every_days"]:
        sentences.append(
            f"The arms traded places every {counted(int(days), 'day').removeprefix('1 ')}, so this assumes that the "
            "treatment leaves no trace in the next period."
        )
    return sentences


def _metrics(scores: list[Score]) -> str:
    return ", ".join(dict.fromkeys(score.summary["metric"] for score in scores))


def _excludes_zero(score: Score) -> bool:
    return (score.lift.lower or 0) > 0 or (score.lift.upper or 0) < 0
