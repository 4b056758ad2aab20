"""How numbers are written, and whether a comparison is shown in percent or in the metric's own unit."""

import math
from dataclasses import dataclass

from spillover.report.tables import Comparison, Row

MISSING = "n/a"
SMALLEST_P_VALUE = 0.001


def percent(value: float | None, sign: str = "") -> str:
    """Two significant digits or more, so that a small lift does not read as zero."""
    if value is None:
        return MISSING
    decimals = min(6, max(1, 1 - math.floor(math.log10(abs(value * 100))))) if abs(value) > 1e-9 else 1
    return f"{value:{sign}z,.{decimals}%}"


def amount(value: float | None, sign: str = "") -> str:
    if value is None:
        return MISSING
    return f"{value:{sign},.0f}" if 1000 <= abs(value) < 1e12 else f"{value:{sign}z.3g}"


def count(value: float | None) -> str:
    return MISSING if value is None else f"{value:,.0f}"


def p_value(value: float | None) -> str:
    if value is None:
        return MISSING
    return f"< {SMALLEST_P_VALUE}" if value < SMALLEST_P_VALUE else f"{value:.3f}"


@dataclass(frozen=True)
class Interval:
    estimate: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class Scale:
    is_relative: bool

    @classmethod
    def of(cls, rows: list[Row]) -> "Scale":
        """A percentage of a negative mean has the opposite sign to the effect, and one of zero has no value."""
        return cls(all(row["session_mean"] > 0 for row in rows if row["session_mean"] is not None))

    def interval(self, row: Row, bounds: str = "ci") -> Interval:
        prefix = "relative_" if self.is_relative else ""
        return Interval(*(row.get(prefix + name) for name in ("estimate", f"{bounds}_lower", f"{bounds}_upper")))

    def write(self, value: float | None, sign: str = "+") -> str:
        return percent(value, sign) if self.is_relative else amount(value, sign)

    def span(self, interval: Interval) -> str:
        if interval.lower is None or interval.upper is None:
            return MISSING
        return f"{self.write(interval.lower)} to {self.write(interval.upper)}"


def headline_figures(comparison: Comparison) -> tuple[Scale, Interval, Interval]:
    """The scale, DQ and Naive. The summary has the lifts even if spillover_estimators leaves their rows out."""
    scale, summary = Scale.of(comparison.results), comparison.summary
    dq, naive = (scale.interval(comparison.result(name)) for name in ("dq_dr", "naive"))
    if scale.is_relative:
        dq = Interval(summary["lift"], summary["lift_lower"], summary["lift_upper"])
        return scale, dq, Interval(summary["naive_lift"], naive.lower, naive.upper)
    return scale, Interval(summary["estimate"], dq.lower, dq.upper), naive
