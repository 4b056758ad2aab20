"""Loads the files into tables, and points the dbt vars at them."""

from collections.abc import Iterable
from dataclasses import dataclass

from spillover.database import one_row, quote_text, refuse_old_duckdb
from spillover.errors import UserError
from spillover.files.arms import match_numbered_arms
from spillover.files.headers import matching_headers
from spillover.files.near_misses import SeenIn, check_creator_spellings
from spillover.files.reading import Reading
from spillover.files.table import Field, Kind, read_table
from spillover.files.uuids import unify_spellings
from spillover.inputs.enrolment import check_unmapped_times, time_header
from spillover.inputs.experiments import match_experiments
from spillover.inputs.plan import ACTIVITY, ACTIVITY_KEYS, ASSIGNMENTS, LOG, REQUIRED_LOG_KEYS, Plan, plan_columns
from spillover.settings.config import Vars
from spillover.settings.model import Settings
from spillover.terminal.progress import step

DEFINITION_TABLES = ("spillover_experiment_arms", "spillover_experiment_metrics")
WAREHOUSE_VARS = (
    "spillover_assignments",
    "spillover_creator_activity",
    "spillover_archive",
    "spillover_reopen",
    "spillover_close",
    *DEFINITION_TABLES,
)
IN_LOG = SeenIn(LOG, "log", "--column", covers="few_creators_found")
# Covering that check here too would hide what it finds in the log.
IN_ACTIVITY = SeenIn(ACTIVITY, "activity file", "--activity-column", covers=None)


@dataclass(frozen=True)
class Inputs:
    dbt_vars: Vars
    as_written: Vars  # For the report: the vars that dbt gets in another form.
    fields: dict[str, list[Field]]  # of each table


def load_inputs(
    reading: Reading, settings: Settings, log: str, assignments: str | None, activity: str | None = None
) -> Inputs:
    refuse_old_duckdb()
    reading.notes += settings.notes
    plan = plan_columns(settings)
    _load_log(reading, settings, plan, log)
    if assignments is not None:
        _load(reading, assignments, plan.fields[ASSIGNMENTS], ASSIGNMENTS)
        settings = match_experiments(reading, settings, assignments)
        _check_assignments(reading, settings, plan, assignments)
    if activity is not None:
        _load(reading, activity, plan.fields[ACTIVITY], ACTIVITY)
        _refuse_empty_keys(reading, IN_ACTIVITY, ACTIVITY_KEYS, activity)
    _match_spellings(reading, settings, plan, has_assignments=assignments is not None)

    dbt_vars = {var: value for var, value in settings.written.items() if var not in WAREHOUSE_VARS}
    # Each run starts from an empty database, so there are no stored days to add to.
    dbt_vars |= plan.column_vars | {"spillover_impressions": LOG, "spillover_incremental": False}
    if assignments is not None:
        dbt_vars["spillover_assignments"] = ASSIGNMENTS
    for var in filter(settings.written.get, DEFINITION_TABLES):
        reading.note(f"{var} is a table of your warehouse, and was not read. Use spillover_experiments here.")
    as_written = {var: value for var, value in settings.written.items() if var in plan.column_vars}
    as_written |= {"spillover_impressions": log, "spillover_assignments": assignments}
    if activity is not None:
        dbt_vars["spillover_creator_activity"], as_written["spillover_creator_activity"] = ACTIVITY, activity
    if names := [experiment.name for experiment in settings.experiments]:
        dbt_vars["spillover_experiments"] = dict(zip(names, plan.designs, strict=True))
        as_written["spillover_experiments"] = {one.name: one.written for one in settings.experiments}
    return Inputs(dbt_vars, as_written, plan.fields)


def _load(reading: Reading, pattern: str, fields: list[Field], table: str) -> None:
    with step(f"Reading {pattern}") as progress:
        progress.detail = f"{read_table(reading, pattern, fields, table):,} rows"


def _load_log(reading: Reading, settings: Settings, plan: Plan, log: str) -> None:
    if settings.columns.get("log_date"):
        reading.note("log_date serves daily runs and was not used, so no time was checked against it.")
    _load(reading, log, plan.fields[LOG], LOG)
    _refuse_empty_keys(reading, IN_LOG, REQUIRED_LOG_KEYS, log)
    if plan.has(LOG, "shown"):
        if not one_row(reading.connection, f"select bool_or(coalesce(shown, true)) from {LOG}")[0]:
            raise UserError(f"shown is false in every row of {log}. Give --column shown= what is true on real views.")
    elif matching_headers("shown", reading.headers[LOG]):
        reading.note(
            "The log's column 'shown' was not used, so every row counts as a view. "
            "If it is false on ghost rows, pass --column shown=shown."
        )


def _refuse_empty_keys(reading: Reading, table: SeenIn, keys: Iterable[str], file: str) -> None:
    for key in keys:
        if not one_row(reading.connection, f"select count({key}) from {table.name}")[0]:
            raise UserError(
                f"{key} is empty in every row of {file}. Point to another column with {table.column_flag} {key}=HEADER."
            )


def _check_assignments(reading: Reading, settings: Settings, plan: Plan, file: str) -> None:
    (unnamed,) = one_row(reading.connection, f"select count(*) from {ASSIGNMENTS} where creator_id is null")
    if unnamed:
        reading.note(f"{unnamed:,} of the assignments have no creator, and assign nobody.", is_warning=True)
    if not plan.has(ASSIGNMENTS, "assigned_at") and (header := time_header(reading.headers[ASSIGNMENTS])):
        check_unmapped_times(reading, settings, file, plan.fields[ASSIGNMENTS], header, LOG)


def _match_spellings(reading: Reading, settings: Settings, plan: Plan, *, has_assignments: bool) -> None:
    seen_in = [table for table in (IN_LOG, IN_ACTIVITY) if plan.fields[table.name]]
    with_creators = [*(table.name for table in seen_in), *([ASSIGNMENTS] if has_assignments else [])]
    for column in (column.name for column in plan.fields[LOG] if column.kind is Kind.ID):
        unify_spellings(reading, column, with_creators if column == "creator_id" else [LOG])
    for table in seen_in if has_assignments else ():
        check_creator_spellings(reading, table, ASSIGNMENTS)
    for experiment, design in zip(settings.experiments, plan.designs, strict=True):
        labels = [*experiment.arms, *experiment.outside_arms]
        if experiment.arms and experiment.logged_arm is not None:
            match_numbered_arms(reading, LOG, design["logged_arm"], labels)
        if has_assignments:
            rows = f"lower(trim(experiment)) = lower(trim({quote_text(experiment.name)}))"
            match_numbered_arms(reading, ASSIGNMENTS, "arm", labels, rows)
