"""From files and a list of fields to a typed table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import Enum, auto

import duckdb

from spillover.database import cause, one_row, quote_name
from spillover.errors import UserError
from spillover.files.column import Column
from spillover.files.expressions import bare_name, evaluate, referenced_names
from spillover.files.headers import matching_headers
from spillover.files.ids import as_id, as_label
from spillover.files.numbers import as_number
from spillover.files.reading import Reading
from spillover.files.source import Source, open_source
from spillover.files.times import as_time


class Kind(Enum):
    ID = auto()
    LABEL = auto()
    NUMBER = auto()
    TIME = auto()


CONVERSIONS: dict[Kind, Callable[[Column], str]] = {
    Kind.ID: as_id,
    Kind.LABEL: as_label,
    Kind.NUMBER: as_number,
    Kind.TIME: as_time,
}


@dataclass(frozen=True)
class Field:
    """A column to make from `text`, a header or a SQL expression. `cure` says how to give another text."""

    name: str
    text: str
    kind: Kind
    cure: str = ""
    other_header: str | None = None
    optional: bool = False


def read_table(reading: Reading, pattern: str, fields: Sequence[Field], table: str) -> int:
    """Create `table` with a column for each field, but for optional ones that are absent. Returns its rows."""
    connection = reading.connection
    wanted: list[str] = []
    for field in fields:
        references = referenced_names(connection, field.text)
        # A constant such as 1 is never a header.
        wanted += [] if references == [] and not field.text[:1].isalpha() else [field.text, *(references or [])]
        wanted += [field.other_header] if field.other_header else []
    source = open_source(reading, pattern, list(dict.fromkeys(wanted)), f"raw_{table}")
    absent = [field for field in fields if field.optional and field.text not in source.columns]
    for field in absent:
        _warn_of_likely_headers(reading, source, field)
    fields = [field for field in fields if field not in absent]
    fields = [_with_header_in_use(field, source) for field in fields]
    for field in fields:
        _require_columns(reading, source, field)
    try:
        values = [f"{_value(reading, source, field, i)} as {quote_name(field.name)}" for i, field in enumerate(fields)]
        connection.execute(f"create table {table} as select {', '.join(values)} from {source.view}")
    except (duckdb.DataError, duckdb.ProgrammingError, duckdb.IOException) as error:
        raise UserError(f"{source.name} cannot be read with these columns and expressions: {cause(error)}.") from error
    rows: int = one_row(connection, f"select count(*) from {table}")[0]
    if not rows:
        raise UserError(f"{source.name} has a header but no rows. Export it again.")
    return rows


def _warn_of_likely_headers(reading: Reading, source: Source, field: Field) -> None:
    used = {place for name in source.columns for place in matching_headers(name, source.headers)}
    for place, header in enumerate(source.headers):
        if place not in used and field.text in header.lower():
            reading.note(
                f"{source.name} has no column '{field.text}', and its column {header!r} was not used. {field.cure}",
                is_warning=True,
            )


def _with_header_in_use(field: Field, source: Source) -> Field:
    if field.text not in source.columns and field.other_header in source.columns:
        return replace(field, text=field.other_header)
    return field


def _require_columns(reading: Reading, source: Source, field: Field) -> None:
    if field.text in source.columns:
        return
    references = referenced_names(reading.connection, field.text)
    lacking = [field.text] if references is None else [name for name in references if name not in source.columns]
    if not lacking and source.columns:
        return
    name = lacking[0] if lacking else field.text
    headers = [header.strip()[:40] for header in source.headers if header.strip()]
    nor_sql = ", and that is not a valid SQL expression" if references is None else ""
    guess = "".join(f" Did you mean {match!r}?" for match in get_close_matches(name, headers, n=1, cutoff=0.75))
    listed = ", ".join(map(repr, headers[:30])) + (", ..." if len(headers) > 30 else "")
    raise UserError(f"{source.name} has no column '{name}'{nor_sql}.{guess} Its columns are {listed}. {field.cure}")


def _value(reading: Reading, source: Source, field: Field, place: int) -> str:
    def column(name: str) -> Column:
        return Column(reading, source, name, source.columns[name])

    convert = CONVERSIONS[field.kind]
    if name := field.text if field.text in source.columns else bare_name(reading.connection, field.text):
        return convert(column(name))
    try:
        inputs = [column(name) for name in referenced_names(reading.connection, field.text) or []]
        result = Column(reading, source, field.text, "")
        result = evaluate(result, inputs, f"{source.view}_field_{place}", prefer_text=field.kind is Kind.ID)
        result.measure(f"count({result.value})")  # A failure on some row is then blamed on this expression.
    except (duckdb.DataError, duckdb.ProgrammingError) as error:
        raise UserError(
            f"The expression '{field.text}' fails on {source.name}: {cause(error)}. {field.cure}"
        ) from error
    if field.kind is Kind.TIME and result.type == "TIMESTAMP":
        # epoch_ms() gives UTC and strptime() a clock time, and the type does not tell which this is.
        if (zone := reading.options.file_timezone or "UTC") != "UTC":
            raise UserError(
                f"--file-timezone does not reach inside the expression '{field.text}'. Say which zone it gives: "
                f"timezone('{zone}', {field.text}), or the same with 'UTC'."
            )
        if "epoch" in field.text.lower():
            result = result.with_value(f"({result.value})::timestamptz")
    return convert(result)
