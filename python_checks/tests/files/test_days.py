"""The day of a row of the creators' activity."""

from datetime import date, datetime

import pytest

from python_checks.tests.files.reader import refused
from spillover.files.table import Kind

DAY = date(2026, 3, 14)
ZONES = {"day_timezone": "America/Los_Angeles", "file_timezone": "Asia/Tokyo"}


def test_a_date_is_that_day_in_any_zone(reader):
    dates = ["2026-03-14", "14/03/2026", "14 Mar 2026", "20260314", "46095"]
    midnights = ["2026-03-14 00:00:00", "2026-03-14T00:00:00.000Z", "1773446400000"]
    assert reader.column(Kind.DAY, [*dates, *midnights, ""], **ZONES) == [DAY] * 8 + [None]
    assert not reader.notes


@pytest.mark.parametrize("value", ["date '2026-03-14'", "timestamp '2026-03-14'", "20260314", "1773446400"])
def test_typed_dates_likewise(reader, value):
    assert reader.field(reader.parquet(f"select {value} as x"), Kind.DAY, **ZONES) == [DAY]


def test_times_are_handed_on_in_utc_and_a_date_among_them_as_its_noon(reader):
    # Los Angeles is seven hours behind UTC, and sixteen behind Tokyo.
    times = ["2026-03-15T06:59:00Z", "2026-03-15T07:00:00Z", "2026-03-15 15:30:00", "2026-03-15"]
    expected = [datetime(2026, 3, 15, *time) for time in ((6, 59), (7, 0), (6, 30), (19, 0))]
    assert reader.column(Kind.DAY, times, **ZONES) == expected
    assert not reader.warnings
    reader.column(Kind.DAY, times, day_timezone="Asia/Tokyo")
    assert "1 times have no zone" in reader.warnings


def test_midnights_of_another_zone_get_a_warning(reader):
    midnights = ["2026-03-14T00:00:00+09:00", "2026-03-15T00:00:00+09:00"]
    assert reader.column(Kind.DAY, midnights, day_timezone="Asia/Tokyo") == [datetime(2026, 3, d, 15) for d in (13, 14)]
    assert not reader.warnings
    reader.column(Kind.DAY, midnights)
    assert "Pass that zone as --timezone" in reader.warnings


@pytest.mark.parametrize("value", ["2026-02-30", "Monday", "3", "2026-03", "Total"])
def test_what_is_not_a_date_is_refused(reader, value):
    with refused("data row 2", value, "is not a date"):
        reader.column(Kind.DAY, [DAY, value])


def test_dates_that_could_be_read_in_two_orders(reader):
    with refused("--date-order dmy"):
        reader.column(Kind.DAY, ["03/04/2026"])
    assert reader.column(Kind.DAY, ["03/04/2026"], date_order="mdy") == [date(2026, 3, 4)]
