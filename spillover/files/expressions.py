"""The user's SQL expressions over a file's columns."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import duckdb

from spillover.database import Connection, cause, one_row, quote_name, quote_text
from spillover.errors import UserError
from spillover.files.column import WORDS_FOR_MISSING, Column
from spillover.files.numbers import ANY_NUMBER, as_number
from spillover.files.times import as_time

SAMPLE_ROWS = 2048
ORDERING = r"(?is)^(?!.*(cast|::|strptime)).*((?<![-<>])[<>](?!>)|between|least|greatest)"
LOOKS = {
    "number": ANY_NUMBER,
    "time": r".*\d[-/. ].*\d:\d\d.*",
    "date": r"\d{4}-\d\d-\d\d",
    "boolean": r"(?i:true|false)",
    "json": r"\{.*\}",
}


def _parse(connection: Connection, expression: str) -> Any:
    query = quote_text(f"select ({expression}\n)")
    tree = json.loads(one_row(connection, f"select json_serialize_sql({query})")[0])
    selected = [] if tree["error"] else tree["statements"][0]["node"].get("select_list", [])
    return selected[0] if len(selected) == 1 else None


def _references(node: Any) -> Iterator[str]:
    if isinstance(node, dict):
        if node.get("class") == "COLUMN_REF":
            yield node["column_names"][0]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from _references(child)


def referenced_names(connection: Connection, expression: str) -> list[str] | None:
    """The columns that an expression reads, or None if it is not SQL."""
    tree = _parse(connection, expression)
    return None if tree is None else list({name.lower(): name for name in _references(tree)}.values())


def bare_name(connection: Connection, expression: str) -> str | None:
    """The column's name if the expression is nothing more, as with "Watch Time" in quotes."""
    tree = _parse(connection, expression)
    is_bare = tree and tree["class"] == "COLUMN_REF" and len(tree["column_names"]) == 1
    return tree["column_names"][0] if is_bare else None


def evaluate(result: Column, inputs: list[Column], macro: str, *, prefer_text: bool) -> Column:
    """The expression `result.name` over typed inputs or, if only that fits it, over their text."""
    parameters = ", ".join(quote_name(column.name) for column in inputs)
    result.reading.connection.execute(f"create or replace temp macro {macro}({parameters}) as ({result.name}\n)")
    failures: list[UserError] = []
    for as_text in (prefer_text, not prefer_text):
        notes_before = list(result.reading.notes)
        untyped: list[UserError] = []
        arguments = [column.value if as_text else _typed(column, untyped) for column in inputs]
        failures += untyped
        column = result.with_value(f"{macro}({', '.join(arguments)})")
        try:
            is_json = column.type == "JSON"
        except duckdb.BinderException as error:
            result.reading.notes[:] = notes_before
            failures.append(UserError(f"The expression {result.title} is not valid: {cause(error)}."))
        else:
            if untyped and re.search(ORDERING, result.name):
                raise untyped[0]  # Text would be compared alphabetically, with 10 below 9.
            return column.with_value(f"({column.value} ->> '$')") if is_json else column
    raise failures[0]


def _typed(column: Column, failures: list[UserError]) -> str:
    """A text column takes the type that all its values have. If one stands in the way, it stays text."""
    if column.type != "VARCHAR":
        return column.value
    shares = ", ".join(f"avg({column.matches(pattern)}::int)" for pattern in LOOKS.values())
    sample = f"select * from {column.source.view} where lower({column.value}) not in {WORDS_FOR_MISSING}"
    found = one_row(column.reading.connection, f"select {shares} from ({sample} limit {SAMPLE_ROWS})")
    look = next((look for look, share in zip(LOOKS, found, strict=True) if share is None or share >= 0.5), None)
    attempt = replace(column, reading=replace(column.reading, notes=[]))
    try:
        value = _convert(attempt, look)
    except UserError as error:
        failures.append(error)
        return column.value
    for note in attempt.reading.notes:
        column.reading.note(note.text, is_warning=note.is_warning)
    return value


def _convert(column: Column, look: str | None) -> str:
    if look == "number":
        column = column.without_words_for_missing()
        column.refuse(column.matches(r"0\d+"), "is kept as text for its leading zero. Cast it: column::double")
        fractions, long = column.count(
            "not " + column.matches(r"-?\d{1,38}"),
            f"try_cast({column.value} as bigint) is null and {column.value} is not null",
        )
        return as_number(column) if fractions else f"{column.value}::{'hugeint' if long else 'bigint'}"
    if look == "time":
        return f"({as_time(column)})::timestamptz"
    if look == "date":
        column = column.without_words_for_missing()
        is_date = f"{column.matches(LOOKS['date'])} and try_cast({column.value} as date) is not null"
        column.refuse(f"not ({is_date})", "is not a date like the rest. Correct or empty it")
        return f"{column.value}::date"
    if look == "boolean":
        column = column.without_words_for_missing()
        column.refuse(f"not {column.matches(LOOKS['boolean'])}", "is neither true nor false. Correct or empty it")
        return f"{column.value}::boolean"
    if look == "json":
        column.refuse(f"not json_valid({column.value})", "is not JSON. Correct or empty it")
        return f"{column.value}::json"
    return column.value
