"""Where a value lies on a chart."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

MOST_STEPS = 6
PADDING = 0.08


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    is_relative: bool

    @classmethod
    def over(cls, values: Iterable[float | None], is_relative: bool = True) -> "Axis":
        """It holds zero and every value, with room for a mark at either end."""
        known = [0.0, *(value for value in values if value is not None)]
        room = PADDING * (max(known) - min(known)) or 0.01
        return cls(min(known) - room, max(known) + room, is_relative)

    def place(self, value: float) -> float:
        """From 0 at the low end to 100 at the high one."""
        return round(100 * (value - self.low) / (self.high - self.low), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """The place and the label of each round value."""
        shortest = (self.high - self.low) / MOST_STEPS
        power = 10.0 ** math.floor(math.log10(shortest))
        step = next(size * power for size in (1, 2, 5, 10) if size * power >= shortest)
        factor, unit = (100, "%") if self.is_relative else (1, "")
        values = (number * step for number in range(math.ceil(self.low / step), math.floor(self.high / step) + 1))
        return [(self.place(value), f"{value * factor:+g}{unit}" if value else "0") for value in values]
