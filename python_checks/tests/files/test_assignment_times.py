"""Times of assignment, and the flag of ghost rows."""

from datetime import date, datetime

import pytest

from python_checks.tests.files.reader import EPOCH, MOMENT, refused
from spillover.files.table import Kind

AT = Kind.ASSIGNMENT_TIME
LOS_ANGELES = {"day_timezone": "America/Los_Angeles"}
MIDNIGHT_THERE = datetime(2026, 3, 1, 8)


@pytest.mark.parametrize("day", ["2026-03-01", "1 Mar 2026", "20260301", "46082"])
@pytest.mark.parametrize("file_timezone", [None, "Asia/Tokyo"])
def test_a_date_is_that_day_where_days_begin(reader, day, file_timezone):
    assert reader.column(AT, [day] * 60, file_timezone=file_timezone, **LOS_ANGELES) == [MIDNIGHT_THERE] * 60
    assert not reader.notes


def test_typed_dates_likewise(reader):
    for path in (reader.parquet("select date '2026-03-01' as x"), reader.workbook(a=[["x"], [date(2026, 3, 1)]])):
        assert reader.field(path, AT, file_timezone="UTC", **LOS_ANGELES) == [MIDNIGHT_THERE]
    assert reader.column(AT, ["2026-03-01 17:00:00"], "x::date", **LOS_ANGELES) == [MIDNIGHT_THERE]


def test_a_time_beside_dates_keeps_the_zone_of_the_file(reader):
    values = ["2026-03-01", "2026-03-01 00:00:00", "2026-03-01T09:00:00+01:00"]
    assert reader.column(AT, values, **LOS_ANGELES) == [MIDNIGHT_THERE, datetime(2026, 3, 1), MIDNIGHT_THERE]
    assert "1 times have no zone" in reader.warnings


@pytest.mark.parametrize("always", ["", "0", "1970-01-01", "1970-01-01T00:00:00Z", "0001-01-01 00:00:00", "NaT"])
def test_any_number_of_creators_may_always_have_had_their_arm(reader, always):
    assert reader.column(AT, [always] * 3 + ["2026-03-01"]) == [None] * 3 + [datetime(2026, 3, 1)]
    assert reader.column(AT, [always] * 3) == [None] * 3
    assert not reader.warnings


def test_times_that_cannot_mean_always(reader):
    for never in ("9999-12-31", "infinity"):
        with refused("data row 2", "never assigned"):
            reader.column(AT, ["2026-03-01", never])
    with refused("'soon'", "not a time"):
        reader.column(AT, ["2026-03-01", "soon"])
    reader.column(AT, [1772323200, 1772409600], "epoch_ms(x)")
    assert "unit is wrong" in reader.warnings


def test_shown(reader):
    assert reader.column(Kind.BOOLEAN, ["True", "f", "1", "0.0", "no", ""]) == [True, False, True, False, False, None]
    assert reader.column(Kind.BOOLEAN, ["ghost", "real"], "x = 'real'") == [False, True]
    assert reader.field(reader.parquet("select unnest([1, 0, 'nan'::double]) as x"), Kind.BOOLEAN) == [
        True,
        False,
        None,
    ]
    with refused("'2'", "neither true nor false"):
        reader.column(Kind.BOOLEAN, ["1", "2"])


@pytest.mark.parametrize("per_second", [1, 10**3, 10**6, 10**9])
def test_epochs_of_any_unit(reader, per_second):
    path = reader.parquet(f"select {EPOCH * per_second} as x")
    assert reader.field(path, AT) == reader.column(AT, [EPOCH * per_second]) == [MOMENT]
