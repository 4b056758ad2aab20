"""Loads the two files into tables, and points the dbt vars at them.

Every header and expression is evaluated here into a column of its own, so that a fault is reported with its file and
row, and dbt sees only plain column names.
"""

import copy
import re
from dataclasses import dataclass, field

from spillover.database import column_types, one_row, quote_text
from spillover.errors import UserError
from spillover.files.arms import match_numbered_arms
from spillover.files.headers import matching_headers
from spillover.files.near_misses import check_creator_spellings
from spillover.files.reading import Reading
from spillover.files.table import Field, Kind, read_table
from spillover.files.uuids import unify_spellings
from spillover.inputs.enrolment import check_unmapped_times, time_header
from spillover.settings.config import Vars, mapping
from spillover.settings.from_flags import UNNAMED_EXPERIMENT, same_name
from spillover.terminal.progress import step

LOG, ASSIGNMENTS = "input_impressions", "input_assignments"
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
NAMED_EXPRESSIONS = (
    ("spillover_metrics", LOG, Kind.NUMBER, "Give --metric a header or name=expression."),
    ("spillover_features", LOG, Kind.NUMBER, "Correct spillover_features."),
    ("spillover_session_segments", LOG, Kind.LABEL, "Give --segment a header or name=expression."),
    ("spillover_creator_segments", ASSIGNMENTS, Kind.LABEL, "Give --creator-segment a header or name=expression."),
)
REWRITTEN_VARS = {"spillover_columns", "spillover_assignment_columns", *(var for var, *_ in NAMED_EXPRESSIONS)}


@dataclass
class Plan:
    """The columns to make, and the vars that refer to them."""

    settings: Vars
    fields: dict[str, list[Field]] = field(default_factory=lambda: {LOG: [], ASSIGNMENTS: []})

    def add(self, table: str, name: str, expression: object, kind: Kind, cure: str) -> str:
        column = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")
        while any(column == other.name for other in self.fields[table]):
            column += "_"
        self.fields[table].append(Field(column, _text(name, expression), kind, cure))
        return column


def _text(name: str, expression: object) -> str:
    if not isinstance(expression, str | int | float) or not str(expression).strip():
        raise UserError(f"{name} must be a header or a SQL expression, but it is {expression!r}.")
    return str(expression).strip()


def load_inputs(reading: Reading, settings: Vars, log: str, assignments: str | None) -> tuple[Vars, Vars]:
    """Returns the vars for dbt, and for the report those that differ from them as the user wrote them."""
    plan = _plan(settings)
    if mapping(settings, "spillover_columns").get("log_date"):
        reading.note("log_date serves daily runs and was not used, so no time was checked against it.")
    _load(reading, log, plan.fields[LOG], LOG)
    for key in REQUIRED_LOG_KEYS:
        if not one_row(reading.connection, f"select count({key}) from {LOG}")[0]:
            raise UserError(
                f"{key} is empty in every row of {log}. Point to another column with --column {key}=HEADER."
            )
    _check_ghost_rows(reading, plan.settings, log)
    if assignments is not None:
        _load(reading, assignments, plan.fields[ASSIGNMENTS], ASSIGNMENTS)
        _match_experiments(reading, plan.settings, assignments)
        (unnamed,) = one_row(reading.connection, f"select count(*) from {ASSIGNMENTS} where creator_id is null")
        if unnamed:
            reading.note(f"{unnamed:,} of the assignments have no creator, and assign nobody.", is_warning=True)
        plan.settings["spillover_assignments"] = ASSIGNMENTS
        if "spillover_assignment_columns" not in plan.settings and (
            header := time_header(reading.headers[ASSIGNMENTS])
        ):
            check_unmapped_times(reading, plan.settings, assignments, plan.fields[ASSIGNMENTS], header, LOG)
    _match_spellings(reading, plan, has_assignments=assignments is not None)

    as_written = {var: value for var, value in settings.items() if var in REWRITTEN_VARS}
    if experiments := mapping(plan.settings, "spillover_experiments"):
        as_written["spillover_experiments"] = dict(
            zip(experiments, settings["spillover_experiments"].values(), strict=True)
        )
    return plan.settings, as_written | {"spillover_impressions": log, "spillover_assignments": assignments}


def _load(reading: Reading, pattern: str, fields: list[Field], table: str) -> None:
    with step(f"Reading {pattern}") as progress:
        progress.detail = f"{read_table(reading, pattern, fields, table):,} rows"


def _check_ghost_rows(reading: Reading, settings: Vars, log: str) -> None:
    if "shown" in settings["spillover_columns"]:
        if not one_row(reading.connection, f"select bool_or(coalesce(shown, true)) from {LOG}")[0]:
            raise UserError(f"shown is false in every row of {log}. Give --column shown= what is true on real views.")
    elif matching_headers("shown", reading.headers[LOG]):
        reading.note(
            "The log's column 'shown' was not used, so every row counts as a view. "
            "If it is false on ghost rows, pass --column shown=shown."
        )


def _match_spellings(reading: Reading, plan: Plan, *, has_assignments: bool) -> None:
    for column in (column.name for column in plan.fields[LOG] if column.kind is Kind.ID):
        unify_spellings(reading, column, [LOG, ASSIGNMENTS] if column == "creator_id" and has_assignments else [LOG])
    if has_assignments:
        check_creator_spellings(reading, LOG, ASSIGNMENTS)
    for name, experiment in mapping(plan.settings, "spillover_experiments").items():
        if experiment.get("logged_arm") is not None:
            match_numbered_arms(reading, LOG, experiment["logged_arm"], experiment["arms"])
        if has_assignments:
            rows = f"lower(trim(experiment)) = lower(trim({quote_text(name)}))"
            match_numbered_arms(reading, ASSIGNMENTS, "arm", experiment["arms"], rows)


