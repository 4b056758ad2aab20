"""The columns to make of each file, and the dbt vars that refer to them.

Every header and expression gets a column of its own, so that a fault is reported with its file and row, and dbt sees
only plain column names.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from spillover.errors import UserError
from spillover.files.table import Field, Kind
from spillover.settings.config import Vars
from spillover.settings.model import Experiment, Settings

LOG, ASSIGNMENTS, ACTIVITY = "input_impressions", "input_assignments", "input_activity"
REQUIRED_LOG_KEYS = {"viewer_id": Kind.ID, "creator_id": Kind.ID, "viewed_at": Kind.TIME}
OPTIONAL_LOG_KEYS = {
    "impression_id": Kind.ID,
    "session_id": Kind.ID,
    "position": Kind.NUMBER,
    "ended_at": Kind.TIME,
    "shown": Kind.BOOLEAN,
}
ASSIGNMENT_KEYS = {
    "experiment": Kind.LABEL,
    "creator_id": Kind.ID,
    "arm": Kind.LABEL,
    "assigned_at": Kind.ASSIGNMENT_TIME,
}
ACTIVITY_KEYS = {"creator_id": Kind.ID, "day": Kind.DAY}
OPTIONAL_ACTIVITY_KEYS = {"row_id": Kind.ID}


@dataclass
class Plan:
    fields: dict[str, list[Field]] = field(default_factory=lambda: {LOG: [], ASSIGNMENTS: [], ACTIVITY: []})
    column_vars: Vars = field(default_factory=dict)
    designs: list[Any] = field(default_factory=list)  # One for each experiment.

    def add(self, table: str, name: str, expression: object, kind: Kind, cure: str) -> str:
        column = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")
        while self.has(table, column):
            column += "_"
        self.fields[table].append(Field(column, _text(name, expression), kind, cure))
        return column

    def has(self, table: str, column: str) -> bool:
        return any(column == other.name for other in self.fields[table])


def plan_columns(settings: Settings) -> Plan:
    plan = Plan()
    _plan_log_keys(plan, settings)
    _plan_assignment_keys(plan, settings)
    if settings.creator_metrics:
        _plan_activity_keys(plan, settings)
    either = "a header or name=expression."
    for prefix, expressions, table, kind, cure in (
        ("metric", settings.metrics, LOG, Kind.METRIC, f"Give --metric {either}"),
        ("creator_metric", settings.creator_metrics, ACTIVITY, Kind.METRIC, f"Give --creator-metric {either}"),
        ("feature", settings.features, LOG, Kind.NUMBER, f"Give --feature {either}"),
        ("session_segment", settings.session_segments, LOG, Kind.LABEL, f"Give --segment {either}"),
        ("creator_segment", settings.creator_segments, ASSIGNMENTS, Kind.LABEL, f"Give --creator-segment {either}"),
    ):
        if expressions:
            plan.column_vars[f"spillover_{prefix}s"] = {
                name: plan.add(table, f"{prefix} {name}", text, kind, cure) for name, text in expressions.items()
            }
    for name, keys in settings.creator_metric_keys.items():
        columns = plan.column_vars["spillover_creator_metrics"]
        columns[name] = keys | {"value": columns[name]}
    plan.designs = [_plan_design(plan, experiment) for experiment in settings.experiments]
    return plan


def _plan_log_keys(plan: Plan, settings: Settings) -> None:
    given = {key: text for key, text in settings.columns.items() if key != "log_date"}
    kinds = REQUIRED_LOG_KEYS | OPTIONAL_LOG_KEYS
    _refuse_unknown_keys(given, kinds, "--column (spillover_columns)")
    plan.column_vars["spillover_columns"] = {
        key: plan.add(LOG, key, text, kinds[key], f"Name the right one with --column {key}=HEADER.")
        for key, text in ({key: key for key in REQUIRED_LOG_KEYS} | given).items()
        if text is not None
    }


def _plan_assignment_keys(plan: Plan, settings: Settings) -> None:
    given = settings.assignment_columns
    _refuse_unknown_keys(given, ASSIGNMENT_KEYS, "--assignment-column (spillover_assignment_columns)")
    has_times = given.get("assigned_at") is not None
    plan.column_vars["spillover_assignment_columns"] = {"assigned_at": "assigned_at"} if has_times else {}
    for key, kind in ASSIGNMENT_KEYS.items():
        if key == "assigned_at" and not has_times:
            continue
        as_in_log = str(settings.columns[key]) if key in settings.columns and key not in given else None
        cure = f"Name the right one with --assignment-column {key}=HEADER."
        optional = key == "experiment" and key not in given
        plan.fields[ASSIGNMENTS].append(Field(key, _text(key, given.get(key, key)), kind, cure, as_in_log, optional))


def _plan_activity_keys(plan: Plan, settings: Settings) -> None:
    given = settings.activity_columns
    _refuse_unknown_keys(
        given, ACTIVITY_KEYS | OPTIONAL_ACTIVITY_KEYS, "--activity-column (spillover_activity_columns)"
    )
    kinds = ACTIVITY_KEYS | {key: kind for key, kind in OPTIONAL_ACTIVITY_KEYS.items() if given.get(key) is not None}
    plan.column_vars["spillover_activity_columns"] = {key: key for key in kinds}
    elsewhere = settings.columns | settings.assignment_columns
    for key, kind in kinds.items():
        as_elsewhere = str(elsewhere[key]) if key in elsewhere and key not in given else None
        cure = f"Name the right one with --activity-column {key}=HEADER."
        plan.fields[ACTIVITY].append(Field(key, _text(key, given.get(key, key)), kind, cure, as_elsewhere))


def _plan_design(plan: Plan, experiment: Experiment) -> Any:
    """The experiment as written, with a column in place of each expression."""
    if not experiment.arms:
        return experiment.written
    name, table = experiment.name, LOG if experiment.is_per_impression else ASSIGNMENTS
    cure = f"Correct the experiment '{name}'."

    def with_columns(shares: Vars) -> Vars:
        return {
            arm: plan.add(table, f"share {name} {arm}", share, Kind.NUMBER, cure) if _is_expression(share) else share
            for arm, share in shares.items()
        }

    design = experiment.written | {"arms": with_columns(experiment.arms)}
    if experiment.targets:
        design["targets"] = design["targets"] | {key: with_columns(mix) for key, mix in experiment.targets.items()}
    if experiment.logged_arm is not None:
        design["logged_arm"] = plan.add(LOG, f"arm {name}", experiment.logged_arm, Kind.LABEL, cure)
    return design


def _is_expression(share: object) -> bool:
    return isinstance(share, str) and not re.fullmatch(r"[\d.]+([eE]-?\d+)?\s*%?", share.strip())


def _text(name: str, expression: object) -> str:
    if not isinstance(expression, str | int | float) or not str(expression).strip():
        raise UserError(f"{name} must be a header or a SQL expression, but it is {expression!r}.")
    return str(expression).strip()


def _refuse_unknown_keys(given: Vars, known: dict[str, Kind], flag: str) -> None:
    if unknown := [key for key in given if key not in known]:
        raise UserError(f"{flag} has no key '{unknown[0]}'. Write key=header, with one of {', '.join(known)}.")
