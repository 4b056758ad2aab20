"""Spellings of a time, and what stands for none."""

from datetime import datetime

import pytest

from python_checks.tests.files.reader import EPOCH, MOMENT, refused
from spillover.files.table import Kind


def test_spellings_of_a_time(reader):
    spellings = [
        *("2026-03-14T15:04:05", "2026-03-14 15:04:05.000", "2026-03-14T15:04:05Z", "2026-03-14T17:04:05+02:00"),
        *("2026-03-14 09:34:05-0530", "2026-03-14 17:04:05+02", "2026-03-14 15:04:05 UTC", "2026-03-14 17:04:05 +0200"),
        *("2026-03-14 15:04:05 +0000 UTC", "2026/3/14 15:04:05", "20260314T150405Z", "20260314150405"),
        *("14.03.2026 15:04:05,000", "14/03/2026 15:04:05", "14 Mar 2026 15:04:05", "14-MAR-26 03:04:05 pm"),
        *("March 14th, 2026 at 3:04:05\u202fPM", "Sat, 14 Mar 2026 15:04:05 GMT", "14/Mar/2026:10:04:05 -0500"),
        *("2026-03-14 16:04:05 GMT+1", "2026年3月14日 15:04:05"),
        *(str(EPOCH), f"{EPOCH}.0", f"{EPOCH}000", f"{EPOCH}000000", f"{EPOCH}000000000", f"{EPOCH:.9e}"),
        repr((MOMENT - datetime(1899, 12, 30)).total_seconds() / 86400),
    ]
    assert dict(zip(spellings, reader.column(Kind.TIME, spellings), strict=True)) == dict.fromkeys(spellings, MOMENT)


def test_twelve_o_clock_and_fractions(reader):
    assert reader.column(Kind.TIME, ["3/14/26 12:01 AM", "3/14/26 12:01:02.25 PM", f"{EPOCH}123"]) == [
        datetime(2026, 3, 14, 0, 1),
        datetime(2026, 3, 14, 12, 1, 2, 250_000),
        MOMENT.replace(microsecond=123_000),
    ]


def test_day_numbers_with_any_count_of_decimals(reader):
    # Day 46084 is 3 March 2026, and 0.77 of a day is 18:28:48.
    clocks = {"": (0, 0, 0), ".5": (12, 0, 0), ".77": (18, 28, 48), ",77": (18, 28, 48), ".125": (3, 0, 0)}
    times = [datetime(2026, 3, 3, *clock) for clock in clocks.values()]
    assert reader.column(Kind.TIME, [f"46084{decimals}" for decimals in clocks]) == times
    assert reader.column(Kind.ASSIGNMENT_TIME, [f"46084{decimals}" for decimals in clocks]) == times
    assert reader.column(Kind.TIME, ["20260303"]) == times[:1]


def test_day_numbers_that_are_all_rounded_get_a_warning(reader):
    rounded = [f"46084.{hundredths:02}" for hundredths in range(60)]
    reader.column(Kind.TIME, rounded)
    assert "at most four decimals" in reader.warnings
    reader.column(Kind.TIME, [*rounded, "46084.0793287037"])
    assert not reader.warnings


def test_typed_times(reader):
    for value in (
        f"{EPOCH}",
        f"{EPOCH}000",
        f"{EPOCH}::double",
        f"'{MOMENT}'::timestamp_ns",
        f"'{MOMENT}Z'::timestamptz",
    ):
        assert reader.field(reader.parquet(f"select {value} as x"), Kind.TIME) == [MOMENT]
    for value in (f"{EPOCH}::float", "'infinity'::timestamp", "true"):
        with refused("time"):
            reader.field(reader.parquet(f"select {value} as x"), Kind.TIME)


@pytest.mark.parametrize(
    "value",
    [
        *("2026-02-30 10:00:00", "2026-03-14 10:00:00 CST", "14/03/2026 25:00", "14/03/2026 13:00 PM", "10:00:00"),
        *("yesterday", "12345", "1.77236E+12", "202603141504"),
    ],
)
def test_what_is_not_a_time_is_refused(reader, value):
    with refused("data row 2", value):
        reader.column(Kind.TIME, [str(MOMENT), value])


