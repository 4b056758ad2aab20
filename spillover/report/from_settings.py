"""What the tables lack is taken from the settings: columns that a release did not have, and an experiment's row."""

import json
from datetime import date
from typing import Any

Row = dict[str, Any]

UNKNOWN_IN_SUMMARY = ("launch_lift", "launch_lift_lower", "launch_lift_upper", "arm_creators", "control_creators")
UNKNOWN_IN_EXPERIMENTS = ("status", "problem", "last_day", "days_left", "closed_on")


def summary_row(summary: Row, results: list[Row], settings: Row) -> Row:
    """For a summary without control_mean, whose lifts are shares of the mean of all arms."""
    goal = _entry(settings.get("spillover_goals"), summary["metric"])
    added = {
        "look_alpha": float(settings["spillover_alpha"]),
        "control_mean": next((row["session_mean"] for row in results), None),
        "is_mean_of_all_arms": True,
        "better": as_word(goal["better"]) if goal else None,
        "margin": None if goal.get("margin") is None else float(goal["margin"]),
    }
    return dict.fromkeys(UNKNOWN_IN_SUMMARY) | added | summary


def experiment_row(name: str, any_row: Row, settings: Row) -> Row:
    """For an experiment that spillover__experiments does not list, as in an A/A check without assignments."""
    design = _entry(settings.get("spillover_experiments"), name)
    return dict.fromkeys(UNKNOWN_IN_EXPERIMENTS) | {
        "experiment": name,
        **{column: any_row.get(column) for column in ("control_arm", "sessions", "creators")},
        "start_day": as_day(design.get("start")),
        "end_day": as_day(design.get("end")),
        "is_sequential": as_word(design.get("sequential")) == "true",
        "swap_every_days": design.get("swap_every_days"),
        "definition": json.dumps(design),
    }


def _entry(setting: Row | None, name: str) -> Row:
    return next((value for key, value in (setting or {}).items() if as_word(key) == name.lower()), {})


def as_word(value: Any) -> str:
    """The package matches names and choices whatever their case and outer spaces."""
    return str(value).strip().lower()


def as_day(value: Any) -> date | None:
    return date.fromisoformat(str(value).strip()[:10]) if value else None
