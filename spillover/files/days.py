"""The day of a row of activity: a date as it stands, or a time in UTC, whose day the package works out."""

from spillover.database import quote_text
from spillover.files.column import Column
from spillover.files.times import COMPACT_DATE, clock_readings, is_bare_date, warn_of_assumed_zone

NOT_A_DAY = (
    "is not a date that can be read. Use 2026-03-01, "
    "or map the column to an expression such as strptime(column, 'format')"
)


def as_day(column: Column) -> str:
    reading = column.reading
    if column.type == '"NULL"' or (column.is_numeric and column.as_text.all_match(COMPACT_DATE)):
        column = column.as_text
    column, utc, lacks_zone, local = clock_readings(column)
    clock = f"(case when {lacks_zone} then {local} else {utc} end)"
    order = f". Note that --date-order is {reading.options.date_order}" if reading.options.date_order else ""
    column.refuse(f"not coalesce(isfinite({clock}), false)", NOT_A_DAY + order)

    # Many programs save a date as its midnight, with no zone or in UTC. Moved to another zone, it could lose a day.
    is_midnight = f"{clock} = date_trunc('day', {clock})"
    if not column.count(f"not {is_midnight}")[0]:
        return f"{clock}::date"

    is_date = is_bare_date(column, lacks_zone, local)
    file_zone, day_zone = reading.options.file_timezone, reading.options.day_timezone
    instant = f"timezone(if({lacks_zone}, {quote_text(file_zone or 'UTC')}, 'UTC'), {clock})"
    on_the_clock = f"timezone({quote_text(day_zone)}, {instant})"
    zoneless, times_of_day, example = column.measure(
        f"count({column.value}) filter ({lacks_zone} and not {is_date})",
        f"count(distinct {on_the_clock}::time)",
        f"max({on_the_clock}::time)::varchar",
    )
    if zoneless and not file_zone and day_zone != "UTC":
        warn_of_assumed_zone(column, zoneless)
    reading.note(f"{column.title} has times, and each row counts on the day on which its time falls in {day_zone}.")
    # Midnights in another zone fall at one time of day, or at two if the clocks changed.
    if times_of_day <= 2 and example != "00:00:00":
        reading.note(
            f"{column.title} has hardly any time of day but {example} in {day_zone}. If these are the midnights of "
            "another zone, rows may count on the wrong day. Pass that zone as --timezone, or export dates.",
            is_warning=True,
        )
    # A date among times stands for its noon, which every day has, whatever the clocks do.
    noon = f"timezone({quote_text(day_zone)}, {clock} + interval 12 hour)"
    return f"timezone('UTC', if({is_date}, {noon}, {instant}))"
