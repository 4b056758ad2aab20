"""Expressions mean what they mean in DuckDB, over columns that have their types."""

import json
import re
import subprocess
import sys
from datetime import datetime

import pytest

from python_checks.running.released import released_package
from python_checks.tests.files.reader import EPOCH, MOMENT, refused
from spillover.files.table import Field, Kind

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


EVENTS = [
    {"n": 2, "p": {"secs": 9, "share": 0.4, "ok": True, "at": "2026-03-14T17:00:00+02:00", "version": "1.10"}},
    {"n": 1, "p": {"secs": 120, "share": 0.6, "ok": False, "at": "2026-03-14T16:00:00Z", "version": "1.1"}},
    {"n": 3, "p": None},
]


def json_lines(reader, rows):
    return reader.write("".join(json.dumps(row) + "\n" for row in rows))


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("least(p.secs, 100)", Kind.NUMBER, [9, 100, 100]),
        ("p.share > 0", Kind.NUMBER, [1, 1, None]),
        ("p.secs.sign() * n.abs()", Kind.NUMBER, [2, 1, None]),
        ("p::varchar like '%1.10%' and p.secs > 0", Kind.NUMBER, [1, 0, None]),
        ("p['secs'] - 10", Kind.NUMBER, [-1, 110, None]),
        ("p.ok and p.SECS < 10", Kind.NUMBER, [1, 0, None]),
        ("p.at < '2026-03-14 15:30:00'", Kind.NUMBER, [1, 0, None]),
        ("(p ->> 'secs')::int + p.share", Kind.NUMBER, [9.4, 120.6, None]),
        ("json_extract_string(p, '$.version')", Kind.LABEL, ["1.10", "1.1", None]),
        ("coalesce(p.version, 'none')", Kind.LABEL, ["1.10", "1.1", "none"]),
        ("p.at", Kind.TIME, [datetime(2026, 3, 14, 15), datetime(2026, 3, 14, 16), None]),
        ("row_number() over (order by p.secs desc)", Kind.ID, ["2", "1", "3"]),
        ("least(n, quantile_cont(n, 0.75) over ())", Kind.NUMBER, [2, 1, 2.5]),
    ],
)
def test_values_in_json_have_their_types(reader, text, kind, expected):
    assert reader.field(json_lines(reader, EVENTS), kind, text) == expected
    assert not reader.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p.seconds", ["seconds", "No row has that key"]),
        ("least(p ->> 'secs', '100')", ["'secs' as text", "::double"]),
        ("(p -> 'share') > 0", ["'share' as text"]),
        ("[x + m for x in [n]][1]", ["no column 'm'"]),
        ("user || n", ["no column 'user'"]),
        ("file + n", ["no column 'file'"]),
        ("n / max(n)", ["aggregates rows", "over ()"]),
        ("unnest([n, n])", ["makes rows", "subquery"]),
        ("left(n, 1) = '1' and n > '10'", ["alphabetical", "n::varchar"]),
        ("least((p::json).secs, 100)", ["'secs' as text"]),
        ("(select secs from unnest([p]))", ["no column 'secs'", "as t(p)"]),
        ("n - (select avg(n) from views)", ["views does not exist", "over ()"]),
        ('n = "one"', ["single quotes"]),
    ],
)
def test_a_message_is_about_what_the_user_wrote(reader, text, message):
    with refused(*message) as error:
        reader.field(json_lines(reader, EVENTS), Kind.NUMBER, text)
    assert not re.search("#|raw_|GROUP BY|QUALIFY", str(error.value).replace(str(reader.folder), ""))


@pytest.mark.parametrize(
    "text",
    [
        *("ms", "ms / 1000.0", "ms > 3000", "ms = 0", "ms::double / 1000", "least(ms, 60000)", "ms / 1000 + other / 2"),
        *("if(upper(country) = 'ES', ms, 0)", "ms / max(ms) over ()"),
    ],
)
def test_a_unit_is_named_with_its_row_however_the_column_is_used(reader, text):
    path = reader.write("country,ms,other\nes,,\nes,83400 ms,1 s\nbr,500 ms,2 s\n")
    with refused("data row 2", "'ms' is '83400 ms'", "replace(ms, ' ms', '')::double"):
        reader.field(path, Kind.NUMBER, text)


@pytest.mark.parametrize(("cell", "unit"), [("1.5 ms", " ms"), ("1.5s", "s"), ("$1.5", "$"), ("1.5%", "%")])
def test_the_cure_for_a_unit_works_and_lets_no_other_unit_pass(reader, cell, unit):
    cure = f"replace(x, '{unit}', '')::double"
    with refused("data row 2", cell, cure):
        reader.column(Kind.NUMBER, [3, cell], "x * 2")
    assert reader.column(Kind.NUMBER, [3, cell], f"{cure} * 2") == [6, 3]
    with refused("2 min"):
        reader.column(Kind.NUMBER, [cell, "2 min"], f"{cure} * 2")


