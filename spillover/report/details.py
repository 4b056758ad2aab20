"""What opens from a row of the scorecard: its days, segments and estimators."""

import itertools
from dataclasses import dataclass

from spillover.report.axis import Axis
from spillover.report.contents import HEADLINE
from spillover.report.figures import Change
from spillover.report.health import title
from spillover.report.scorecard import Score
from spillover.report.warning_lists import split_warnings
from spillover.warehouse import Row

MISSING_SEGMENT = "(missing)"


@dataclass(frozen=True)
class Line:
    name: str
    change: Change
    row: Row

    @property
    def difference(self) -> Change:
        """Of a segment's value from the overall lift."""
        return Change.of(self.row, "difference")


@dataclass(frozen=True)
class Breakdown:
    """A line for each day, segment value or estimator. `cautions` are warnings that only some lines have."""

    lines: list[Line]
    cautions: list[str]

    @property
    def first(self) -> Row:
        return self.lines[0].row

    @property
    def is_tested(self) -> bool:
        """Whether the values of a segment were each tested against the overall lift."""
        return any(line.row.get("differs") is not None for line in self.lines)

    @property
    def differs(self) -> bool:
        return any(line.row.get("differs") for line in self.lines)

    @property
    def axis(self) -> Axis:
        return Axis.over((value for line in self.lines for value in line.change), self.lines[0].change.is_relative)


def days(score: Score, is_sequential: bool) -> Breakdown | None:
    """A sequential test shows each look's interval, since a band beside it would be a second rule for stopping."""
    rows = sorted(score.comparison.by_day, key=lambda row: row["day"])
    if all(row["estimate"] is None for row in rows):
        return None
    if _has_lifts(score, rows):
        changes = [Change.of(row, "lift", "lift" if is_sequential else "lift_band") for row in rows]
    else:
        changes = [_look_in_units(row) if is_sequential else _in_units(row, "band") for row in rows]
    return _breakdown(score, [Line(str(row["day"]), change, row) for row, change in zip(rows, changes, strict=True)])


def segments(score: Score) -> list[Breakdown]:
    """Creators' segments are compared at launch, or a group with more views would seem to respond more."""
    found = []
    for (kind, _), group in itertools.groupby(score.comparison.segments, lambda r: (r["segment_kind"], r["segment"])):
        rows = list(group)
        column, has_lifts = "launch_lift" if kind == "creator" else "lift", _has_lifts(score, rows)
        lines = []
        for row in rows:
            name = MISSING_SEGMENT if row["segment_value"] is None else row["segment_value"]
            lines.append(Line(name, Change.of(row, column) if has_lifts else _in_units(row), row))
        found.append(_breakdown(score, lines))
    return sorted(found, key=lambda segment: not segment.differs)


def estimators(score: Score) -> Breakdown:
    rows = sorted(score.comparison.results, key=lambda row: row["estimator"] != HEADLINE)
    return _breakdown(score, [Line(row["estimator"], _in_units(row), row) for row in rows])


def _has_lifts(score: Score, rows: list[Row]) -> bool:
    """Only the headline estimator has lifts, and not in the tables of earlier releases. A negative mean flips them."""
    lifted = [row for row in rows if row.get("lift") is not None]
    return score.is_relative and bool(lifted) and all(row["lift"] * row["estimate"] >= 0 for row in lifted)


def _in_units(row: Row, bounds: str = "ci") -> Change:
    return Change.of(row, "estimate", bounds, is_relative=False)


def _look_in_units(row: Row) -> Change:
    """`boundary` is the half width of the interval at that look's level."""
    estimate, boundary = row["estimate"], row.get("boundary")
    lower, upper = (estimate - boundary, estimate + boundary) if boundary else (None, None)
    return Change(estimate, lower, upper, is_relative=False)


def _breakdown(score: Score, lines: list[Line]) -> Breakdown:
    in_health = {check for _, check, _ in split_warnings(score.summary["warnings"])}
    names: dict[str, list[str]] = {}
    for line in lines:
        for _, check, _ in split_warnings(line.row["warnings"]):
            if check not in in_health:
                names.setdefault(check, []).append(line.name)
    return Breakdown(
        lines, [f"{title(check)}, so read these with care: {', '.join(each)}." for check, each in names.items()]
    )
