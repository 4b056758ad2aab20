"""The launch decision, as a rule on the summaries of an experiment's looks."""

from collections.abc import Mapping
from datetime import date

from python_checks.reference.arrays import Row
from python_checks.reference.inference import holm
from python_checks.reference.summary import Look

STOPS = ("do not launch", "launch")
DECIDED = (
    *("estimate", "control_mean", "lift", "lift_lower", "lift_upper"),
    *("launch_lift", "launch_lift_lower", "launch_lift_upper", "allowance"),
)
# The standings that are behind the decision in each situation.
CAUSES = {
    "launch": ("better", "safe"),
    "too few days": ("better", "safe"),
    "do not launch": ("worse", "breached"),
    "open guardrail": ("better", "unproven"),
    "undecided": ("open", "unproven"),
    "do not trust": ("untrusted",),
}


def standing_decision(by_day: Mapping[int, str], is_over: bool) -> Row:
    """From one arm's situation at each look, in order. A stop stands, and `do not launch` outranks `launch`."""
    last_day, latest = list(by_day.items())[-1]
    stops = [(day, situation) for stop in STOPS for day, situation in by_day.items() if situation == stop]
    day, situation = stops[0] if stops and latest != "do not trust" else (last_day, latest)
    decision = _decision(situation, is_over)
    return {
        "decision": decision,
        "decided_on": None if decision in ("keep running", "do not trust") else date.fromordinal(day),
        "situation": situation,
        "is_still_supported": situation == latest if day < last_day else None,
    }


def decided_figures(row: Row, looks: Mapping[int, Look], decision: Row) -> Row:
    """The figures and the standing of a row of the summary, as they were at the look that decided."""
    key, decided_on, latest = (row["metric"], row["arm"]), decision.get("decided_on"), looks[max(looks)]
    look = looks[decided_on.toordinal()] if decided_on else latest
    [then] = [each for each in look.summary if (each["metric"], each["arm"]) == key]
    standing = standings(look).get(key)
    return {f"decided_{column}": then[column] if decided_on else None for column in DECIDED} | {
        "standing": standing,
        "latest_standing": standings(latest).get(key),
        "is_cause": standing and standing in CAUSES.get(decision["situation"], ()),
    }


def standings(look: Look) -> dict[tuple[str, str], str]:
    """What one look makes of each goal and guardrail, by metric and arm."""
    named = [row for row in look.summary if row["better"] is not None]
    goals = [row for row in named if row["margin"] is None]
    found = [
        (row, _goal_standing(row, p_value, look))
        for row, p_value in zip(goals, holm([row["p_value"] for row in goals]), strict=True)
    ]
    found += [(row, _guardrail_standing(row, look)) for row in named if row["margin"] is not None]
    return {
        (row["metric"], row["arm"]): "untrusted" if row["verdict"] == "do not trust" else standing
        for row, standing in found
    }


def situations(look: Look, *, may_stop: bool, may_launch: bool = True) -> dict[str, str]:
    """Where each arm stands at one look."""
    by_key, found = standings(look), {}
    for arm in dict.fromkeys(arm for _, arm in by_key):
        own = {standing for (_, other), standing in by_key.items() if other == arm}
        rules = {
            "do not trust": "untrusted" in own,
            "waiting": not may_stop,
            "do not launch": bool(own & {"worse", "breached"}),
            "undecided": "open" in own and "better" not in own,
            "open guardrail": "unproven" in own,
            "too few days": not may_launch,
        }
        found[arm] = next((situation for situation, holds in rules.items() if holds), "launch")
    return found


def decide(look: Look, *, is_over: bool, sequential: bool = False, may_launch: bool = True) -> dict[str, str]:
    """Each arm's decision at one look."""
    found = situations(look, may_stop=is_over or sequential, may_launch=may_launch)
    return {arm: _decision(situation, is_over) for arm, situation in found.items()}


def _decision(situation: str, is_over: bool) -> str:
    return situation if situation in (*STOPS, "do not trust") else "no evidence" if is_over else "keep running"


def _goal_standing(row: Row, p_value: float | None, look: Look) -> str:
    key = row["metric"], row["arm"]
    if p_value is None or p_value > row["look_alpha"]:
        return "open"
    if key in look.on_few_creators:
        return "untrusted"
    return "open" if key in look.showing_no_change else "better" if _is_gain(row) else "worse"


def _is_gain(row: Row) -> bool:
    return bool((row["estimate"] > 0) == (row["better"] == "higher"))


def _guardrail_standing(row: Row, look: Look) -> str:
    if (row["metric"], row["arm"]) in look.dwarfing_control and not _is_gain(row):
        return "breached"
    bounds = row["launch_lift_lower"], row["launch_lift_upper"]
    if None in bounds:
        return "unproven"
    # Where the mean is negative, a positive lift is a fall.
    harms = [-bound if (row["control_mean"] > 0) == (row["better"] == "higher") else bound for bound in bounds]
    if min(harms) > row["margin"]:
        return "breached"
    return "safe" if max(harms) <= row["margin"] else "unproven"