def test_other_text_in_arithmetic_is_named_with_its_row(reader):
    with refused("data row 1", "'0:01:23', which is not a number"):
        reader.column(Kind.NUMBER, ["0:01:23"], "x / 60")
    with refused("data row 1", "'x.played' is '5 s'"):
        reader.column(Kind.NUMBER, [json.dumps({"played": "5 s"})], "x.played / 60")


@pytest.mark.parametrize(
    "text",
    [
        *("quantile_cont(x, 0.95)", "avg(x)", "count(x)", "x / max(x)", "(select median(x) from views)"),
        *("quantile_cont(x, 0.95) over ()", "sum(x) over () / count(*) over ()"),
    ],
)
def test_a_metric_that_aggregates_gets_the_advice_to_use_a_share(reader, text):
    with refused("the share of views above a limit") as error:
        reader.column(Kind.METRIC, [1, 2, 9], text)
    assert "over ()" not in str(error.value).replace(text, "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("least(x, median(x) over ())", [1, 2, 2]),
        ("x > median(x) over ()", [0, 0, 1]),
        ("1 / count(*) over (partition by x > 1)", [1, 0.5, 0.5]),
        ("row_number() over () = count(x) over ()", [0, 0, 1]),
    ],
)
def test_a_metric_may_use_a_window_that_leaves_each_row_its_own_value(reader, text, expected):
    assert reader.column(Kind.METRIC, [1, 2, 9], text) == expected


def test_json_in_a_cell_or_a_parquet_column(reader):
    cells = [json.dumps({"a": {"b": value}}) for value in (9, 1.234, 120)]
    assert reader.column(Kind.NUMBER, cells, "least(x.a.b, 100)", delimiter=";", decimal="comma") == [9, 1.234, 100]
    path = reader.parquet(f"select unnest({cells})::json as x")
    assert reader.field(path, Kind.NUMBER, "least(x.a.b, 100)") == [9, 1.234, 100]
    assert reader.column(Kind.NUMBER, ["[9, 120]"], "list_max(x)") == [120]
    with refused("first item of a list is [1]"):
        reader.column(Kind.NUMBER, ['{"a": [9]}'], "list_filter(x.a, lambda v: v > 0)[0]")
    assert reader.column(Kind.NUMBER, [json.dumps({"a": cells[0]})], "x.a.a.b + 1") == [10]
    with refused("data row 3", "'x.s' is 'oops'"):
        reader.column(Kind.NUMBER, [json.dumps({"s": value}) for value in (9, "120", "oops")], "least(x.s, 100)")


def test_only_the_column_that_must_be_text_is(reader):
    assert reader.field(reader.write("a,b,code\n10,9,123\n"), Kind.NUMBER, "a > b and left(code, 1) = '1'") == [1]


def ga4_event(creator, seconds):
    """BigQuery exports integers as strings."""
    values = {"creator": {"string_value": creator}, "seconds": {"int_value": str(seconds)}}
    return {"p": "007", "event_params": [{"key": key, "value": value} for key, value in values.items()]}


@pytest.mark.parametrize(
    "pick",
    [
        "list_filter(event_params, lambda p: p.key = '{}')[1].value.{}",
        "[p for p in event_params if p.key = '{}'][1].value.{}",
        "(select p from unnest(event_params) as t(p) where p.key = '{}').value.{}",
    ],
)
def test_event_params(reader, pick):
    fields = [
        Field("creator", pick.format("creator", "string_value"), Kind.ID),
        Field("seconds", f"least({pick.format('seconds', 'int_value')}, 100)", Kind.NUMBER),
    ]
    path = json_lines(reader, [ga4_event("007", 9), ga4_event("7", 120)])
    assert reader.rows(path, fields) == [("007", 9), ("7", 100)]
    typed = 'struct("key" varchar, "value" struct(string_value varchar, int_value bigint))[]'
    path = reader.parquet(f"from read_json('{path}', columns = {{event_params: '{typed}'}})")
    assert reader.rows(path, fields) == [("007", 9), ("7", 100)]


def test_a_parameter_hides_the_column_of_its_name(reader):
    assert reader.field(reader.write("x,n\n007,3\n"), Kind.NUMBER, "[x for x in [n, 20] if x > 5][1]") == [20]


@pytest.mark.parametrize(
    ("text", "has_note"),
    [
        *((text, True) for text in ("x.a[1]", "x['a'][1]", "x.a[n + 1]", "x.b[1].c")),
        *(
            (text, False)
            for text in ("x.a[-1]", "x ->> '$.a[0]'", "list_filter(x.a, lambda v: v > 0)[1]", "[n + 9][1]")
        ),
    ],
)
def test_an_index_that_once_counted_from_zero_gets_a_note(reader, text, has_note):
    assert reader.column(Kind.NUMBER, ['{"a": [9], "b": [{"c": 9}]}'], text) == [9]
    assert ("counted from 0" in reader.notes) == has_note


