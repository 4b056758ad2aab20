"""The dbt vars, with their defaults. They are taken to be valid."""

from collections.abc import Mapping
from dataclasses import dataclass, field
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
    # These two depend on the log.
    missing_days: int | None = None
    days_left: int = 0

    @classmethod
    def parse(cls, name: str, keys: Mapping[str, Any]) -> "Experiment":
        given = {key: value for key, value in keys.items() if value is not None}
        given["arms"] = dict(sorted(_by_normal_name(given["arms"]).items()))
        given["targets"] = {
            target: _by_normal_name(shares) for target, shares in _by_normal_name(given.get("targets", {})).items()
        }
        given |= {key: normal_name(given[key]) for key in ("control", "default_arm") if key in given}
        given |= {key: date.fromisoformat(str(given[key])).toordinal() for key in ("start", "end") if key in given}
        given |= {key: frozenset(map(normal_name, given[key])) for key in ("outside_arms", "metrics") if key in given}
        return cls(normal_name(name), planned_end=given.get("end", FOREVER), **given)

    def reports(self, metric: str) -> bool:
        return self.metrics is None or normal_name(metric) in self.metrics or metric in self.goals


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
        self.features: dict[str, Expression] = dict(sorted(var("features", {}).items()))
        self.zone = ZoneInfo(var("timezone", "UTC"))
        self.today = date.fromisoformat(str(var("today", datetime.now(self.zone).date()))).toordinal()
        metric_names = {normal_name(name): name for name in (*self.metrics, *self.ratio_metrics)}
        self.experiments = []
        for name, keys in var("experiments", {}).items():
            given = var("goals", {}) if keys.get("goals") is None else keys["goals"]
            goals = {metric_names[metric]: goal for metric, goal in _by_normal_name(given).items()}
            self.experiments.append(Experiment.parse(name, {**keys, "goals": goals}))
        self.thresholds = {"effective_creators": 30, "effective_creators_per_arm": 5} | var("thresholds", {})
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
        self.redraws: int = var("redraws", 999)
        self.seed: int = var("seed", 0)
        self.pair_variance: str = var("pair_variance", "linear")
        self.pair_probes: int = var("pair_probes", 4)
        self.planning: dict[str, Any] = var("planning", {})


def _by_normal_name(values: Mapping[str, Any]) -> dict[str, Any]:
    return {normal_name(name): value for name, value in values.items()}
