"""Tables built before spillover__experiments existed get today's columns, from their settings or as nulls."""

import json
from datetime import date
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spillover.report.tables import Row, Tables

UNKNOWN_IN_SUMMARY = ("launch_lift", "launch_lift_lower", "launch_lift_upper", "arm_creators", "control_creators")
UNKNOWN_IN_EXPERIMENTS = ("status", "problem", "last_day", "days_left", "closed_on", "sessions", "creators")


def complete(tables: "Tables") -> None:
    for comparison in tables.comparisons:
        summary = comparison.summary
        goal = _entry(tables.settings.get("spillover_goals"), summary["metric"])
        means = (row["session_mean"] for row in comparison.results)
        added = dict.fromkeys((*UNKNOWN_IN_SUMMARY, "last_day", "cure")) | {
            "look_alpha": float(tables.settings["spillover_alpha"]),
            "control_mean": next(means, None),  # Their lifts are shares of the mean of all arms.
            "better": _word(goal["better"]) if goal else None,
            "margin": None if goal.get("margin") is None else float(goal["margin"]),
        }
        summary.update(added | summary)
    for decision in tables.decisions:
        decision.update(decided_on=None, last_day=None)

    rows = [*tables.aa_check, *(comparison.summary for comparison in tables.comparisons)]
    for name, row in {row["experiment"]: row for row in rows}.items():
        design = _entry(tables.settings.get("spillover_experiments"), name)
        tables.experiments.append(
            {column: row.get(column) for column in UNKNOWN_IN_EXPERIMENTS}
            | {
                "experiment": name,
                "control_arm": row.get("control_arm"),
                "start_day": _day(design.get("start")),
                "end_day": _day(design.get("end")),
                "is_sequential": _word(design.get("sequential")) == "true",
                "swap_every_days": design.get("swap_every_days"),
                "definition": json.dumps(design),
                "has_pooled_mean": True,
            }
        )


def _entry(setting: "Row | None", name: str) -> "Row":
    return next((value for key, value in (setting or {}).items() if _word(key) == name.lower()), {})


def _word(value: Any) -> str:
    """The package matches names and choices whatever their case and outer spaces."""
    return str(value).strip().lower()


def _day(value: Any) -> date | None:
    return date.fromisoformat(str(value).strip()[:10]) if value else None
