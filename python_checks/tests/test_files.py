"""Each way of saving a table gives the rows of the clean file, or a message with the cause and the cure."""

import csv
import gzip
import io
import json
import re
from datetime import datetime

import openpyxl
import pytest

from spillover.database import connect
from spillover.errors import UserError
from spillover.files.near_misses import check_creator_spellings
from spillover.files.reading import Reading, ReadOptions
from spillover.files.table import Field, Kind, read_table

HEADER = ["viewer_id", "creator_id", "viewed_at", "watch_time"]
KINDS = [Kind.ID, Kind.ID, Kind.TIME, Kind.NUMBER]
ROWS = [
    ("zoë", "007", datetime(2026, 3, 4, 10, 0, 5), 1234.5),
    ("v2", "7", datetime(2026, 3, 14, 23, 59, 59), -0.25),
    ("v2", "7123456789012345678", datetime(2026, 3, 15, 0, 0, 1), None),
    ("v3", "7123456789012345679", datetime(2026, 3, 15, 12, 30, 1), 3.0),
]
CELLS = [HEADER, *(["" if cell is None else str(cell) for cell in row] for row in ROWS)]
CLEAN = "".join(",".join(row) + "\n" for row in CELLS)
JSON_LINES = "".join(json.dumps(dict(zip(HEADER, row, strict=True)), default=str) + "\n" for row in ROWS)


class Reader:
    def __init__(self, folder, connection):
        self.folder, self.connection = folder, connection

    def write(self, content, name="views.csv"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def parquet(self, query, name="views.parquet"):
        path = self.write("", name)
        self.connection.sql(query).write_parquet(str(path))
        return path

    def workbook(self, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(self.folder / "arms.xlsx")
        return self.folder / "arms.xlsx"

    def rows(self, pattern, fields=None, **options):
        self.reading = Reading(self.connection, self.folder, ReadOptions(**options))
        fields = fields or [Field(name, name, kind) for name, kind in zip(HEADER, KINDS, strict=True)]
        self.connection.execute("drop table if exists result")
        read_table(self.reading, str(pattern), fields, "result")
        return self.connection.execute("from result").fetchall()

    def field(self, path, kind, text="x", **options):
        return [value for (value,) in self.rows(path, [Field("value", text, kind)], **options)]

    def column(self, kind, values, text="x", delimiter=",", **options):
        content = io.StringIO()
        csv.writer(content, delimiter=delimiter).writerows([("n", "x"), *enumerate(values)])
        return self.field(self.write(content.getvalue()), kind, text, **options)

    @property
    def notes(self):
        return " ".join(note.text for note in self.reading.notes)

    @property
    def warnings(self):
        return " ".join(note.text for note in self.reading.notes if note.is_warning)


@pytest.fixture(scope="module")
def connection():
    with connect() as connection:
        yield connection


@pytest.fixture
def reader(tmp_path, connection):
    return Reader(tmp_path, connection)


def refused(*fragments):
    return pytest.raises(UserError, match=".*".join(map(re.escape, fragments)))


SAME_TABLE = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf16_without_bom": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "gzipped_utf16": gzip.compress(CLEAN.encode("utf-16")),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "mixed_line_ends": CLEAN.replace("\n", "\r\n", 2),
    "decimal_commas": CLEAN.replace(",", ";").replace(".", ",").replace("1234,5", "1.234,5"),
    "pipes": CLEAN.replace(",", "|"),
    "title": '"Views,\nMarch"\n\nwatch_time is in seconds,,\n' + CLEAN,
    "sep_line": "sep=;\n" + CLEAN.replace(",", ";"),
    "empty_rows": CLEAN.replace("\nv2", "\n\n  \n,,,\n,\nv2") + ",,,,,,\n\n",
    "headers_as_words": CLEAN.replace(",".join(HEADER), "Viewer ID, creatorId ,VIEWED-AT,Watch Time"),
    "spaces": CLEAN.replace(",", ", "),
    "all_quoted": "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in CELLS),
    "other_columns": "".join(",".join(["", *reversed(row), "x", "x"]) + "\n" for row in CELLS),
    "json_lines": JSON_LINES,
    "json_numbers_as_ids": re.sub(r'"(7\d*)"', r"\1", JSON_LINES),
    "json_bom_gzip": gzip.compress(JSON_LINES.encode("utf-8-sig")),
    "json_utf16": JSON_LINES.encode("utf-16"),
    "json_array": "[" + JSON_LINES.strip().replace("\n", ",\n") + "]",
}


@pytest.mark.parametrize("variant", SAME_TABLE)
def test_same_rows_as_the_clean_file(reader, variant):
    assert reader.rows(reader.write(SAME_TABLE[variant], "l'été [1] {{ x }}/My Views.TXT")) == ROWS
    assert not reader.warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", ["is empty"]),
        (CLEAN.splitlines()[0], ["no rows"]),
        (CLEAN + "v4,7", ["line 6", "v4,7", "fewer cells"]),
        (CLEAN + "v4,7,2026-03-15 12:00:00,1,5\n", ["line 6", "more cells"]),
        (CLEAN.replace("v3", '"v3'), ["line 5", "quote"]),
        (CLEAN.replace("watch_time", "watch_tim"), ["no column 'watch_time'", "Did you mean 'watch_tim'"]),
        ("a,b\n1,2\n", ["no column 'viewer_id'", "'a', 'b'"]),
        (CLEAN.replace("creator_id", "creator_id,creator_id"), ["more than one column for 'creator_id'"]),
        (CLEAN.replace("3.0", "about 3"), ["data row 4", "'watch_time' is 'about 3'", "not a number"]),
        (gzip.compress(CLEAN.encode())[:-20], ["incomplete gzip"]),
        (b"PAR1 and no more", ["cannot be read"]),
        (b"PK\x03\x04 and no more", ["not a readable .xlsx"]),
        (b"\xd0\xcf\x11\xe0", ["Save it as plain .xlsx"]),
        (JSON_LINES + '{"viewer_id": ', ["not valid JSON"]),
        (JSON_LINES + "[1]\n", ["not a JSON object"]),
        (JSON_LINES + '{"Watch Time": 1}\n', ["both the keys"]),
    ],
)
def test_broken_files_are_refused(reader, content, message):
    with refused(*message):
        reader.rows(reader.write(content))


