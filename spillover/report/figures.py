"""How numbers and days are written."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

MISSING = "n/a"
SMALLEST_P_VALUE = 0.001


def percent(value: float | None, sign: str = "") -> str:
    """Two significant digits or more, so that a small lift does not read as zero."""
    if value is None:
        return MISSING
    decimals = min(6, max(1, 1 - math.floor(math.log10(abs(value * 100))))) if abs(value) > 1e-9 else 1
    return f"{value:{sign}z,.{decimals}%}"


def points(value: float, sign: str = "") -> str:
    """A difference between two percentages."""
    return f"{percent(value, sign).removesuffix('%')} points"


def amount(value: float | None, sign: str = "") -> str:
    if value is None:
        return MISSING
    return f"{value:{sign},.0f}" if 1000 <= abs(value) < 1e12 else f"{value:{sign}z.3g}"


def count(value: float | None) -> str:
    return MISSING if value is None else f"{value:,.0f}"


def counted(number: float, noun: str) -> str:
    return f"{count(number)} {noun}{'' if number == 1 else 's'}"


def p_value(value: float | None) -> str:
    if value is None:
        return MISSING
    return f"< {SMALLEST_P_VALUE}" if value < SMALLEST_P_VALUE else f"{value:.3f}"


def level(alpha: float) -> str:
    return f"{100 - float(f'{100 * alpha:.2g}'):.10g}%"


def day(value: date, with_year: bool = True) -> str:
    return f"{value.day} {value:%b}" + (f" {value.year}" if with_year else "")


def days(first: date, last: date) -> str:
    return f"{day(first, with_year=first.year != last.year)} to {day(last)}"


def listed(names: list[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


@dataclass(frozen=True)
class Change:
    """An estimate and its interval, as a share of a mean or in the metric's own unit."""

    estimate: float | None
    lower: float | None = None
    upper: float | None = None
    is_relative: bool = True

    @classmethod
    def of(cls, row: dict[str, Any], column: str, bounds: str = "", is_relative: bool = True) -> "Change":
        """The bounds are the columns that end in _lower and _upper. Columns that an earlier release lacks are None."""
        prefix = bounds or column
        return cls(row.get(column), row.get(f"{prefix}_lower"), row.get(f"{prefix}_upper"), is_relative)

    def __iter__(self) -> Iterator[float | None]:
        return iter((self.estimate, self.lower, self.upper))

    def __str__(self) -> str:
        return self.write(self.estimate)

    def write(self, value: float | None, sign: str = "+") -> str:
        return percent(value, sign) if self.is_relative else amount(value, sign)

    @property
    def size(self) -> str:
        return self.write(self.estimate and abs(self.estimate), sign="")

    @property
    def span(self) -> str:
        if self.lower is None or self.upper is None:
            return "" if self.estimate is None else "no interval"
        return f"{self.write(self.lower)} to {self.write(self.upper)}"

    @property
    def with_span(self) -> str:
        return f"{self} ({self.span})" if self.span else str(self)

    def noise(self, row: dict[str, Any]) -> "Change":
        """Without the row's allowance, which takes the same share of every interval that is made from its lift."""
        if not row.get("allowance") or self.lower is None or self.upper is None or row["lift_lower"] is None:
            return self
        widening = row["allowance"] * (self.upper - self.lower) / (row["lift_upper"] - row["lift_lower"])
        return Change(self.estimate, self.lower + widening, self.upper - widening, self.is_relative)

    def in_units_of(self, mean: float) -> "Change":
        estimate, lower, upper = (None if value is None else value * mean for value in self)
        return Change(estimate, *((lower, upper) if mean > 0 else (upper, lower)), is_relative=False)
