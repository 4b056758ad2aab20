"""What opens from a row of the scorecard: its days, segments, variance and estimators."""

import itertools
from dataclasses import dataclass
from datetime import date

from spillover.report.axis import Axis
from spillover.report.figures import Change
from spillover.report.health import split_warnings, title
from spillover.report.scorecard import Score
from spillover.report.tables import Row

MISSING_SEGMENT = "(missing)"


@dataclass(frozen=True)
class Day:
    """The estimates from all days up to this one. A sequential test has a boundary in place of the band."""

    day: date
    main: Change
    naive: Change
    boundary: float | None
    look_alpha: float | None


@dataclass(frozen=True)
class Days:
    estimator: str
    days: list[Day]
    axis: Axis
    cautions: list[str]


@dataclass(frozen=True)
class Segment:
    """`lines` have each value's name, change and row."""

    first: Row
    lines: list[tuple[str, Change, Row]]
    axis: Axis
    cautions: list[str]


def days(score: Score, is_sequential: bool) -> Days | None:
    rows = score.comparison.by_day
    if all(row["estimate"] is None for row in rows):
        return None
    estimator = next((row["estimator"] for row in rows if row["estimator"] != "naive"), "naive")
    main = sorted((row for row in rows if row["estimator"] == estimator), key=lambda row: row["day"])
    naive = {row["day"]: row for row in rows if row["estimator"] == "naive"}
    factor = _to_lift(score, rows)
    found = []
    for row in main:
        # A band beside the boundary would offer a second rule for stopping.
        change = _change(row, factor, "none" if is_sequential else "band")
        boundary = row.get("relative_boundary" if factor else "boundary")
        beside = _change(naive.get(row["day"], {}), factor, "none")
        found.append(
            Day(row["day"], change, beside, boundary * (factor or 1) if boundary else None, row.get("look_alpha"))
        )
    values = (v for day in found for v in (*day.main, *day.naive, day.boundary, day.boundary and -day.boundary))
    cautions = _own_cautions(score, [(str(row["day"]), row) for row in main])
    return Days(estimator, found, Axis.over(values, bool(factor)), cautions)


def segments(score: Score) -> list[Segment]:
    found = []
    for (kind, _), group in itertools.groupby(score.comparison.segments, lambda r: (r["segment_kind"], r["segment"])):
        rows = list(group)
        # A session segment has a mean of its own, and control's is not known there.
        factor = _to_lift(score, rows) if kind == "creator" else float(_have_positive_means(rows))
        named = [(MISSING_SEGMENT if row["segment_value"] is None else row["segment_value"], row) for row in rows]
        lines = [(name, _change(row, factor), row) for name, row in named]
        axis = Axis.over((value for _, change, _ in lines for value in change), bool(factor))
        found.append(Segment(rows[0], lines, axis, _own_cautions(score, named)))
    return found


def estimators(score: Score) -> list[tuple[Change, Row]]:
    return [(_change(row, 0), row) for row in score.comparison.results]


def _have_positive_means(rows: list[Row]) -> bool:
    return all(row["session_mean"] > 0 for row in rows if row["session_mean"] is not None)


def _to_lift(score: Score, rows: list[Row]) -> float:
    """What turns a share of all arms' mean into one of control's, as in the scorecard. 0 if there is no such share."""
    observed = next((row["session_mean"] for row in score.comparison.results), None)
    if not (score.is_relative and _have_positive_means(rows) and observed and score.summary["control_mean"]):
        return 0
    return float(observed / score.summary["control_mean"])


def _change(row: Row, factor: float, bounds: str = "ci") -> Change:
    """In the metric's own unit if there is no factor."""
    columns = ("estimate", f"{bounds}_lower", f"{bounds}_upper")
    estimate, lower, upper = (row.get(f"relative_{name}" if factor else name) for name in columns)
    return Change(estimate, lower, upper).times(factor or 1, is_relative=bool(factor))


def _own_cautions(score: Score, labelled_rows: list[tuple[str, Row]]) -> list[str]:
    """Warnings on single days or segments, which the experiment's health does not have."""
    known = {check for _, check, _ in split_warnings(score.summary["warnings"])}
    labels: dict[str, list[str]] = {}
    for label, row in labelled_rows:
        for _, check, _ in split_warnings(row["warnings"]):
            if check not in known:
                labels.setdefault(check, []).append(label)
    return [f"{title(check)}: {', '.join(names)}." for check, names in labels.items()]