def _plan(settings: Vars) -> Plan:
    # Each run starts from an empty database, so there are no stored days to add to.
    plan = Plan(copy.deepcopy(settings) | {"spillover_impressions": LOG, "spillover_incremental": False})
    for var in ("spillover_assignments", "spillover_assignment_columns"):
        plan.settings.pop(var, None)
    log_columns = mapping(settings, "spillover_columns")
    log_columns.pop("log_date", None)
    log_keys = REQUIRED_LOG_KEYS | OPTIONAL_LOG_KEYS
    _refuse_unknown_keys(log_columns, log_keys, "--column (spillover_columns)")
    plan.settings["spillover_columns"] = {
        key: plan.add(LOG, key, text, log_keys[key], f"Name the right one with --column {key}=HEADER.")
        for key, text in ({key: key for key in REQUIRED_LOG_KEYS} | log_columns).items()
        if text is not None
    }

    given = mapping(settings, "spillover_assignment_columns")
    _refuse_unknown_keys(given, ASSIGNMENT_KEYS, "--assignment-column (spillover_assignment_columns)")
    for key, kind in ASSIGNMENT_KEYS.items():
        if key == "assigned_at":
            if given.get(key) is None:
                continue
            plan.settings["spillover_assignment_columns"] = {key: key}
        as_in_log = str(log_columns[key]) if key in log_columns and key not in given else None
        cure = f"Name the right one with --assignment-column {key}=HEADER."
        optional = key == "experiment" and key not in given
        plan.fields[ASSIGNMENTS].append(Field(key, _text(key, given.get(key, key)), kind, cure, as_in_log, optional))

    for var, table, kind, cure in NAMED_EXPRESSIONS:
        if expressions := mapping(settings, var):
            prefix = var.removeprefix("spillover_").removesuffix("s")
            plan.settings[var] = {
                name: plan.add(table, f"{prefix} {name}", text, kind, cure) for name, text in expressions.items()
            }
    for name, experiment in mapping(plan.settings, "spillover_experiments").items():
        _plan_design(plan, name, experiment)
    return plan


def _refuse_unknown_keys(given: Vars, known: dict[str, Kind], flag: str) -> None:
    if unknown := [key for key in given if key not in known]:
        raise UserError(f"{flag} has no key '{unknown[0]}'. Write key=header, with one of {', '.join(known)}.")


def _plan_design(plan: Plan, name: str, experiment: Vars) -> None:
    table = LOG if experiment.get("unit") == "impression" else ASSIGNMENTS
    cure = f"Correct the experiment '{name}'."

    def with_columns(shares: Vars) -> Vars:
        return {
            arm: plan.add(table, f"share {name} {arm}", share, Kind.NUMBER, cure) if _is_expression(share) else share
            for arm, share in shares.items()
        }

    experiment["arms"] = with_columns(mapping(experiment, "arms"))
    if targets := mapping(experiment, "targets"):
        experiment["targets"] = {target: with_columns(mapping(targets, target)) for target in targets}
    if experiment.get("logged_arm") is not None:
        experiment["logged_arm"] = plan.add(LOG, f"arm {name}", experiment["logged_arm"], Kind.LABEL, cure)


def _is_expression(share: object) -> bool:
    return isinstance(share, str) and not re.fullmatch(r"[\d.]+([eE]-?\d+)?", share.strip())


def _match_experiments(reading: Reading, settings: Vars, file: str) -> None:
    connection = reading.connection
    experiments = mapping(settings, "spillover_experiments")
    names = [name for name, keys in experiments.items() if keys.get("unit") != "impression"]
    if "experiment" not in column_types(connection, f"from {ASSIGNMENTS}"):
        if len(names) > 1:
            raise UserError(
                f"{file} has no column 'experiment' to tell {' and '.join(names)} apart. "
                "Name it with --assignment-column experiment=HEADER, or pick one with --experiment."
            )
        only = quote_text(names[0] if names else UNNAMED_EXPERIMENT)
        connection.execute(f"alter table {ASSIGNMENTS} add column experiment varchar default {only}")
        return
    query = f"select min(experiment) from {ASSIGNMENTS} group by lower(trim(experiment)) order by 1"
    found = [name for (name,) in connection.execute(query).fetchall()]
    if None in found:
        raise UserError(
            f"{file} has rows whose experiment is empty, as below a merged cell. Fill it in, or remove those rows."
        )
    listed = ", ".join(map(repr, found[:20])) + (", ..." if len(found) > 20 else "")
    if names == [UNNAMED_EXPERIMENT] and not any(same_name(UNNAMED_EXPERIMENT, name) for name in found):
        if len(found) > 1:
            raise UserError(f"{file} holds {len(found)} experiments: {listed}. Pick one with --experiment.")
        renamed = {UNNAMED_EXPERIMENT: found[0]}
        settings["spillover_experiments"] = {renamed.get(name, name): keys for name, keys in experiments.items()}
    elif absent := [name for name in names if not any(same_name(name, other) for other in found)]:
        raise UserError(f"{file} has no experiment '{absent[0]}', only {listed}. Pick one with --experiment.")