def test_what_first_appears_past_the_first_megabyte_is_read(reader):
    start = "x,padding\n" + f"1,{'p' * 100}\n" * 12_000
    for last, value in (('"a,""b""",p', 'a,"b"'), ("007,p", "007"), ("zoë,p", "zoë")):
        values = reader.field(reader.write(f"{start}{last}\n".encode("cp1252")), Kind.ID)
        assert (len(values), values[-1]) == (12_001, value)
    late_key = '{"n": 1}\n' * 30_000 + '{"x": 0.5}\n'
    assert reader.field(reader.write(late_key), Kind.NUMBER)[-2:] == [None, 0.5]


def test_rows_hidden_between_stray_quotes_get_a_warning(reader):
    reader.field(reader.write('x,title\n1,"Best\n2,b\n3,12 inch"\n'), Kind.ID)
    assert "stray quotes" in reader.warnings
    assert reader.field(reader.write('x,title\n1,"two\nlines"\n'), Kind.ID) == ["1"]
    assert not reader.warnings


def test_code_pages(reader):
    reader.field(reader.write("x\nzoë\n".encode("cp1252")), Kind.ID)
    assert "Windows-1252" in reader.notes
    name = "Юлия"
    cyrillic = reader.write(f"x\nanna\n{name}\n".encode("cp1251"))
    with refused("line 3", "--encoding cp1251"):
        reader.field(cyrillic, Kind.ID)
    assert reader.field(cyrillic, Kind.ID, encoding="cp1251") == ["anna", name]
    assert reader.field(reader.write(f"x\r{name}\n"), Kind.ID, encoding="cp1251") == [name]


def test_globs_and_folders(reader):
    lines = CLEAN.splitlines(keepends=True)
    reader.write("".join(lines[:3]), "my [logs]/a.csv")
    reader.write("".join(";".join(reversed(row)) + "\n" for row in [CELLS[0], *CELLS[3:]]), "my [logs]/b.csv")
    reader.write("", "my [logs]/_SUCCESS")
    assert reader.rows(reader.folder / "my [logs]/*") == reader.rows(reader.folder / "my [logs]") == ROWS
    reader.write(lines[0] + lines[1] + lines[2].replace("-0.25", "?"), "my [logs]/c.csv")
    with refused("c.csv, data row 2"):
        reader.rows(reader.folder / "my [logs]")
    reader.write(CLEAN.replace("watch_time", "other"), "my [logs]/c.csv")
    with refused("c.csv has no column 'watch_time'"):
        reader.rows(reader.folder / "my [logs]")
    with refused("No file matches"):
        reader.rows(reader.folder / "*.parquet")


def test_partitioned_parquet_has_the_columns_in_its_folder_names(reader):
    reader.parquet("select 1 as n", "log/x=007/part.parquet")
    reader.parquet("select 2 as n", "log/x=a%20b/part.parquet")
    fields = [Field("n", "n", Kind.NUMBER), Field("x", "x", Kind.LABEL)]
    assert reader.rows(reader.folder / "log", fields) == [(1, "007"), (2, "a b")]


def test_parquet_parts_of_different_types_keep_their_meaning(reader):
    reader.parquet("select 7123456789012345678 as x", "log/a.parquet")
    reader.parquet("select 7.0::double as x", "log/b.parquet")
    with refused("lost digits"):
        reader.field(reader.folder / "log", Kind.ID)


