"""Reads the result tables, with SQL that every engine runs and results that stay small."""

import json
import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any

from spillover.errors import UserError
from spillover.report import earlier_releases
from spillover.report.contents import HEADLINE, PLANNING, Comparison, Tables
from spillover.warehouse import Row, Warehouse

TOP_CREATORS = 10
TOP_SEGMENT_VALUES = 12
COMPARISON = "experiment, metric, arm"
SEGMENT = f"{COMPARISON}, segment_kind, segment, estimator"
ESTIMATOR_PREFERENCE = (HEADLINE, "dq", "naive_dr", "naive")

# In a query, {} stands for the table.
LARGEST_CREATORS = f"""
    select * from (
        select
            {COMPARISON}, creator_id, assigned_arm, exposures, variance_share,
            row_number() over (partition by {COMPARISON} order by variance_share desc, creator_id) as place
        from {{}} where variance_share > 0
    ) as ranked where place <= {TOP_CREATORS}
"""


def _leading_segments(of_estimators: str, has_tests: bool) -> str:
    order = f"{'case when differs then 0 else 1 end, ' if has_tests else ''}sessions desc, creators desc, segment_value"
    return f"""
        select * from (
            select
                segments.*,
                count(*) over (partition by {SEGMENT}) as value_count,
                row_number() over (partition by {SEGMENT} order by {order}) as place
            from {{}} as segments where {of_estimators}
        ) as ranked where place <= {TOP_SEGMENT_VALUES} order by segment_kind desc, segment, place
    """


@dataclass
class Reader:
    warehouse: Warehouse
    settings: dict[str, Any] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)

    def has(self, table: str) -> bool:
        return self.warehouse.relation(f"spillover__{table}") is not None

    def select(self, table: str, query: str = "select * from {}") -> list[Row]:
        if (relation := self.warehouse.relation(f"spillover__{table}")) is None:
            raise UserError(
                f"spillover__{table} has not been built in this target. Run `dbt run` first, or pass its --target."
            )
        rows = self.warehouse.rows(query.replace("{}", relation))
        return [{name.lower(): _plain(value) for name, value in row.items()} for row in rows]

    def is_on(self, table: str, *switches: str) -> bool:
        """A table outlives its setting, so only the settings tell whether it belongs to the last run."""
        is_switched_on = any(self.settings.get(f"spillover_{switch}") for switch in switches)
        if is_switched_on and not self.has(table):
            self.missing.append(f"spillover__{table}")
            return False
        return is_switched_on

    def optional(self, table: str, *switches: str, query: str = "select * from {}") -> list[Row]:
        return self.select(table, query) if self.is_on(table, *switches) else []


def read_tables(warehouse: Warehouse) -> Tables:
    reader = Reader(warehouse)
    settings = reader.settings = {row["setting"]: json.loads(row["value"]) for row in reader.select("settings")}
    tables = Tables(settings, missing=reader.missing)
    of_best = f"select * from {{}} where estimator = '{_best_estimator(settings)}'"

    tables.results = reader.select("results", f"select * from {{}} order by {COMPARISON}, estimator")
    checks = reader.select("data_quality", "select * from {} where failed or message is not null")
    tables.failed_checks = [check for check in checks if check["failed"]]
    tables.remarks = [check for check in checks if not check["failed"]]
    tables.aa_check = reader.optional("aa_check", "aa_check", query=of_best)
    tables.planning = reader.optional("planning", "planning", query=f"{of_best} order by metric, treated_share, days")
    # Sorted here, since the first release's table has no design.
    tables.planning.sort(key=lambda row: (row["metric"], row.get("design") == "crossover"))
    tables.arm_pairs = reader.select("arm_pairs") if reader.has("arm_pairs") else []

    summary = sorted(reader.select("summary"), key=_key)
    if reader.has("experiments"):
        experiments, decisions = reader.select("experiments"), reader.select("decisions")
    else:
        results = _by_comparison(tables.results)
        summary = [earlier_releases.with_mean_of_all_arms(row, results[_key(row)], settings) for row in summary]
        experiments = []
        decisions = [row | {"decided_on": None, "last_day": None} for row in reader.optional("decisions", "goals")]
    listed = {None, PLANNING, *(row["experiment"] for row in experiments)}
    others = {
        row["experiment"]: row for row in (*checks, *tables.aa_check, *summary) if row["experiment"] not in listed
    }
    experiments += [earlier_releases.unlisted_experiment(name, row, settings) for name, row in others.items()]
    tables.experiments = [earlier_releases.completed_experiment(row, settings) for row in experiments]
    tables.decisions = [earlier_releases.completed_decision(row) for row in decisions]

    details = _details(reader, tables)
    tables.aa_check = sorted(details.pop("aa_check"), key=_key)
    grouped = {part: _by_comparison(rows) for part, rows in details.items()}
    for row in earlier_releases.completed_summary(summary, tables.experiments, tables.decisions):
        tables.comparisons.append(Comparison(row, **{part: groups[_key(row)] for part, groups in grouped.items()}))
    return tables


def _details(reader: Reader, tables: Tables) -> dict[str, list[Row]]:
    """What each experiment's result rests on. A closed one gets its own, and never those of a later reopening."""
    closed = {row["experiment"] for row in tables.experiments if row["closed_on"]}
    best = {
        row["experiment"]: _best_estimator(tables.settings | row["terms"])
        for row in tables.experiments
        if row["has_details"]
    }
    estimators = ", ".join(f"'{name}'" for name in sorted({HEADLINE, *best.values()}))
    of_estimators = f"estimator in ({estimators})"
    # Closed experiments keep their days and segments, even if no setting asks for these any more.
    archive = ["archive"] if closed & best.keys() else []
    segments = []
    if reader.is_on("segments", "session_segments", "creator_segments", *archive):
        has_tests = any("differs" in row for row in reader.select("segments", "select * from {} limit 1"))
        segments = reader.select("segments", _leading_segments(of_estimators, has_tests))
    by_day = reader.optional("results_by_day", "by_day", *archive, query=f"select * from {{}} where {of_estimators}")

    kept = []
    if archive:
        served = f"select closing_id from {reader.warehouse.relation('spillover__experiments')}"
        parts = "part in ('results', 'creators', 'outlook', 'aa_check')"
        kept = reader.select("archive_details", f"select * from {{}} where {parts} and closing_id in ({served})")

    def with_kept(part: str, rows: list[Row]) -> list[Row]:
        return [row for row in rows if row["experiment"] not in closed] + [row for row in kept if row["part"] == part]

    def of_best(rows: list[Row]) -> list[Row]:
        return [row for row in rows if row["estimator"] == best.get(row["experiment"])]

    creators = with_kept("creators", reader.select("creators", LARGEST_CREATORS))
    return {
        "results": sorted(with_kept("results", tables.results), key=lambda row: row["estimator"]),
        "by_day": of_best(by_day),
        "segments": of_best(segments),
        "top_creators": sorted(creators, key=lambda row: (-row["variance_share"], str(row["creator_id"]))),
        "outlook": with_kept("outlook", reader.optional("outlook", "by_day") if reader.has("outlook") else []),
        "aa_check": of_best(with_kept("aa_check", tables.aa_check)),
    }


def _best_estimator(settings: dict[str, Any]) -> str:
    requested = [str(name).strip().lower() for name in settings["spillover_estimators"]]
    return next((name for name in ESTIMATOR_PREFERENCE if name in requested), HEADLINE)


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
