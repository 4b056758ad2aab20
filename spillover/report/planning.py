"""Planning: for each metric, the detectable lift against days, with a line for each design."""

import math
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from spillover.report import figures, wording
from spillover.report.axis import Axis
from spillover.report.contents import Tables
from spillover.report.figures import Change
from spillover.warehouse import Row

MOST_COLUMNS = 5


@dataclass(frozen=True)
class Point:
    days: int
    detectable: float
    is_projected: bool


@dataclass(frozen=True)
class Chart:
    """One metric. Without a mean to divide by, its figures are in its own unit."""

    metric: str
    is_relative: bool
    lines: dict[str, list[Point]]

    @property
    def days(self) -> dict[int, bool]:
        """Each length of test, and whether it is projected."""
        return dict(sorted((point.days, point.is_projected) for line in self.lines.values() for point in line))

    @property
    def main_days(self) -> list[int]:
        """A few lengths that stand for all: the last one rehearsed, and then those that double."""
        last = max((days for days, is_projected in self.days.items() if not is_projected), default=1)
        wanted = {last, 2 * last, 4 * last, 7, 14, 28, 1, last // 2}
        return [days for days in self.days if days in wanted][-MOST_COLUMNS:]

    @property
    def marked_days(self) -> list[int]:
        longest = max(self.days)
        return list(range(longest, 0, -math.ceil(longest / 4)))

    @property
    def axis(self) -> Axis:
        values = [point.detectable for line in self.lines.values() for point in line]
        return Axis(0, Axis.over(values).high, self.is_relative)

    def figure(self, design: str, days: int) -> str:
        size = next((point.detectable for point in self.lines[design] if point.days == days), None)
        return Change(size, is_relative=self.is_relative).size


def charts(rows: list[Row]) -> list[Chart]:
    found = []
    for metric, group in groupby(rows, lambda row: row["metric"]):
        known = [row for row in group if row["detectable_effect"] is not None]
        is_relative = all(row["relative_detectable_effect"] is not None for row in known)
        lines: dict[str, list[Point]] = {}
        for row in known:
            size = row["relative_detectable_effect" if is_relative else "detectable_effect"]
            lines.setdefault(_design(row), []).append(Point(int(row["days"]), size, bool(row.get("is_projected"))))
        found += [Chart(metric, is_relative, lines)] if lines else []
    return found


def _design(row: Row) -> str:
    return "crossover" if row.get("design") == "crossover" else f"{100 * row['treated_share']:.3g}% treated"


def basis(tables: Tables) -> list[str]:
    """The days, sessions and creators that were used, the power and the level."""
    rehearsed = [row for row in tables.planning if not row.get("is_projected")]
    if not rehearsed:
        return []
    last = max(rehearsed, key=lambda row: (row["days"], row["sessions"] or 0))
    settings: dict[str, Any] = tables.settings
    days = figures.counted(last["days"], "day")
    if last.get("first_day"):
        days += f", {figures.days(last['first_day'], last['last_day'])}"
    facts = [f"rehearsed on {days}", figures.counted(last["sessions"] or 0, wording.trajectory(settings))]
    facts += [figures.counted(last["creators"], "creator")] if last.get("creators") else []
    power = float(last.get("power") or settings.get("spillover_power") or 0.8)
    return [*facts, f"power {100 * power:g}%", f"level {100 * float(settings['spillover_alpha']):g}%"]
