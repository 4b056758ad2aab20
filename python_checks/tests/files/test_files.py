"""Each way of saving a table gives the rows of the clean file, or a message with the cause and the cure."""

import gzip
import re

import openpyxl
import pytest

from python_checks.tests.files.reader import CELLS, CLEAN, HEADER, JSON_LINES, ROWS, refused
from spillover.files.table import Field, Kind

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
        (CLEAN.split("\n", 1)[1], ["header of", "seems to be missing", "zoë, 007"]),
        ("<!DOCTYPE html><title>Sign in</title>", ["failed download"]),
        ("version https://git-lfs.github.com/spec/v1\n", ["git lfs pull"]),
        (b"ORC\x11\x00", ["an ORC file"]),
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


def test_workbook(reader):
    path = reader.workbook(notes=[["Read me"]], views=[["Export"], [], HEADER, *ROWS[:2], [], *ROWS[2:]])
    assert reader.rows(path) == ROWS
    path = reader.workbook(old=[HEADER, ROWS[0]], new=[HEADER, ROWS[1]])
    with refused("'old', 'new'", "--sheet"):
        reader.rows(path)
    assert reader.rows(path, sheets=("New",)) == reader.rows(path, sheets=("of another book", "New")) == [ROWS[1]]
    with refused("no sheet 'third'"):
        reader.rows(path, sheets=("third",))


def test_numbers_as_ids_in_a_workbook(reader):
    path = reader.workbook(arms=[["x"], [7], [8.0], [123456789012345]])
    book = openpyxl.load_workbook(path)
    book.active["A2"].number_format = "000"
    book.save(path)
    assert reader.field(path, Kind.ID) == ["007", "8", "123456789012345"]
    with refused("spreadsheet has rounded"):
        reader.field(reader.workbook(arms=[["x"], [7123456789012345678]]), Kind.ID)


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


def test_an_optional_column_under_a_longer_name_gets_a_warning(reader):
    path, optional = reader.write("x,Experiment Name\na,b\n"), Field("e", "experiment", Kind.LABEL, optional=True)
    assert reader.rows(path, [optional, Field("x", "x", Kind.ID)]) == [("a",)]
    assert "'Experiment Name' was not used" in reader.warnings
    reader.rows(path, [optional, Field("x", "experiment_name", Kind.ID)])
    assert not reader.warnings