def test_order_of_day_and_month(reader):
    unclear = "03/04/2026 10:00"
    with refused("03/04/2026", "--date-order dmy (03 April 2026)", "--date-order mdy (04 March 2026)"):
        reader.column(Kind.TIME, [unclear])
    assert reader.column(Kind.TIME, [unclear], date_order="dmy") == [datetime(2026, 4, 3, 10)]
    assert reader.column(Kind.TIME, [unclear, "03/13/2026 10:00"])[0] == datetime(2026, 3, 4, 10)
    assert reader.column(Kind.TIME, [unclear, "13/04/2026 10:00"])[0] == datetime(2026, 4, 3, 10)
    assert reader.column(Kind.TIME, ["03.04.2026 10:00"]) == [datetime(2026, 4, 3, 10)]
    with refused("--date-order dmy", "--date-order ymd"):
        reader.column(Kind.TIME, ["26-03-14 10:00"])
    with refused("data row 2"):
        reader.column(Kind.TIME, ["13/04/2026 10:00", "04/13/2026 10:00"])


def test_times_without_a_zone(reader):
    zoneless, with_zone = "2026-03-14 11:04:05", "2026-03-14T15:04:05Z"
    assert reader.column(Kind.TIME, [zoneless, with_zone, EPOCH], file_timezone="America/New_York") == [MOMENT] * 3
    assert not reader.warnings
    assert reader.column(Kind.TIME, [MOMENT], day_timezone="America/New_York") == [MOMENT]
    assert "--file-timezone" in reader.warnings
    reader.column(Kind.TIME, [zoneless, with_zone])
    assert "--file-timezone" in reader.warnings
    reader.column(Kind.TIME, ["2026-11-01 01:30:00", "2026-03-08 02:30:00", zoneless], file_timezone="America/New_York")
    assert "2 times fall in an hour" in reader.warnings


def test_times_that_have_lost_their_seconds_get_a_warning(reader):
    reader.column(Kind.TIME, [f"3/14/2026 10:{minute:02}" for minute in range(60)])
    assert "no seconds" in reader.warnings


@pytest.mark.parametrize(
    ("real", "placeholder"),
    [
        *((EPOCH * 1000, value) for value in (0, -1, 2**63 - 1)),
        *((MOMENT, value) for value in ("0", "1970-01-01 00:00:00", "0000-00-00 00:00:00", "9999-12-31 23:59:59")),
        (f"{MOMENT}Z", "0001-01-01T00:00:00"),
    ],
)
def test_a_stray_placeholder_is_a_missing_time(reader, real, placeholder):
    assert reader.column(Kind.TIME, [real, placeholder, real]) == [MOMENT, None, MOMENT]
    assert f"'{placeholder}' was read as empty in 1 of the rows" in reader.notes
    assert not reader.warnings


def test_typed_and_computed_placeholders(reader):
    for real, placeholder in ((EPOCH, 0), (f"timestamp '{MOMENT}'", "timestamp 'infinity'")):
        assert reader.field(reader.parquet(f"select unnest([{real}, {placeholder}]) as x"), Kind.TIME) == [MOMENT, None]
    assert reader.column(Kind.TIME, [EPOCH * 1000, 0], "epoch_ms(x)") == [MOMENT, None]


def test_many_placeholders_are_refused_with_a_cure_that_works(reader):
    for real, placeholder in ((EPOCH, "0"), (MOMENT, "1970-01-01 00:00:00")):
        values = [real] * 18 + [placeholder] * 2
        with refused("data row 19", "10% of the rows", f"nullif(column, '{placeholder}')"):
            reader.column(Kind.TIME, values)
        assert reader.column(Kind.TIME, values, f"nullif(x, '{placeholder}')") == [MOMENT] * 18 + [None] * 2


def test_early_times_that_are_not_placeholders(reader):
    assert reader.column(Kind.TIME, [0, 1000], "epoch_ms(x)") == [
        datetime(1970, 1, 1, 0, 0, second) for second in (0, 1)
    ]
    assert not reader.warnings
    reader.column(Kind.TIME, [EPOCH, EPOCH + 1], "epoch_ms(x)")
    assert "starts at 1970-01-21" in reader.warnings
    assert reader.column(Kind.NUMBER, ["1975-01-01 10:00:00", MOMENT], "year(x)") == [1975, 2026]


def test_a_placeholder_does_not_settle_the_order_of_dates(reader):
    with refused("--date-order dmy"):
        reader.column(Kind.TIME, ["03/04/2026 10:00", "-1"])
