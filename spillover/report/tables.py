"""Reads the result tables, with SQL that every engine runs and results that stay small."""

import json
import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from spillover.errors import ExitCode, UserError
from spillover.report import from_settings
from spillover.warehouse import Row, Warehouse

TOP_CREATORS = 10
TOP_SEGMENT_VALUES = 12
COMPARISON = "experiment, metric, arm"
SEGMENT = f"{COMPARISON}, segment_kind, segment"
HEADLINE = "dq_dr"  # The estimator behind the summary and the decisions.
ESTIMATOR_PREFERENCE = (HEADLINE, "dq", "naive_dr", "naive")
PLANNING = "(planning)"  # The experiment under which the log for planning is checked.

LARGEST_SEGMENTS = f"""
    select * from (
        select
            segments.*,
            count(*) over (partition by {SEGMENT}, estimator) as value_count,
            row_number() over (
                partition by {SEGMENT}, estimator order by sessions desc, creators desc, segment_value
            ) as place
        from {{}} as segments
    ) as ranked where place <= {TOP_SEGMENT_VALUES}
"""
LARGEST_CREATORS = f"""
    select * from (
        select
            {COMPARISON}, creator_id, assigned_arm, exposures, variance_share,
            row_number() over (partition by {COMPARISON} order by variance_share desc, creator_id) as place
        from {{}} where variance_share > 0
    ) as ranked where place <= {TOP_CREATORS} order by place
"""


@dataclass(frozen=True)
class Comparison:
    """One arm against control on one metric. A closed experiment has the summary alone."""

    summary: Row
    results: list[Row] = field(default_factory=list)
    by_day: list[Row] = field(default_factory=list)
    segments: list[Row] = field(default_factory=list)
    top_creators: list[Row] = field(default_factory=list)

    @property
    def side(self) -> str:
        """Whose activity the metric measures."""
        return "creators" if self.summary.get("per") == "creator" else "viewers"

    def result(self, estimator: str) -> Row:
        return next((row for row in self.results if row["estimator"] == estimator), {})


@dataclass
class Tables:
    settings: dict[str, Any]
    experiments: list[Row] = field(default_factory=list)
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

    def only(self, names: Collection[str]) -> "Tables":
        """The rows of these experiments, and those that are about all. Planning counts as one."""

        def kept(rows: list[Row]) -> list[Row]:
            return [row for row in rows if row["experiment"] is None or row["experiment"] in names]

        return replace(
            self,
            experiments=kept(self.experiments),
            comparisons=[each for each in self.comparisons if each.summary["experiment"] in names],
            results=kept(self.results),
            failed_checks=kept(self.failed_checks),
            aa_check=kept(self.aa_check),
            planning=self.planning if PLANNING in names else [],
            decisions=kept(self.decisions),
            partial_checks=kept(self.partial_checks),
        )


def read_tables(warehouse: Warehouse) -> Tables:
    def select(model: str, query: str = "select * from {}") -> list[Row]:
        if (relation := warehouse.relation(model)) is None:
            raise UserError(f"{model} has not been built in this target. Run `dbt run` first, or pass its --target.")
        return [{k.lower(): _plain(v) for k, v in row.items()} for row in warehouse.rows(query.format(relation))]

    tables = Tables({row["setting"]: json.loads(row["value"]) for row in select("spillover__settings")})

    def optional(model: str, switches: list[str], query: str = "select * from {}") -> list[Row]:
        # A table outlives its setting, so only the settings tell whether it belongs to the last run.
        if not any(tables.settings.get(switch) for switch in switches):
            return []
        if warehouse.relation(model) is None:
            tables.missing.append(model)
            return []
        return select(model, query)

    requested = [str(name).strip().lower() for name in tables.settings["spillover_estimators"]]
    best = next((name for name in ESTIMATOR_PREFERENCE if name in requested), HEADLINE)
    of_best = f"select * from {{}} where estimator = '{best}'"
    tables.results = select("spillover__results", f"select * from {{}} order by {COMPARISON}, estimator")
    checks = select("spillover__data_quality", "select * from {} where failed or message is not null")
    tables.failed_checks = [check for check in checks if check["failed"]]
    tables.partial_checks = [check for check in checks if not check["failed"]]
    tables.aa_check = optional("spillover__aa_check", ["spillover_aa_check"], f"{of_best} order by {COMPARISON}")
    tables.planning = optional(
        "spillover__planning", ["spillover_planning"], f"{of_best} order by metric, treated_share, days"
    )
    # Sorted here, since the first release's table has no design.
    tables.planning.sort(key=lambda row: (row["metric"], row.get("design") == "crossover"))
    by_day = optional("spillover__results_by_day", ["spillover_by_day"], of_best)
    segments = optional(
        "spillover__segments",
        ["spillover_session_segments", "spillover_creator_segments"],
        f"{LARGEST_SEGMENTS} and estimator = '{best}' order by segment_kind desc, segment, place",
    )
    creators = select("spillover__creators", LARGEST_CREATORS)
    details = [_by_comparison(rows) for rows in (tables.results, by_day, segments, creators)]
    summary = sorted(select("spillover__summary"), key=_key)
    if warehouse.relation("spillover__experiments"):
        tables.experiments, tables.decisions = select("spillover__experiments"), select("spillover__decisions")
    else:
        summary = [from_settings.summary_row(row, details[0][_key(row)], tables.settings) for row in summary]
        decisions = optional("spillover__decisions", ["spillover_goals"])
        tables.decisions = [row | {"decided_on": None, "last_day": None} for row in decisions]
    listed = {None, PLANNING, *(row["experiment"] for row in tables.experiments)}
    others = {
        row["experiment"]: row for row in (*checks, *tables.aa_check, *summary) if row["experiment"] not in listed
    }
    tables.experiments += [from_settings.experiment_row(name, row, tables.settings) for name, row in others.items()]

    # A closed result outlasts a reopened one that cannot be trusted, and must not get that one's details.
    closed = {row["experiment"] for row in tables.experiments if row["closed_on"]}
    for row in summary:
        own_details = [] if row["experiment"] in closed else [groups[_key(row)] for groups in details]
        tables.comparisons.append(Comparison(row, *own_details))
    return tables


def _plain(value: Any) -> Any:
    """dbt's adapters return numbers as Decimal, and some return a day as its midnight."""
    if isinstance(value, Decimal | float):
        return float(value) if math.isfinite(value) else None
    return value.date() if isinstance(value, datetime) else value


def _key(row: Row) -> tuple[str, str, str]:
    return row["experiment"], row["metric"], row["arm"]


def _by_comparison(rows: list[Row]) -> dict[tuple[str, str, str], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[_key(row)].append(row)
    return groups
