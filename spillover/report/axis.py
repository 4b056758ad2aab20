"""Where a value lies on a chart."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

MOST_STEPS = 6
PADDING = 0.08
# How many characters fit side by side along the narrowest chart of the page.
WIDTH_IN_CHARACTERS = 28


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

    def holds(self, value: float | None) -> bool:
        return value is not None and self.low <= value <= self.high

    def place(self, value: float) -> float:
        """From 0 at the low end to 100 at the high one. A value beyond an end is placed on it."""
        return round(min(max(100 * (value - self.low) / (self.high - self.low), 0), 100), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """The place and the label of each round value. Where labels would touch, some are left empty."""
        length = self.high - self.low
        power = 10.0 ** math.floor(math.log10(length / MOST_STEPS))
        step = next(size * power for size in (1, 2, 5, 10) if size * power >= length / MOST_STEPS)
        factor, unit = (100, "%") if self.is_relative else (1, "")
        numbers = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        labels = {number: f"{number * step * factor:+g}{unit}" if number else "0" for number in numbers}
        steps_per_label = math.ceil((max(map(len, labels.values())) + 1) / (WIDTH_IN_CHARACTERS * step / length))
        every = min(steps_per_label, max(map(abs, numbers)))  # Zero alone would give no scale.
        return [(self.place(number * step), "" if number % every else label) for number, label in labels.items()]
