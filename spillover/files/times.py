"""Times of any common spelling or unit, as UTC timestamps."""

from typing import NamedTuple

from spillover.database import one_row, quote_text
from spillover.errors import UserError
from spillover.files.column import Column
from spillover.files.dates import read_dates

ISO = r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?"
ISO_WITH_ZONE = ISO + r"(Z|[-+](0\d|1[0-4])(:?[0-5]\d)?)"
NUMBER = r"\d{1,13}([.,]\d+)?|\d{15,19}(\.0+)?|\d\.\d{7,}[eE]\+?\d+"
ROUNDED = r"\d([.,]\d{1,6})?[eE]\+?\d+"
DATE_AND_CLOCK = r"[-/.\d]+ ([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?"
COMPACT = r"^(\d{8})[T ]?(\d\d)(\d\d)(\d\d)"
COMPACT_DATE = r"\d{8}"
HAS_CLOCK = r".*(:|\d{8}[T ]?\d{6}).*"
# A spreadsheet saves a day number as its cell shows it. The fourth decimal of a day is worth 8.64 seconds.
COARSE_DAY_NUMBER = r"\d{5}([.,]\d{1,4})?"
SPELLED = (
    r"(?i)^(.*?)(?:(?:[T_:]|,? +(?:at )?)(\d{1,2}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?[ \x{a0}\x{202f}]*"
    r"(?:([AP])\.?M\.?)? *((?:Z|UTC|GMT)?(?:([-+])(0?\d|1[0-4])(?::?([0-5]\d))?(?: UTC)?)?))?$"
)
SPELLED_PARTS = ["day", "hour", "minute", "second", "half", "zone", "sign", "zone_hours", "zone_minutes"]
MOST_DISTINCT_DATES = 20_000

# From 1990 to 2100 the ranges of the units do not overlap, so a number's size tells its unit.
EPOCH_SECONDS = (631_152_000, 4_102_444_800)
UNITS_PER_SECOND = (1, 1_000, 1_000_000, 1_000_000_000)
SPREADSHEET_DAYS = (32_874, 73_051)
FEWEST_TIMES_TO_JUDGE = 50

# What programs write for "no time": zero, minus one, the first or last time of Go and .NET, the largest integer.
PLACEHOLDER = (
    r"(-?0+|-1|-62135596800(000)*|253402300799(000|999)*)(\.0+)?|-?922337203685477580[78]|-?9\.22337\d*e\+18"
    r"|0000-00-00.*|00[./]00[./]0000.*|-?infinity"
)
PLAUSIBLE = "between timestamp '1990-01-01' and timestamp '2100-01-01'"
MOST_PLACEHOLDERS = 0.05

NOT_A_TIME = (
    "is not a time that can be read. Use 2026-03-01 10:00:00, with or without an offset such as +02:00, "
    "or an epoch from 1990 to 2100, or map the column to an expression such as strptime(column, 'format')"
)


def as_event_time(column: Column) -> str:
    """The time of something in the experiment, which 1970 or 9999 cannot be."""
    return as_time(column, has_placeholders=True)


def clock_readings(column: Column) -> tuple[Column, str, str, str]:
    """The cleaned column, and SQL for a value's UTC time, for whether it lacks a zone, and for its clock if so."""
    if column.type == "VARCHAR":
        column = column.without_words_for_missing()
        utc, lacks_zone, local = _from_text(column)
    elif column.type == "FLOAT":
        raise UserError(f"{column.title} is a 32-bit float, too coarse for a time. Export it as an integer.")
    elif column.is_numeric:
        column = column.with_value(f"nullif(({column.value})::double, 'nan'::double)")
        utc, lacks_zone, local = _from_epoch(column.value), _is_serial(column.value), _from_serial(column.value)
    elif column.type == "TIMESTAMP WITH TIME ZONE":
        utc, lacks_zone, local = f"({column.value})::timestamp", "false", "null::timestamp"
    elif column.type.startswith(("TIMESTAMP", "DATE")):
        utc, lacks_zone, local = "null::timestamp", "true", f"({column.value})::timestamp"
    else:
        raise UserError(f"{column.title} is of type {column.type}, not a time. Give an expression that is one.")
    return column, utc, lacks_zone, local


def as_time(column: Column, *, has_placeholders: bool = False) -> str:
    column, utc, lacks_zone, local = clock_readings(column)
    zone = column.reading.options.file_timezone
    from_local = f"timezone({quote_text(zone)}, {local})::timestamp" if zone else local
    time = f"case when {lacks_zone} then {from_local} else {utc} end"
    found = _census(column, time, lacks_zone)
    if has_placeholders and found.plausible < found.present and (is_placeholder := _placeholders(column, time, found)):
        column = column.with_value(f"if({is_placeholder}, null, {column.value})")
        time = f"if({is_placeholder}, null, {time})"
        found = _census(column, time, lacks_zone)
    _check(column, found, time, lacks_zone, local)
    return time


