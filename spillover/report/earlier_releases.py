"""Fills in the columns that the tables and archives of earlier releases lack, so that no other module knows of them.

Only here is anything taken from a reason's words, a raw definition or the settings.
"""

import json
from datetime import date
from typing import Any

from spillover.report.warning_lists import LABEL

Row = dict[str, Any]

UNKNOWN_IN_SUMMARY = (
    *("launch_lift", "launch_lift_lower", "launch_lift_upper", "arm_creators", "control_creators", "per"),
    *("standing", "latest_standing", "is_cause", "finding", "root_check"),
    *("exposure_shift", "is_shift_unclear", "allowance"),
)
UNKNOWN_IN_DECISIONS = (
    *("decided_on", "last_day", "is_still_supported"),
    *("is_best", "tied_with", "beaten_by"),
)
UNKNOWN_IN_EXPERIMENTS = (
    *("status", "problem", "first_day", "last_day", "days_left", "closed_on", "read_on", "history_days"),
    *("launch_to", "only_sessions", "skip_days", "min_days", "stopped_on"),
    *("shares", "terms", "package_version", "has_details"),
)
CAUSES = {
    "launch": ("better", "safe"),
    "do not launch": ("worse", "breached"),
    "keep running": ("open", "unproven"),
    "no evidence": ("open", "unproven"),
}


def with_mean_of_all_arms(summary: Row, results: list[Row], settings: Row) -> Row:
    """For a summary without control_mean, whose lifts are shares of the mean of all arms."""
    goal = _entry(settings.get("spillover_goals"), summary["metric"])
    added = {
        "look_alpha": float(settings["spillover_alpha"]),
        "control_mean": next((row["session_mean"] for row in results), None),
        "is_mean_of_all_arms": True,
        "better": _word(goal["better"]) if goal else None,
        "margin": None if goal.get("margin") is None else float(goal["margin"]),
    }
    return added | summary


def unlisted_experiment(name: str, any_row: Row, settings: Row) -> Row:
    """For an experiment that spillover__experiments does not list, as in an A/A check without assignments."""
    design = _entry(settings.get("spillover_experiments"), name)
    return {
        "experiment": name,
        **{column: any_row.get(column) for column in ("control_arm", "sessions", "creators")},
        "start_day": _day(design.get("start")),
        "end_day": _day(design.get("end")),
        "is_sequential": _word(design.get("sequential")) == "true",
        "swap_every_days": design.get("swap_every_days"),
        "definition": json.dumps(design),
    }


def completed_decision(row: Row) -> Row:
    return dict.fromkeys(UNKNOWN_IN_DECISIONS) | row


def completed_experiment(row: Row, settings: Row) -> Row:
    """With its columns of JSON read."""
    row = dict.fromkeys(UNKNOWN_IN_EXPERIMENTS) | row
    row["has_details"] = bool(row["has_details"]) or row["closed_on"] is None
    row["read_on"] = row["read_on"] or _day(settings.get("spillover_today")) or date.today()
    row["terms"], row["shares"] = (json.loads(row[column] or "{}") for column in ("terms", "shares"))
    if row["launch_to"] is not None or (row["status"] == "invalid" and not row["closed_on"]):
        return row
    given = _definition(row)
    sessions = (given.get("only_sessions") or {}).items()
    return row | {
        "launch_to": _word(given.get("launch_to") or "everyone"),
        "only_sessions": " and ".join(f"{name} {' or '.join(_texts(values))}" for name, values in sessions),
        "skip_days": ", ".join(sorted(str(_day(day)) for day in _texts(given.get("skip_days") or []))),
        "min_days": given.get("min_days") and float(given["min_days"]),
        "stopped_on": _day(given.get("stopped_on")),
        "shares": _shares(given.get("arms") or {}),
    }


def completed_summary(rows: list[Row], experiments: list[Row], decisions: list[Row]) -> list[Row]:
    rows = [dict.fromkeys(UNKNOWN_IN_SUMMARY) | row for row in rows]
    is_sequential = {row["experiment"]: row["is_sequential"] for row in experiments}
    decided = {(row["experiment"], row["arm"]): row["decision"] for row in decisions}
    with_a_gain = {(row["experiment"], row["arm"]) for row in rows if row["standing"] == "better"}
    for row in rows:
        arm = row["experiment"], row["arm"]
        if row["root_check"] is None and (root := LABEL.match(row["reason"])):
            row["root_check"] = root[2]
        if row["is_cause"] is None and row["standing"] and (decision := decided.get(arm)):
            only_waits = decision == "keep running" and not is_sequential[row["experiment"]]
            is_spare_goal = row["standing"] == "open" and arm in with_a_gain
            row["is_cause"] = row["standing"] in CAUSES.get(decision, ()) and not only_waits and not is_spare_goal
    return rows


def _definition(experiment: Row) -> Row:
    given = json.loads(experiment["definition"] or "{}")
    return given if isinstance(given, dict) else {}


def _shares(given: Row) -> dict[str, float | None]:
    """They may be written as fractions, percentages or weights. If one is SQL, they differ between creators."""
    try:
        weights = {str(arm).strip(): float(str(share).strip().removesuffix("%")) for arm, share in given.items()}
    except ValueError:
        return {str(arm).strip(): None for arm in given}
    return {arm: weight / sum(weights.values()) for arm, weight in weights.items() if weight}


def _entry(setting: Row | None, name: str) -> Row:
    return next((value for key, value in (setting or {}).items() if _word(key) == name.lower()), None) or {}


def _texts(value: Any) -> list[str]:
    return [str(each) for each in (value if isinstance(value, list) else [value])]


def _word(value: Any) -> str:
    """The package matches names and choices whatever their case and outer spaces."""
    return str(value).strip().lower()


def _day(value: Any) -> date | None:
    return date.fromisoformat(str(value).strip()[:10]) if value else None