def test_workbook(reader):
    path = reader.workbook(notes=[["Read me"]], views=[["Export"], [], HEADER, *ROWS[:2], [], *ROWS[2:]])
    assert reader.rows(path) == ROWS
    path = reader.workbook(old=[HEADER, ROWS[0]], new=[HEADER, ROWS[1]])
    with refused("'old', 'new'", "--sheet"):
        reader.rows(path)
    assert reader.rows(path, sheet="New") == [ROWS[1]]
    with refused("no sheet 'third'"):
        reader.rows(path, sheet="third")


def test_numbers_as_ids_in_a_workbook(reader):
    path = reader.workbook(arms=[["x"], [7], [8.0], [123456789012345]])
    book = openpyxl.load_workbook(path)
    book.active["A2"].number_format = "000"
    book.save(path)
    assert reader.field(path, Kind.ID) == ["007", "8", "123456789012345"]
    with refused("spreadsheet has rounded"):
        reader.field(reader.workbook(arms=[["x"], [7123456789012345678]]), Kind.ID)


@pytest.mark.parametrize(
    ("values", "expected", "note"),
    [
        (["007", "7", "12e45", "1.10", "1.0"], ["007", "7", "12e45", "1.10", "1.0"], ""),
        (["7.0", "", "80.0"], ["7", None, "80"], "7.0"),
        (["7", "NA", "nan"], ["7", None, None], "read as empty"),
        (["ann", "NULL", r"\N"], ["ann", None, None], "read as empty"),
        (["ann", "nan"], ["ann", "nan"], "nullif"),
    ],
)
def test_ids(reader, values, expected, note):
    assert reader.column(Kind.ID, values) == expected
    assert note in reader.notes if note else not reader.notes


@pytest.mark.parametrize("mangled", ["7.1E+18", "7,12346E+18", "7E+18", "7.1e18", "7123456789012345856.0", "#N/A"])
def test_mangled_ids_are_refused(reader, mangled):
    with refused("data row 2", mangled):
        reader.column(Kind.ID, ["1", mangled])


def test_typed_ids(reader):
    for value in ("7", "7::double", "7::decimal(20, 2)", "7::ubigint", "' 7 '"):
        assert reader.field(reader.parquet(f"select {value} as x"), Kind.ID) == ["7"]
    for value in ("7123456789012345678::double", "16777217::float"):
        with refused("lost digits"):
            reader.field(reader.parquet(f"select {value} as x"), Kind.ID)


def test_labels_are_kept_as_written(reader):
    assert reader.column(Kind.LABEL, ["NA", "none", "01", "1.0"]) == ["NA", "none", "01", "1.0"]


@pytest.mark.parametrize(
    ("delimiter", "values", "expected"),
    [
        (",", ["1.234", "12"], [1.234, 12]),
        (",", ["1,234.5", "1,000", "+1e3", ".5", "\u22122"], [1234.5, 1000, 1000, 0.5, -2]),
        (",", ["1,5", "1,234"], [1.5, 1.234]),
        (";", ["1,234", "12"], [1.234, 12]),
        (";", ["1.234", "0.5"], [1.234, 0.5]),
        (";", ["1.234", "1.234.567"], [1234, 1234567]),
        (";", ["1 234,5", "1\u202f000", "2'000"], [1234.5, 1000, 2000]),
        ("\t", ["1.234", "12"], [1.234, 12]),
        (",", ["TRUE", "false", ""], [1, 0, None]),
        (",", ["n/a", "-inf", "4"], [None, float("-inf"), 4]),
    ],
)
def test_numbers(reader, delimiter, values, expected):
    assert reader.column(Kind.NUMBER, values, delimiter=delimiter) == expected


@pytest.mark.parametrize(
    ("delimiter", "value", "decimal", "thousands"), [(";", "1.234", "point", "comma"), (",", "1,234", "comma", "point")]
)
def test_a_mark_that_could_be_either_needs_the_flag(reader, delimiter, value, decimal, thousands):
    with refused(value, "--decimal"):
        reader.column(Kind.NUMBER, [value, "12"], delimiter=delimiter)
    assert reader.column(Kind.NUMBER, [value], delimiter=delimiter, decimal=decimal) == [1.234]
    assert reader.column(Kind.NUMBER, [value], delimiter=delimiter, decimal=thousands) == [1234]


@pytest.mark.parametrize("value", ["1,5", "1_000", "0x10", "12%", "#DIV/0!", "1 2", "true"])
def test_what_is_not_a_number_is_refused(reader, value):
    with refused("data row 3", value):
        reader.column(Kind.NUMBER, ["0.5", "1.5", value])


MOMENT = datetime(2026, 3, 14, 15, 4, 5)
EPOCH = int((MOMENT - datetime(1970, 1, 1)).total_seconds())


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
        *("yesterday", "infinity", "0", "1.77236E+12", "202603141504"),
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


