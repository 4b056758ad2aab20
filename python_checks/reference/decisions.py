"""The launch decision, as a rule on the summaries of an experiment's looks."""

from collections.abc import Mapping
from datetime import date

from python_checks.reference.arrays import Row
from python_checks.reference.inference import holm
from python_checks.reference.summary import Look

STOPS = ("do not launch", "launch")
DECIDED = (
    *("estimate", "control_mean", "lift", "lift_lower", "lift_upper"),
    *("launch_lift", "launch_lift_lower", "launch_lift_upper"),
)


def standing_decision(by_day: Mapping[int, str]) -> Row:
    """From one arm's decision at each look, in order. A stop stands, and `do not launch` outranks `launch`."""
    last_day, latest = list(by_day.items())[-1]
    stops = [(day, decision) for stop in STOPS for day, decision in by_day.items() if decision == stop]
    day, decision = stops[0] if stops and latest != "do not trust" else (last_day, latest)
    is_decided = decision not in ("keep running", "do not trust")
    return {"decision": decision, "decided_on": date.fromordinal(day) if is_decided else None}


def decided_figures(row: Row, looks: Mapping[int, Look], decided_on: date | None) -> Row:
    """The figures and the standing of a row of the summary, as they were at the look that decided."""
    key, look = (row["metric"], row["arm"]), looks[decided_on.toordinal() if decided_on else max(looks)]
    [then] = [each for each in look.summary if (each["metric"], each["arm"]) == key]
    figures = {f"decided_{column}": then[column] if decided_on else None for column in DECIDED}
    return figures | {"standing": standings(look).get(key)}


def standings(look: Look) -> dict[tuple[str, str], str]:
    """What one look makes of each goal and guardrail, by metric and arm."""
    named = [row for row in look.summary if row["better"] is not None]
    goals = [row for row in named if row["margin"] is None]
    found = [
        (row, _goal_standing(row, p_value, look))
        for row, p_value in zip(goals, holm([row["p_value"] for row in goals]), strict=True)
    ]
    found += [(row, _guardrail_standing(row)) for row in named if row["margin"] is not None]
    return {
        (row["metric"], row["arm"]): "untrusted" if row["verdict"] == "do not trust" else standing
        for row, standing in found
    }


def decide(look: Look, *, is_over: bool, sequential: bool = False, may_launch: bool = True) -> dict[str, str]:
    """Each arm's decision at one look."""
    by_key, decisions = standings(look), {}
    may_stop = is_over or sequential
    for arm in dict.fromkeys(arm for _, arm in by_key):
        found = {standing for (_, own), standing in by_key.items() if own == arm}
        if "untrusted" in found:
            decisions[arm] = "do not trust"
        elif may_stop and found & {"worse", "breached"}:
            decisions[arm] = "do not launch"
        elif may_stop and may_launch and "unproven" not in found and ("better" in found or "open" not in found):
            decisions[arm] = "launch"
        else:
            decisions[arm] = "no evidence" if is_over else "keep running"
    return decisions


def _goal_standing(row: Row, p_value: float | None, look: Look) -> str:
    key = row["metric"], row["arm"]
    if p_value is None or p_value > row["look_alpha"] or key in look.showing_no_change:
        return "open"
    if key in look.on_few_creators:
        return "untrusted"
    return "better" if (row["estimate"] > 0) == (row["better"] == "higher") else "worse"


def _guardrail_standing(row: Row) -> str:
    bounds = row["launch_lift_lower"], row["launch_lift_upper"]
    if None in bounds:
        return "unproven"
    # Where the mean is negative, a positive lift is a fall.
    harms = [-bound if (row["control_mean"] > 0) == (row["better"] == "higher") else bound for bound in bounds]
    if min(harms) > row["margin"]:
        return "breached"
    return "safe" if max(harms) <= row["margin"] else "unproven"
