"""The settings as the command's steps need them.

The package validates them. So a value that it will refuse reads as unset here, and is handed on as written.
"""

from dataclasses import dataclass
from datetime import date
from typing import Any

from spillover.settings.config import Vars, mapping

UNNAMED_EXPERIMENT = "experiment"
DEFAULT_ALPHA = 0.05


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
    metrics: list[str] | None  # None for all of them.
    goals: list[str] | None  # None for those of spillover_goals.

    @classmethod
    def read(cls, name: str, written: object) -> "Experiment":
        keys = _if_mapping(written)
        return cls(
            name=name,
            written=written,
            arms=_if_mapping(keys.get("arms")),
            targets={target: mix for target, mix in _if_mapping(keys.get("targets")).items() if isinstance(mix, dict)},
            outside_arms=_names(keys.get("outside_arms")) or [],
            default_arm=_text(keys.get("default_arm")),
            logged_arm=_text(keys.get("logged_arm")),
            is_per_impression=same_name(keys.get("unit"), "impression"),
            start=_day(keys.get("start")),
            end=_day(keys.get("end")),
            is_sequential=bool(_boolean(keys.get("sequential"))),
            history_days=_text(keys.get("history_days")),
            fits_before_start=same_name(keys.get("baseline_fit"), "before"),
            metrics=_names(keys.get("metrics")),
            goals=_names(keys.get("goals")),
        )


@dataclass(frozen=True)
class Settings:
    written: Vars
    experiments: list[Experiment]
    planning: Experiment | None
    columns: Vars
    assignment_columns: Vars
    metrics: Vars
    features: Vars
    session_segments: Vars
    creator_segments: Vars
    ratio_metrics: list[str]
    goals: list[str]
    timezone: str
    today: date | None
    alpha: float
    redraws: int | None
    exact_test: bool | None
    by_day: bool | None
    aa_check: bool
    has_days: bool  # A viewer's whole trajectory belongs to no day.
    viewer_history: bool  # The one setting that is no var.

    @classmethod
    def from_vars(cls, written: Vars, *, viewer_history: bool = False) -> "Settings":
        planning = mapping(written, "spillover_planning")
        alpha, redraws = _number(written.get("spillover_alpha")), _number(written.get("spillover_redraws"))
        return cls(
            written=written,
            experiments=[Experiment.read(*entry) for entry in mapping(written, "spillover_experiments").items()],
            planning=Experiment.read("(planning)", planning) if planning else None,
            columns=mapping(written, "spillover_columns"),
            assignment_columns=mapping(written, "spillover_assignment_columns"),
            metrics=mapping(written, "spillover_metrics"),
            features=mapping(written, "spillover_features"),
            session_segments=mapping(written, "spillover_session_segments"),
            creator_segments=mapping(written, "spillover_creator_segments"),
            ratio_metrics=list(mapping(written, "spillover_ratio_metrics")),
            goals=_names(written.get("spillover_goals")) or [],
            timezone=str(written.get("spillover_timezone") or "UTC"),
            today=_day(written.get("spillover_today")),
            alpha=alpha if alpha is not None and 0 < alpha < 1 else DEFAULT_ALPHA,
            redraws=int(redraws) if redraws is not None and redraws.is_integer() else None,
            exact_test=_boolean(written.get("spillover_exact_test")),
            by_day=_boolean(written.get("spillover_by_day")),
            aa_check=bool(_boolean(written.get("spillover_aa_check"))),
            has_days=not same_name(written.get("spillover_trajectory"), "viewer"),
            viewer_history=viewer_history,
        )

    @property
    def creator_experiments(self) -> list[Experiment]:
        return [experiment for experiment in self.experiments if not experiment.is_per_impression]

    def comparisons(self, experiment: Experiment) -> int:
        """How many tests Holm's adjustment counts."""
        goals = self.goals if experiment.goals is None else experiment.goals
        own = [*self.metrics, *self.ratio_metrics] if experiment.metrics is None else [*experiment.metrics, *goals]
        return len({name.strip().lower() for name in own}) * (len(experiment.arms) - 1 + len(experiment.targets))


def same_name(one: object, other: object) -> bool:
    return str(one).strip().lower() == str(other).strip().lower()


def _if_mapping(value: object) -> Vars:
    return value if isinstance(value, dict) else {}


def _names(value: object) -> list[str] | None:
    return [str(name) for name in value] if isinstance(value, list | dict) else None


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _boolean(value: object) -> bool | None:
    return {"true": True, "false": False}.get(str(value).strip().lower())


def _number(value: object) -> float | None:
    try:
        return float(str(value))
    except ValueError:
        return None


def _day(value: object) -> date | None:
    try:
        return date.fromisoformat(str(value).strip())
    except ValueError:
        return None
