"""The dbt vars, with their defaults. They are taken to be valid."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo

LINEAR_ESTIMATORS = ("naive", "naive_dr", "dq", "dq_dr")
ALWAYS, FOREVER = date.min.toordinal(), date.max.toordinal()

# A column's name or a number.
Expression = str | float


def normal_name(name: object) -> str:
    return str(name).strip(" ").lower()


@dataclass(frozen=True)
class Objective:
    kind: str = "total"
    discount: float = 1.0
    horizon: int = 0


@dataclass(frozen=True)
class Experiment:
    """Days are ordinals. Arms are in the order of their lower-case names."""

    name: str
    arms: dict[str, Expression]
    control: str = "control"
    start: int = ALWAYS
    end: int = FOREVER  # the last day that is analysed
    planned_end: int = FOREVER
    sequential: bool = False
    swap_every_days: int | None = None
    default_arm: str | None = None
    history_days: int | None = None
    baseline_fit: str = "experiment"
    targets: dict[str, dict[str, Expression]] = field(default_factory=dict)
    unit: str = "creator"
    logged_arm: str = ""
    outside_arms: frozenset[str] = frozenset()
    listed_arms: str | None = None
    metrics: frozenset[str] | None = None  # all of them by default
    goals: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    launch_to: str = "everyone"
    only_sessions: dict[str, frozenset[str]] = field(default_factory=dict)
    skip_days: frozenset[int] = frozenset()
    min_days: int = 0
    stopped_on: int = FOREVER
    shift_allowance: float = 0.0
    # These depend on the log.
    missing_days: int | None = None
    lost_share: float = 0.0  # of the days up to the last that has arrived
    lost_days: frozenset[int] = frozenset()
    days_left: int = 0

    @classmethod
    def parse(cls, name: str, keys: Mapping[str, Any]) -> "Experiment":
        given = {key: value for key, value in keys.items() if value is not None}
        given["arms"] = dict(sorted(_by_normal_name(given["arms"]).items()))
        given["targets"] = {
            target: _by_normal_name(shares) for target, shares in _by_normal_name(given.get("targets", {})).items()
        }
        given |= {key: normal_name(given[key]) for key in ("control", "default_arm") if key in given}
        given |= {key: _day(given[key]) for key in ("start", "end", "stopped_on") if key in given}
        given["skip_days"] = frozenset(map(_day, _as_list(given.get("skip_days", []))))
        given["only_sessions"] = {
            segment: frozenset(map(normal_name, _as_list(values)))
            for segment, values in _by_normal_name(given.get("only_sessions", {})).items()
        }
        given |= {key: frozenset(map(normal_name, given[key])) for key in ("outside_arms", "metrics") if key in given}
        planned = cls(normal_name(name), planned_end=given.get("end", FOREVER), **given)
        return replace(planned, end=planned.final_day)

    @property
    def final_day(self) -> int:
        """The experiment is over after this day."""
        return self._back_over_skipped_days(min(self.planned_end, self.stopped_on))

    @property
    def last_planned_look(self) -> int:
        return self._back_over_skipped_days(self.planned_end)

    def days(self, first: int, last: int) -> list[int]:
        """From `first` to `last`, without the skipped ones."""
        return [day for day in range(first, last + 1) if day not in self.skip_days]

    @property
    def has_creator_metrics(self) -> bool:
        return self.unit == "creator" and not self.swap_every_days and self.default_arm is None

    def counts(self, day: int) -> bool:
        return self.start <= day <= self.end and day not in self.skip_days

    def reports(self, metric: str) -> bool:
        return self.metrics is None or normal_name(metric) in self.metrics or metric in self.goals

    def _back_over_skipped_days(self, day: int) -> int:
        while day in self.skip_days:
            day -= 1
        return day


class Settings:
    def __init__(self, dbt_vars: Mapping[str, Any]) -> None:
        def var(name: str, default: Any) -> Any:
            value = dbt_vars.get(f"spillover_{name}")
            return default if value is None else value

        self.columns: dict[str, str] = {key: key for key in ("viewer_id", "creator_id", "viewed_at")}
        self.columns |= var("columns", {})
        self.assignment_columns: dict[str, str] = {key: key for key in ("experiment", "creator_id", "arm")}
        self.assignment_columns |= var("assignment_columns", {})
        self.metrics: dict[str, Expression] = var("metrics", {})
        self.ratio_metrics: dict[str, dict[str, str]] = var("ratio_metrics", {})
        self.activity_columns: dict[str, str] = {key: key for key in ("creator_id", "day")}
        self.activity_columns |= var("activity_columns", {})
        of_creators = {
            name: given if isinstance(given, Mapping) else {"value": given}
            for name, given in var("creator_metrics", {}).items()
        }
        self.creator_metrics: dict[str, Expression] = {name: given["value"] for name, given in of_creators.items()}
        self.daily_caps: dict[str, float] = {
            name: given.get("daily_cap") or math.inf for name, given in of_creators.items()
        }
        self.features: dict[str, Expression] = dict(sorted(var("features", {}).items()))
        self.zone = ZoneInfo(var("timezone", "UTC"))
        self.today = _day(var("today", datetime.now(self.zone).date()))
        metric_names = {normal_name(name): name for name in (*self.metrics, *self.ratio_metrics, *self.creator_metrics)}
        self.experiments = []
        for name, keys in var("experiments", {}).items():
            given = var("goals", {}) if keys.get("goals") is None else keys["goals"]
            goals = {metric_names[metric]: goal for metric, goal in _by_normal_name(given).items() if goal}
            allowance = var("shift_allowance", 0) if keys.get("shift_allowance") is None else keys["shift_allowance"]
            self.experiments.append(Experiment.parse(name, {**keys, "goals": goals, "shift_allowance": allowance}))
        self.viewer_level_days: int | None = var("viewer_level_days", None)
        self.thresholds: dict[str, float] = var("thresholds", {})
        self.estimators: list[str] = list(var("estimators", LINEAR_ESTIMATORS))
        self.linear_estimators = [name for name in self.estimators if name in LINEAR_ESTIMATORS]
        self.gap: float = var("session_gap_minutes", 30) * 60e6  # in microseconds
        self.trajectory: str = var("trajectory", "session")
        self.objective = Objective(var("objective", "total"), var("discount", 1.0), var("horizon", 0))
        self.holdout_share: float = var("holdout_share", 0.01)
        self.alpha: float = var("alpha", 0.05)
        self.power: float = var("power", 0.8)
        self.session_segments: dict[str, Expression] = var("session_segments", {})
        self.creator_segments: dict[str, Expression] = var("creator_segments", {})
        self.exact_test: bool = var("exact_test", False)
        self.aa_check: bool = var("aa_check", False)
        self.by_day: bool = var("by_day", False)
        self.has_auto_draws = var("redraws", 999) == "auto"
        self.redraws: int = enough_draws(self.alpha) if self.has_auto_draws else var("redraws", 999)
        self.seed: int = var("seed", 0)
        self.pair_variance: str = var("pair_variance", "linear")
        self.pair_probes: int = var("pair_probes", 4)
        self.planning: dict[str, Any] = var("planning", {})


def enough_draws(threshold: float) -> int:
    """With `auto`, the smallest exact p-value is at most a fifth of the threshold."""
    return min(max(999, math.ceil(round(5 / threshold, 6)) - 1), 1_000_000)


def _day(value: object) -> int:
    return date.fromisoformat(str(value)).toordinal()


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _by_normal_name(values: Mapping[str, Any]) -> dict[str, Any]:
    return {normal_name(name): value for name, value in values.items()}
