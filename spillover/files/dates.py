"""The date part of times that are not ISO. A log has few distinct dates, so Python reads them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime

from spillover.errors import UserError

WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
UNAMBIGUOUS = ("%Y %m %d", "%Y %b %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %b %y", "%b %d %y")
ORDERS = {"dmy": ("%d %m %Y", "%d %m %y"), "mdy": ("%m %d %Y", "%m %d %y"), "ymd": ("%y %m %d",)}


def _parse(text: str, order: str) -> date | None:
    plain = WEEKDAY.sub("", text.lower())
    plain = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1 \2 \3", plain)
    plain = re.sub(r"(?<=\d)(st|nd|rd|th)\b|(?<=\bsep)t\b", "", plain)
    plain = re.sub(r"[-/.,\s年月日]+", " ", plain).strip()
    for spelling in UNAMBIGUOUS + ORDERS[order]:
        with suppress(ValueError):
            return datetime.strptime(plain, spelling).date()
    return None


def read_dates(texts: Sequence[str], stated_order: str | None, title: str) -> dict[str, date]:
    """The texts that are dates, in the order of day and month that fits the most of them."""
    readings = {order: {text: day for text in texts if (day := _parse(text, order))} for order in ORDERS}
    most = max(map(len, readings.values()))
    fitting = {order: days for order, days in readings.items() if len(days) == most}
    if stated_order:
        return readings[stated_order]
    first = next(iter(fitting.values()))
    disputed = [text for text in first if any(days.get(text) != first[text] for days in fitting.values())]
    # Nobody writes the month first with dots.
    with_dots = "dmy" in fitting and all(re.fullmatch(r"\d+\. ?\d+\. ?\d{4}\.?", text) for text in disputed)
    if not disputed or with_dots or most < len(texts):
        return first
    example = min(disputed)
    choices = " or ".join(f"--date-order {order} ({days[example]:%d %B %Y})" for order, days in fitting.items())
    raise UserError(f"{title} has dates like {example!r}, and none that settles their order. Pass {choices}.")