class Census(NamedTuple):
    present: int
    readable: int
    plausible: int
    zoneless: int
    with_seconds: int
    with_clock: int


def _census(column: Column, time: str, lacks_zone: str) -> Census:
    query = f"""
        select
            count(*), count(*) filter (isfinite(time)), count(*) filter (time {PLAUSIBLE}),
            count(*) filter (lacks_zone),
            count(*) filter (epoch_us(time) % 60000000 != 0), count(*) filter (epoch_us(time) % 900000000 != 0)
        from (
            select {time} as time, {lacks_zone} as lacks_zone
            from {column.source.view} where {column.value} is not null
        )
    """
    return Census(*one_row(column.reading.connection, query))


def _placeholders(column: Column, time: str, found: Census) -> str | None:
    """SQL for whether a value stands for a missing time, if a few do."""
    text = column.as_text
    is_placeholder = f"coalesce(not ({time} {PLAUSIBLE}), {text.matches(PLACEHOLDER)})"
    count, example, kinds = column.measure(
        f"count(*) filter ({is_placeholder})",
        f"min({text.value}) filter ({is_placeholder})",
        f"count(distinct {time}) filter ({is_placeholder})",
    )
    if not count:
        return None
    if not found.plausible and kinds > 1:
        _warn_of_wrong_unit(column, time)
        return None
    if count == found.present or count > max(1, MOST_PLACEHOLDERS * found.present):
        column.refuse(
            is_placeholder,
            f"is a placeholder and not a time, in {count / found.present:.0%} of the rows. Export the real times or, "
            f"to count these as missing, map the column to nullif(column, '{example}')",
        )
    column.reading.note(
        f"{column.title}: a placeholder such as {example!r} was read as empty in {count:,} of the rows."
    )
    return is_placeholder


def _warn_of_wrong_unit(column: Column, time: str) -> None:
    """Times in 1970 suggest an epoch in the wrong unit, unless they start at zero, as a simulated log's may."""
    first, starts_at_zero = column.measure(f"min({time})::varchar", f"epoch(min({time})) between 0 and 600")
    if not starts_at_zero:
        column.reading.note(
            f"{column.title} has no time from 1990 to 2100, and starts at {first}. If the times are epochs, their "
            "unit is wrong: map the plain column, whose unit is found from its size.",
            is_warning=True,
        )


def _check(column: Column, found: Census, time: str, lacks_zone: str, local: str) -> None:
    reading = column.reading
    present, readable, _, zoneless, with_seconds, with_clock = found
    if readable < present:
        if column.type == "VARCHAR":
            column.refuse(column.matches(ROUNDED), "is a time that a spreadsheet has rounded. Export the file again")
        order = reading.options.date_order
        given_order = f". Note that --date-order is {order}" if order else ""
        column.refuse(f"not coalesce(isfinite({time}), false)", NOT_A_TIME + given_order)
    if present >= FEWEST_TIMES_TO_JUDGE and not with_seconds:
        reading.note(
            f"{column.title} has no {'seconds' if with_clock else 'minutes'}, as when a spreadsheet has saved the "
            "file. Views with one time count as simultaneous, or as duplicates if of one creator. Export full times.",
            is_warning=True,
        )
    elif present >= FEWEST_TIMES_TO_JUDGE and column.as_text.all_match(COARSE_DAY_NUMBER):
        reading.note(
            f"{column.title} has a spreadsheet's day numbers with at most four decimals, so its times are rounded to "
            "9 seconds or more. Views with one time count as simultaneous, or as duplicates if of one creator. "
            "Export full times.",
            is_warning=True,
        )
    if zoneless and reading.options.file_timezone:
        clock = f"if({column.value} is not null and {lacks_zone}, {local}, null)"
        _warn_of_clock_changes(column, clock, quote_text(reading.options.file_timezone))
    elif zoneless and (zoneless < present or reading.options.day_timezone != "UTC"):
        warn_of_assumed_zone(column, zoneless)


def is_bare_date(column: Column, lacks_zone: str, local: str) -> str:
    """SQL for whether a value is a date with no time or zone. The arguments come from `clock_readings`."""
    return f"({lacks_zone} and {local} = date_trunc('day', {local}) and not {column.as_text.matches(HAS_CLOCK)})"


def warn_of_assumed_zone(column: Column, zoneless: int) -> None:
    column.reading.note(
        f"{column.title}: {zoneless:,} times have no zone and were read as UTC. "
        "Confirm that with --file-timezone UTC, or name the zone that they are in.",
        is_warning=True,
    )


