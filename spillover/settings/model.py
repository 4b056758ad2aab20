"""The settings as the command's steps need them.

Validating them is the package's job. An invalid value reads as unset here, and goes to dbt as the user wrote it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from spillover.notes import Note
from spillover.settings.config import Vars, mapping

UNNAMED_EXPERIMENT = "experiment"


@dataclass(frozen=True)
class Experiment:
    name: str
    written: Any
    arms: Vars
    targets: dict[str, Vars]
    outside_arms: list[str]
    default_arm: str | None
    logged_arm: str | None
    is_per_impression: bool
    start: date | None
    end: date | None
    is_sequential: bool
    history_days: str | None
    fits_before_start: bool

    @classmethod
    def read(cls, name: str, written: object) -> "Experiment":
        keys = _if_mapping(written)
        return cls(
            name=name,
            written=written,
            arms=_if_mapping(keys.get("arms")),
            targets={target: mix for target, mix in _if_mapping(keys.get("targets")).items() if isinstance(mix, dict)},
            outside_arms=_names(keys.get("outside_arms")),
            default_arm=_text(keys.get("default_arm")),
            logged_arm=_text(keys.get("logged_arm")),
            is_per_impression=same_name(keys.get("unit"), "impression"),
            start=_day(keys.get("start")),
            end=_day(keys.get("end")),
            is_sequential=bool(_boolean(keys.get("sequential"))),
            history_days=_text(keys.get("history_days")),
            fits_before_start=same_name(keys.get("baseline_fit"), "before"),
        )


@dataclass(frozen=True)
class Settings:
    written: Vars
    experiments: list[Experiment]
    planning: Experiment | None
    columns: Vars
    assignment_columns: Vars
    activity_columns: Vars
    metrics: Vars
    creator_metrics: Vars
    creator_metric_keys: dict[str, Vars]  # Of those that are written as {value: 1, daily_cap: 20}.
    features: Vars
    session_segments: Vars
    creator_segments: Vars
    timezone: str
    today: date | None
    aa_check: bool
    has_days: bool  # False if a trajectory is all of a viewer's views, as these belong to no one day.
    viewer_history: bool  # Set by its flag alone; the package has no such var.
    notes: Sequence[Note]

    @classmethod
    def from_vars(cls, written: Vars, *, viewer_history: bool = False, notes: Sequence[Note] = ()) -> "Settings":
        of_creators = mapping(written, "spillover_creator_metrics")
        with_keys = {name: keys for name, keys in of_creators.items() if isinstance(keys, dict)}
        planning = mapping(written, "spillover_planning")
        return cls(
            written=written,
            experiments=[Experiment.read(*entry) for entry in mapping(written, "spillover_experiments").items()],
            planning=Experiment.read("(planning)", planning) if planning else None,
            columns=mapping(written, "spillover_columns"),
            assignment_columns=mapping(written, "spillover_assignment_columns"),
            activity_columns=mapping(written, "spillover_activity_columns"),
            metrics=mapping(written, "spillover_metrics"),
            creator_metrics=of_creators | {name: keys.get("value") for name, keys in with_keys.items()},
            creator_metric_keys=with_keys,
            features=mapping(written, "spillover_features"),
            session_segments=mapping(written, "spillover_session_segments"),
            creator_segments=mapping(written, "spillover_creator_segments"),
            timezone=str(written.get("spillover_timezone") or "UTC"),
            today=_day(written.get("spillover_today")),
            aa_check=bool(_boolean(written.get("spillover_aa_check"))),
            has_days=not same_name(written.get("spillover_trajectory"), "viewer"),
            viewer_history=viewer_history,
            notes=notes,
        )

    @property
    def creator_experiments(self) -> list[Experiment]:
        return [experiment for experiment in self.experiments if not experiment.is_per_impression]


def same_name(one: object, other: object) -> bool:
    return str(one).strip().lower() == str(other).strip().lower()


def _if_mapping(value: object) -> Vars:
    return value if isinstance(value, dict) else {}


def _names(value: object) -> list[str]:
    return [str(name) for name in value] if isinstance(value, list | dict) else []


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _boolean(value: object) -> bool | None:
    return {"true": True, "false": False}.get(str(value).strip().lower())


def _day(value: object) -> date | None:
    try:
        return date.fromisoformat(str(value).strip())
    except ValueError:
        return None