# Each with its value on the row of the test below.
FROM_ZERO = {
    "p.l[0]": 3,
    "p['l'][0]": 3,
    "p.l[0]::double + 10 * p.l[1]::double + 100 * p.l[-1]::double": 753,
    "p.l[0]::double + p.l[n]::double": 10,
    "p.m[1][0]": 30,
    "p.m[0][p.m[0][0]::int]": 20,
    "p.items[0].c": 9,
    "p.l[0]::double + [40, 50][1] + string_split(tags, '|')[1]::double": 643,
    "p.l[3]::double is null and p.l[0] is not null": 1,
}
READ_AS_RELEASED = """
import json, pathlib, sys
from spillover.database import connect
from spillover.files.reading import Reading
from spillover.files.table import Field, Kind, read_table
fields = [Field(f"f{number}", text, Kind.NUMBER) for number, text in enumerate(sys.argv[2:])]
read_table(Reading(connection := connect(), pathlib.Path()), sys.argv[1], fields, "result")
print(json.dumps([sys.modules["spillover"].__file__, *connection.execute("from result").fetchone()]))
"""


def test_an_expression_with_index_zero_counts_from_zero_as_in_the_first_release(reader):
    nested = {"l": [3, 5, 7], "m": [[1, 20], [30, 40]], "items": [{"c": 9}, {"c": 8}]}
    path = json_lines(reader, [{"p": nested, "n": 2, "tags": "600|700"}])
    for text, value in FROM_ZERO.items():
        assert reader.field(path, Kind.NUMBER, text) == [value], text
        assert [("lists from 0" in note.text, note.is_warning) for note in reader.reading.notes] == [(True, False)]

    released = released_package(reader.folder / "released")
    command = [sys.executable, "-c", READ_AS_RELEASED, path, *FROM_ZERO]
    source, *values = json.loads(subprocess.run(command, cwd=released, check=True, capture_output=True).stdout)
    assert source.startswith(str(released))
    assert values == list(FROM_ZERO.values())


def test_nested_text_is_trimmed_and_missing_if_empty(reader):
    rows = [{"p": {"id": " a ", "secs": 5, "at": "2026-03-14T15:04:05Z"}}, {"p": {"id": "", "secs": "", "at": ""}}]
    path = json_lines(reader, rows)
    assert reader.field(path, Kind.ID, "p.id") == reader.field(path, Kind.LABEL, "p ->> 'id'") == ["a", None]
    assert reader.field(path, Kind.NUMBER, "p.secs * 2") == [10, None]
    assert reader.field(path, Kind.TIME, "p.at") == [MOMENT, None]
    assert reader.field(path, Kind.BOOLEAN, "p.id != ''") == [True, False]
    assert reader.field(reader.parquet("select {'id': unnest([' a ', ''])} as p"), Kind.ID, "p.id") == ["a", None]


@pytest.mark.parametrize(
    ("value", "kind", "expected"),
    [
        ("""'"a"'::json""", Kind.ID, "a"),
        ("'null'::json", Kind.ID, None),
        ("'5'::json", Kind.NUMBER, 5),
        ("5::variant", Kind.NUMBER, 5),
        ("encode('São Paulo')", Kind.LABEL, "São Paulo"),
    ],
)
def test_json_and_bytes_in_parquet_are_their_values(reader, value, kind, expected):
    assert reader.field(reader.parquet(f"select {value} as x"), kind) == [expected]


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("x = '1.10'", Kind.NUMBER, [0, 1, 0, None]),
        ("x not in ('1.1', '2')", Kind.NUMBER, [0, 1, 0, None]),
        ("x = 1.1", Kind.NUMBER, [1, 1, 0, None]),
        ("x = '2.0'", Kind.NUMBER, [0, 0, 1, None]),
        ("count(*) over (partition by x)", Kind.NUMBER, [1, 1, 1, 1]),
        ("'v' || x", Kind.LABEL, ["v1.1", "v1.10", "v2", None]),
        ("split_part(x::text, '.', 2)", Kind.NUMBER, [1, 10, None, None]),
        ("coalesce(x, 'none')", Kind.LABEL, ["1.1", "1.10", "2", "none"]),
        ("case when x is not null and n > 0 then x end", Kind.LABEL, [None, "1.10", "2", None]),
        ("coalesce(x, 0)", Kind.LABEL, ["1.1", "1.1", "2.0", "0.0"]),
        ("if(x = 1, x, null)", Kind.LABEL, [None, None, None, None]),
    ],
)
def test_numbers_used_as_text_keep_their_spelling(reader, text, kind, expected):
    assert reader.column(kind, ["1.1", "1.10", "2", ""], text) == expected


def test_a_nested_version_is_compared_as_it_is_written(reader):
    for text in ("p.version = '1.10' and p.secs > 0", "p['version'] = '1.10'"):
        assert reader.field(json_lines(reader, EVENTS), Kind.NUMBER, text) == [1, 0, None]


def test_a_nested_key_in_two_spellings_gets_a_warning(reader):
    path = json_lines(reader, [{"p": {"watch_time": 1}}, {"p": {"watchTime": 2}}])
    assert reader.field(path, Kind.NUMBER, "p.watch_time") == [1, None]
    assert "'watchTime'" in reader.warnings
    assert reader.field(path, Kind.NUMBER, "coalesce(p.watch_time, p.watchTime)") == [1, 2]
    assert not reader.warnings