def _warn_of_clock_changes(column: Column, local: str, zone: str) -> None:
    def on_the_clock(shift: int) -> str:
        return f"timezone({zone}, timezone({zone}, minute) + to_minutes({shift}))"

    (count,) = column.reading.connection.execute(f"""
        select coalesce(sum(times), 0)
        from (select date_trunc('minute', {local}) as minute, count(*) as times from {column.source.view} group by 1)
        where minute != {on_the_clock(0)} or minute in ({on_the_clock(-60)}, {on_the_clock(60)})
    """).fetchall()[0]
    if count:
        column.reading.note(
            f"{column.title}: {count:,} times fall in an hour that the clocks repeated or skipped, so their order is "
            "uncertain. Export times in UTC or with an offset.",
            is_warning=True,
        )


def _from_epoch(number: str) -> str:
    first, last = EPOCH_SECONDS
    units = " ".join(
        f"when {number} between {first * unit} and {last * unit} then round({number} * {1_000_000 / unit!r}::double)"
        for unit in UNITS_PER_SECOND
    )
    return f"make_timestamp((case {units} end)::bigint)"


def _is_serial(number: str) -> str:
    return f"{number} between {SPREADSHEET_DAYS[0]} and {SPREADSHEET_DAYS[1]}"


def _from_serial(number: str) -> str:
    """Null for an epoch, which as a number of days would overflow."""
    return f"timestamp '1899-12-30' + to_milliseconds(round(if({_is_serial(number)}, {number}, null) * 86400000))"


def _from_text(column: Column) -> tuple[str, str, str]:
    """SQL for the time of a value with a zone, for whether it lacks one, and for its clock time if so."""
    value = column.value
    number = f"try_cast(replace({value}, ',', '.') as double)"
    is_number = f"({column.matches(NUMBER)} and not {column.matches(COMPACT_DATE)})"
    spellings = {
        ISO: ("null::timestamp", "true", f"try_cast({value} as timestamp)"),
        ISO_WITH_ZONE: (f"try_cast({value} as timestamptz)::timestamp", "false", "null::timestamp"),
    }
    if only := next((pattern for pattern in spellings if column.all_match(pattern)), None):
        return spellings[only]
    kinds = {column.matches(pattern): sql for pattern, sql in spellings.items()}
    kinds[is_number] = _from_epoch(number), _is_serial(number), _from_serial(number)

    expanded = rf"regexp_replace({value}, '{COMPACT}', '\1 \2:\3:\4')"
    parts = f"regexp_extract({expanded}, '{SPELLED}', {SPELLED_PARTS})"
    # Capturing parts is slow, so the commonest spelling is split at its space.
    is_simple, day, clock = column.matches(DATE_AND_CLOCK), *(f"split_part({value}, ' ', {i})" for i in (1, 2))
    any_day = f"case when {' or '.join(kinds)} then null when {is_simple} then {day} else ({parts}).day end"
    if calendar := _calendar(column, any_day):
        kinds[is_simple] = "null::timestamp", "true", f"{calendar}[{day}] + try_cast({clock} as time)"
        time = _from_parts(parts, calendar)
        kinds["true"] = time, f"({parts}).zone = ''", time
    utc, lacks_zone, local = (
        f"(case {' '.join(f'when {test} then {sql[i]}' for test, sql in kinds.items())} end)" for i in range(3)
    )
    return utc, lacks_zone, local


def _calendar(column: Column, day: str) -> str | None:
    """A SQL map from each of the column's spellings of a date to that date."""
    rows = f"{column.source.view} where not {column.matches(PLACEHOLDER)}"
    query = f"select distinct {day} from {rows} limit {MOST_DISTINCT_DATES}"
    texts = [text for (text,) in column.reading.connection.execute(query).fetchall() if text]
    dates = read_dates(texts, column.reading.options.date_order, column.title)
    entries = ", ".join(f"{quote_text(text)}: date '{date}'" for text, date in dates.items())
    return f"(map {{{entries}}})" if dates else None


def _from_parts(parts: str, calendar: str) -> str:
    def part(name: str) -> str:
        return f"coalesce(try_cast(replace(part.{name}, ',', '.') as double), 0)"

    hour = f"""case
        when part.half = '' and {part("hour")} < 24 then {part("hour")}
        when part.half != '' and {part("hour")} <= 12 then {part("hour")} % 12 + if(upper(part.half) = 'P', 12, 0)
    end"""
    offset = f"if(part.sign = '-', -1, 1) * ({part('zone_hours')} * 3600 + {part('zone_minutes')} * 60)"
    seconds = f"{hour} * 3600 + {part('minute')} * 60 + {part('second')} - {offset}"
    time = f"{calendar}[part.day] + to_microseconds(round(({seconds}) * 1e6)::bigint)"
    return f"list_transform([{parts}], lambda part: {time})[1]"  # The lambda runs the pattern only once.
