"""Times of assignment that the file has and the user has not mapped. Ignored, they can dilute the lift."""

import re
from dataclasses import replace
from datetime import date

from spillover.database import column_types, one_row, quote_text
from spillover.errors import UserError
from spillover.files.reading import Reading
from spillover.files.table import Field, Kind, read_table
from spillover.settings.model import Experiment, Settings
from spillover.terminal.shell import option

WHEN = "(at|on|date|day|time|timestamp|datetime|ts|dt)(utc|ms)?"
SURE_HEADER = re.compile(rf"(first)?(assign|enrol|expos|bucket|allocat|randomi[sz])[a-z]*{WHEN}")
# These may as well tell when the creator signed up or the file was made.
POSSIBLE_HEADER = re.compile(rf"(start(ed)?|created?|joined|entered|event|valid)?({WHEN}|from|since)")
TIMES = "unmapped_times"


def time_header(headers: list[str]) -> str | None:
    found = (header for kind in (SURE_HEADER, POSSIBLE_HEADER) for header in headers if kind.fullmatch(_folded(header)))
    return next((header.strip() for header in found), None)


def _folded(header: str) -> str:
    return re.sub("[^a-z]", "", header.lower())


def check_unmapped_times(
    reading: Reading, settings: Settings, pattern: str, fields: list[Field], header: str, log: str
) -> None:
    """A warning if mapping the column would change the results, and otherwise a note."""
    cure = option("--assignment-column", f"assigned_at={header}")
    unused = f"The assignments have the column {header!r}, which was not used"
    keys = [field for field in fields if field.name in ("experiment", "creator_id")]
    try:
        read_table(replace(reading, notes=[]), pattern, [*keys, Field("at", header, Kind.ASSIGNMENT_TIME)], TIMES)
    except UserError:
        is_sure = bool(SURE_HEADER.fullmatch(_folded(header)))
        reading.note(f"{unused}. If creators joined during the experiment, pass {cure}.", is_warning=is_sure)
        return
    problems = {
        experiment.name: problem
        for experiment in settings.creator_experiments
        if (problem := _problem(reading, experiment, header, cure, log))
    }
    for name, problem in problems.items():
        reading.note(f"{unused}. {problem}", is_warning=True, experiment=name)
    if not problems:
        reading.note(f"{unused}. If it says when each creator was assigned, pass {cure}.")
    reading.connection.execute(f"drop table {TIMES}")


def _problem(reading: Reading, experiment: Experiment, header: str, cure: str, log: str) -> str | None:
    connection, day = reading.connection, reading.local_day("viewed_at")
    start, end = experiment.start or date.min, experiment.end or date.max
    first, last = one_row(
        connection, f"select min({day}), max({day}) from {log} where {day} between '{start}' and '{end}'"
    )
    if first is None:
        return None
    rows = f"lower(trim(experiment)) = lower(trim({quote_text(experiment.name)}))"
    opening, late, later_than_opening = one_row(
        connection,
        f"""
        with joined as (
            select min(coalesce({reading.local_day('"at"')}, date '{date.min}')) as day from {TIMES}
            where {rows if "experiment" in column_types(connection, f"from {TIMES}") else "true"} group by creator_id
        )
        select min(day), count(*) filter (day > '{first}'), count(*) filter (day > (select min(day) from joined))
        from joined
        """,
    )
    if opening is not None and first < opening <= last:
        return (
            f"According to that column, nobody had been assigned in the first {(opening - first).days} day(s), "
            "which dilute the lift. "
            f"Pass --start {opening}{f' and, as others joined later, {cure}' if later_than_opening else ''}."
        )
    # With a default arm everyone counts from the start, whatever the times.
    if late and SURE_HEADER.fullmatch(_folded(header)) and experiment.default_arm is None:
        return (
            f"According to that column, {late:,} creator(s) joined after {first}, and their earlier views dilute "
            f"the lift. Pass {cure}."
        )
    return None
