"""Reads the result tables, with SQL that every engine runs and results that stay small."""

import json
import math
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Protocol

from spillover.database import Connection, quote_name
from spillover.errors import ExitCode, UserError
from spillover.inputs.schedule import is_sequential

Row = dict[str, Any]

TOP_CREATORS = 10
TOP_SEGMENT_VALUES = 12
COMPARISON = "experiment, metric, arm"
ESTIMATOR_PREFERENCE = ("dq_dr", "dq", "naive_dr", "naive")


class Warehouse(Protocol):
    def relation(self, model: str) -> str | None:
        """What follows `from` for a model, or None if it has not been built."""

    def rows(self, query: str) -> list[Row]: ...


@dataclass(frozen=True)
class Embedded:
    connection: Connection

    def relation(self, model: str) -> str | None:
        found = self.connection.execute("from information_schema.tables where table_name = ?", [model]).fetchall()
        return quote_name(model) if found else None

    def rows(self, query: str) -> list[Row]:
        cursor = self.connection.execute(query)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


@dataclass(frozen=True)
class Comparison:
    """One arm against control on one metric."""

    summary: Row
    results: list[Row]
    by_day: list[Row]
    segments: list[Row]
    top_creators: list[Row]
    goal: Row = field(default_factory=dict)  # The metric's entry in spillover_goals.
    design: Row = field(default_factory=dict)  # The experiment's in spillover_experiments.

    def result(self, estimator: str) -> Row:
        return next((row for row in self.results if row["estimator"] == estimator), {})

    @property
    def look_alpha(self) -> float | None:
        """None unless the experiment is sequential."""
        return self.summary.get("look_alpha") if is_sequential(self.design) else None

    @property
    def session_mean(self) -> float | None:
        return next((row["session_mean"] for row in self.results if row["session_mean"] is not None), None)


@dataclass
class Tables:
    settings: dict[str, Any]
    comparisons: list[Comparison] = field(default_factory=list)
    results: list[Row] = field(default_factory=list)
    failed_checks: list[Row] = field(default_factory=list)
    aa_check: list[Row] = field(default_factory=list)
    planning: list[Row] = field(default_factory=list)
    decisions: list[Row] = field(default_factory=list)
    partial_checks: list[Row] = field(default_factory=list)  # They passed, but could not cover every day.
    missing: list[str] = field(default_factory=list)
    uses_flags: bool = False  # Whether the reader sets things by flags or by dbt vars.

    @property
    def exit_code(self) -> ExitCode:
        has_error = any(check["severity"] == "error" for check in self.failed_checks)
        return ExitCode.DATA_CHECK_FAILED if has_error else ExitCode.DONE


def read_tables(warehouse: Warehouse) -> Tables:
    def select(model: str, query: str = "select * from {}") -> list[Row]:
        if (relation := warehouse.relation(model)) is None:
            raise UserError(f"{model} has not been built in this target. Run `dbt run` first, or pass its --target.")
        return [{k.lower(): _plain(v) for k, v in row.items()} for row in warehouse.rows(query.format(relation))]

    tables = Tables({row["setting"]: json.loads(row["value"]) for row in select("spillover__settings")})

    def optional(model: str, switches: list[str], query: str) -> list[Row]:
        # A table outlives its setting, so only the settings tell whether it belongs to the last run.
        if not any(tables.settings.get(switch) for switch in switches):
            return []
        if warehouse.relation(model) is None:
            tables.missing.append(model)
            return []
        return select(model, query)

    requested = [str(name).strip().lower() for name in tables.settings["spillover_estimators"]]
    linear = [name for name in ESTIMATOR_PREFERENCE if name in requested]
    best = linear[0] if linear else ESTIMATOR_PREFERENCE[0]
    tables.results = select("spillover__results", f"select * from {{}} order by {COMPARISON}, estimator")
    checks = select("spillover__data_quality", "select * from {} where failed or message is not null")
    tables.failed_checks = [check for check in checks if check["failed"]]
    tables.partial_checks = [check for check in checks if not check["failed"]]
    tables.decisions = optional(
        "spillover__decisions", ["spillover_goals"], "select * from {} order by experiment, arm"
    )
    of_best = f"select * from {{}} where estimator = '{best}'"
    tables.aa_check = optional("spillover__aa_check", ["spillover_aa_check"], f"{of_best} order by {COMPARISON}")
    tables.planning = optional(
        "spillover__planning", ["spillover_planning"], f"{of_best} order by metric, treated_share, days"
    )
    # Sorted here, since the first release's table has no design.
    tables.planning.sort(key=lambda row: (row["metric"], row.get("design") == "crossover"))
    by_day = optional("spillover__results_by_day", ["spillover_by_day"], f"{of_best} or estimator = 'naive'")
    segment = f"{COMPARISON}, segment_kind, segment"
    segments = optional(
        "spillover__segments",
        ["spillover_session_segments", "spillover_creator_segments"],
        f"""
        select * from (
            select
                segments.*,
                count(*) over (partition by {segment}) as value_count,
                row_number() over (partition by {segment} order by sessions desc, creators desc, segment_value) as place
            from {{}} as segments where estimator = '{best}'
        ) as ranked where place <= {TOP_SEGMENT_VALUES} order by segment_kind desc, segment, place
        """,
    )
    creators = select(
        "spillover__creators",
        f"""
        select * from (
            select
                {COMPARISON}, creator_id, assigned_arm, exposures, variance_share,
                row_number() over (partition by {COMPARISON} order by variance_share desc, creator_id) as place
            from {{}} where variance_share > 0
        ) as ranked where place <= {TOP_CREATORS} order by place
        """,
    )
    details = [_by_comparison(rows) for rows in (tables.results, by_day, segments, creators)]
    summary = sorted(select("spillover__summary"), key=_key)
    for row in summary:
        goal = _entry(tables.settings.get("spillover_goals"), row["metric"])
        design = _entry(tables.settings.get("spillover_experiments"), row["experiment"])
        results, days, parts, top = (groups[_key(row)] for groups in details)
        tables.comparisons.append(Comparison(row, results, days, parts, top, goal, design))
    return tables


def _entry(setting: Row | None, name: str) -> Row:
    """The package matches names whatever their case and outer spaces."""
    return next((value for key, value in (setting or {}).items() if key.strip().lower() == name.lower()), {})


def _plain(value: Any) -> Any:
    """dbt's adapters return numbers as Decimal."""
    if isinstance(value, Decimal | float):
        return float(value) if math.isfinite(value) else None
    return value


def _key(row: Row) -> tuple[str, str, str]:
    return row["experiment"], row["metric"], row["arm"]


def _by_comparison(rows: list[Row]) -> dict[tuple[str, str, str], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[_key(row)].append(row)
    return groups
