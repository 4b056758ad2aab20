"""When creators were assigned. Unlike the time of a view, this may be a whole day, or stand for "always"."""

from spillover.database import quote_text
from spillover.files.column import Column
from spillover.files.times import (
    EPOCH_SECONDS,
    NOT_A_TIME,
    PLACEHOLDER,
    UNITS_PER_SECOND,
    clock_readings,
    is_bare_date,
    warn_of_assumed_zone,
)

# The placeholders for the latest possible time, which cannot mean "always".
LAST_TIME = r"(253402300799|9223372036|9\.22337|infinity).*"


def as_assignment_time(column: Column) -> str:
    """A UTC timestamp, or null for a creator who always had the arm."""
    options = column.reading.options
    if column.type == '"NULL"':
        return "null::timestamp"
    column, utc, lacks_zone, local = clock_readings(column)
    text = column.as_text
    is_date = is_bare_date(column, lacks_zone, local)
    zone = f"if({is_date}, {quote_text(options.day_timezone)}, {quote_text(options.file_timezone or 'UTC')})"
    time = f"case when {lacks_zone} then timezone({zone}, {local})::timestamp else {utc} end"

    is_early = f"({text.matches(PLACEHOLDER)} and not {text.matches(LAST_TIME)})"
    is_always = f"({column.value} is not null and coalesce({time} < timestamp '1990-01-01', {is_early}))"
    column.refuse(
        f"not {is_always} and coalesce({time} >= timestamp '2100-01-01', {text.matches(LAST_TIME)})",
        "is no time of assignment. Remove the rows of creators who were never assigned",
    )
    column.refuse(f"not {is_always} and {time} is null", NOT_A_TIME)
    always, example, kinds, real, zoneless, number = column.measure(
        f"count(*) filter ({is_always})",
        f"min({text.value}) filter ({is_always})",
        f"count(distinct {time}) filter ({is_always})",
        f"count({column.value}) filter (not {is_always})",
        f"count({column.value}) filter (not {is_always} and {lacks_zone} and not {is_date})",
        f"max(try_cast({text.value} as double)) filter (not {lacks_zone})",
    )
    units = (unit for unit in UNITS_PER_SECOND if number and EPOCH_SECONDS[0] <= number / unit < EPOCH_SECONDS[1])
    column.reading.assignment_epoch_unit = next(units, None)
    if always:
        is_suspect = kinds > 1 and not real
        column.reading.note(
            f"{column.title}: a time such as {example!r} was read as assigned from the start in {always:,} of the rows."
            + (" If these are epochs, their unit is wrong: map the plain column." if is_suspect else ""),
            is_warning=is_suspect,
        )
    if zoneless and not options.file_timezone and options.day_timezone != "UTC":
        warn_of_assumed_zone(column, zoneless)
    return f"if({is_always}, null, {time})"