TABLE = """\
User ID;Play ms;like;code;start;end;day;meta;end_start
007;1.500,5;true;10;14.03.2026 15:04:05;14.03.2026 15:04:35;03/04/2026 10:00;"{""os"": ""ios""}";9
"""


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("play ms", Kind.NUMBER, 1500.5),
        ('"Play ms" / 1000', Kind.NUMBER, 1.5005),
        ("-play_ms", Kind.NUMBER, -1500.5),
        ('"like" and code > 9', Kind.NUMBER, 1),
        ('"end"-start', Kind.NUMBER, 30),
        ("code * 1000000000 * 1000000 -- a comment", Kind.NUMBER, 1e16),
        ("user_id || '-' || code", Kind.ID, "007-10"),
        ("if(code > 9, 'big', 'small')", Kind.LABEL, "big"),
        ("left(code, 1)", Kind.LABEL, "1"),
        ("meta.os", Kind.LABEL, "ios"),
        ("start + interval 1 hour", Kind.TIME, MOMENT.replace(hour=16)),
        ("strptime(day, '%d/%m/%Y %H:%M')", Kind.TIME, datetime(2026, 4, 3, 10)),
    ],
)
def test_expressions(reader, text, kind, expected):
    assert reader.field(reader.write(TABLE), kind, text) == [expected]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("play_ms / seconds", ["no column 'seconds'"]),
        ("play_ms /", ["not a valid SQL expression"]),
        ("no_such_function(code)", ["no_such_function"]),
        ("sum(code)", ["sum(code)"]),
        ("day >= '2026-04-01'", ["--date-order"]),
        ("user_id * 2", ["'007'", "leading zero"]),
    ],
)
def test_faulty_expressions(reader, text, message):
    with refused(*message):
        reader.field(reader.write(TABLE), Kind.NUMBER, text)


def test_an_optional_column_under_a_longer_name_gets_a_warning(reader):
    path, optional = reader.write("x,Experiment Name\na,b\n"), Field("e", "experiment", Kind.LABEL, optional=True)
    assert reader.rows(path, [optional, Field("x", "x", Kind.ID)]) == [("a",)]
    assert "'Experiment Name' was not used" in reader.warnings
    reader.rows(path, [optional, Field("x", "experiment_name", Kind.ID)])
    assert not reader.warnings


def test_a_date_and_a_clock_time_in_two_columns(reader):
    path = reader.write("day,clock\n" + "2026-03-14,15:04:05\n" * 60)
    for expression in ("day + clock::time", "day || ' ' || clock"):
        assert reader.field(path, Kind.TIME, expression) == [MOMENT] * 60
        assert not reader.warnings


def test_a_constant_is_not_a_header(reader):
    fields = [Field("x", "x", Kind.ID), Field("views", "1", Kind.NUMBER)]
    assert reader.rows(reader.write("x,1\na,5\n"), fields) == [("a", 1)]


def test_an_expression_names_the_value_that_is_not_a_number(reader):
    with refused("data row 3", "'oops'"):
        reader.column(Kind.NUMBER, [1, 2, "oops"], "x / 1000")
    assert reader.column(Kind.NUMBER, [1, 2, "oops"], "try_cast(x as double)") == [1, 2, None]


def test_a_time_expression_must_state_its_zone_if_the_file_has_one(reader):
    assert reader.column(Kind.TIME, [EPOCH * 1000], "epoch_ms(x)") == [MOMENT]
    with refused("timezone('Asia/Tokyo', epoch_ms(x))"):
        reader.column(Kind.TIME, [EPOCH * 1000], "epoch_ms(x)", file_timezone="Asia/Tokyo")


def compare_creators(reader, seen, listed, guessed_code_page=False):
    reader.reading = Reading(reader.connection, reader.folder, guessed_code_page=guessed_code_page)
    for table, ids in (("seen_ids", seen), ("listed_ids", listed)):
        reader.connection.execute(f"create or replace table {table} as select unnest(?) as creator_id", [ids])
    check_creator_spellings(reader.reading, "seen_ids", "listed_ids")
    return reader.warnings


def test_creators_that_the_files_spell_differently(reader):
    assert "'007' and the assignments have '7'" in compare_creators(reader, ["007", "8"], ["7", "8"])
    assert not compare_creators(reader, ["007", "7", "x"], ["007", "7", "y"])
    assert not compare_creators(reader, ["7123456789012345678"], ["7123456789012345679"])
    with refused("cut long ids"):
        compare_creators(reader, ["7123456789012345678"], ["7123456789012340000"])
    with refused("--encoding"):
        compare_creators(reader, ["Łucja"], ["Łucja".encode("cp1250").decode("cp1252")], guessed_code_page=True)
