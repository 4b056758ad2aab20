"""What must hold for every experiment, whatever befell it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from python_checks.expected.compare import COMPARISON, differences, where
from python_checks.mishaps.build import LOOKBACK_DAYS, whole_result
from python_checks.mishaps.catalog import MISHAPS
from python_checks.mishaps.stretch import START, Platform, Stretch
from python_checks.reference.arrays import Row
from python_checks.running.harness import Warehouse

FIGURES = ("estimate", "lift", "lift_lower", "lift_upper", "launch_lift", "creators")
# These can be true of healthy data, by chance or by the calendar. They are excused where the reference has them too.
NO_MISHAP = {
    *("sample_ratio_mismatch", "exposed_creator_mismatch", "exposure_mismatch", "opening_mismatch"),
    *("few_effective_creators", "before_planned_end"),
}
ALL_CAUSES = {cause for mishap in MISHAPS.values() for cause in mishap.causes}


@dataclass(frozen=True)
class Outcome:
    """What a user sees of one experiment."""

    name: str
    stretch: Stretch
    status: str
    problem: str | None
    summary: list[Row]
    decisions: list[Row]
    has_late_rows: bool

    @property
    def design(self) -> dict[str, Any]:
        return self.stretch.designs[self.name]

    @property
    def days(self) -> list[int]:
        """Without the skipped ones."""
        last = self.design.get("stopped_on", self.design["end"])
        return [day for day in range(START, last + 1) if day not in self.design.get("skip_days", [])]

    def warnings(self, *summary: Row) -> set[str]:
        """The checks that some rows of the summary name, or that any does."""
        text = " ".join(row["warnings"] or "" for row in summary or self.summary)
        return {*re.findall(r"(?:error|warning): (\w+):", text), *["late_rows"] * self.has_late_rows}


def read_outcomes(warehouse: Warehouse, platform: Platform, stretches: Sequence[Stretch]) -> dict[str, Outcome]:
    experiments, summary, decisions = map(warehouse.table, ("experiments", "summary", "decisions"))
    late = warehouse.query("select log_day from int_spillover__late_days") if platform.daily_runs else []
    outcomes = {}
    for stretch in stretches:
        has_late_rows = any(0 <= (row["log_day"] - stretch.world.first_day).days < stretch.world.now for row in late)
        for name in stretch.designs:
            [row] = where(experiments, experiment=name)
            own = where(summary, experiment=name), where(decisions, experiment=name)
            outcomes[name] = Outcome(name, stretch, row["status"], row["problem"], *own, has_late_rows)
    return outcomes


def find_faults(platform: Platform, outcomes: dict[str, Outcome]) -> dict[str, list[str]]:
    """By the name of the experiment."""
    results: dict[int, dict[str, list[Row]]] = {}

    def whole(outcome: Outcome, table: str) -> list[Row]:
        """The reference is slow, so it runs once for a stretch, and only if it is asked."""
        if id(outcome.stretch) not in results:
            results[id(outcome.stretch)] = whole_result(platform, outcome.stretch)
        return where(results[id(outcome.stretch)][table], experiment=outcome.name)

    return {name: list(_faults(platform, outcome, partial(whole, outcome))) for name, outcome in outcomes.items()}


def _faults(platform: Platform, outcome: Outcome, whole: Callable[[str], list[Row]]) -> Iterator[str]:
    causes, is_closed = outcome.stretch.causes, outcome.status == "closed"
    if not outcome.summary:
        yield f"no result: {outcome.problem}"
        return

    is_named = bool(outcome.warnings() & causes)
    # The log and the activity wait for each other, but only the one that is late has the warning.
    is_waiting = is_named and outcome.status == "running" and bool(causes & {"missing_days", "missing_activity"})
    for row in outcome.summary:
        is_warned = is_waiting or bool(outcome.warnings(row) & causes)
        if (is_closed or not is_warned) and (wrong := _what_is_wrong(outcome, row, whole)):
            yield f"{'closed' if is_warned else 'silent'}: {row['metric']} of {row['arm']} {wrong}"
    if is_named:
        if others := outcome.warnings() & ALL_CAUSES - causes:
            yield f"false alarm: {sorted(others)}"
        return

    excused = {row["check_name"] for row in where(whole("data_quality"), failed=True)} & NO_MISHAP
    if alarms := outcome.warnings() - excused:
        yield f"false alarm: {sorted(alarms)}"
    if wrong_decisions := differences(outcome.decisions, whole("decisions"), ("experiment", "arm")):
        yield f"wrong decision: {wrong_decisions[0]}"
    is_due = platform.archive and outcome.days[-1] < int(outcome.stretch.world.now) - LOOKBACK_DAYS
    is_trusted = not where(outcome.decisions, decision="do not trust")
    if is_due and is_trusted and not is_closed and outcome.stretch.mishap == "none":
        yield f"not closed: {outcome.problem}"


def _what_is_wrong(outcome: Outcome, row: Row, whole: Callable[[str], list[Row]]) -> str | None:
    """A mishap of the arms leaves the log as it is, so the days on which they were wrong tell."""
    days = [day for day in outcome.days if day + 1 <= outcome.stretch.world.now]
    if row["per"] != "creator" and outcome.design.get("only_sessions") == {"surface": "fair"}:
        days = [day for day in days if day in outcome.stretch.world.fair_days]
    if wrong := [day for day in days if {(row["arm"], day), ("control", day)} & outcome.stretch.wrong_arms]:
        return f"counts the days {wrong}, on which the arms were wrong"
    [expected] = where(whole("summary"), metric=row["metric"], arm=row["arm"])
    found = differences([row], [{column: expected[column] for column in (*COMPARISON, *FIGURES)}], COMPARISON)
    return f"is not that of the whole data: {found[0].split(': ')[1].split(';')[0]}" if found else None


def describe(outcome: Outcome, faults: Sequence[str]) -> str:
    stretch = outcome.stretch
    lines = [f"{outcome.name}: {stretch.mishap}, {stretch.story}", *faults, str(stretch.world), str(outcome.design)]
    return "\n    ".join([*lines, f"{outcome.status}, with the warnings {sorted(outcome.warnings())}"])
