"""From files and a list of fields to a typed table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import Enum, auto

import duckdb

from spillover.database import cause, one_row, quote_name
from spillover.errors import UserError
from spillover.files.assignment_times import as_assignment_time
from spillover.files.booleans import as_boolean
from spillover.files.column import Column
from spillover.files.days import as_day
from spillover.files.expressions import Aggregate, Evaluator, MissingColumn
from spillover.files.headers import matching_headers
from spillover.files.ids import as_id, as_label
from spillover.files.numbers import as_number
from spillover.files.reading import Reading
from spillover.files.source import Source, open_source
from spillover.files.syntax import Syntax, parse
from spillover.files.times import as_event_time


class Kind(Enum):
    ID = auto()
    LABEL = auto()
    NUMBER = auto()
    METRIC = auto()
    TIME = auto()
    ASSIGNMENT_TIME = auto()
    DAY = auto()
    BOOLEAN = auto()


CONVERSIONS: dict[Kind, Callable[[Column], str]] = {
    Kind.ID: as_id,
    Kind.LABEL: as_label,
    Kind.NUMBER: as_number,
    Kind.METRIC: as_number,
    Kind.TIME: as_event_time,
    Kind.ASSIGNMENT_TIME: as_assignment_time,
    Kind.DAY: as_day,
    Kind.BOOLEAN: as_boolean,
}
UNNEST_REMARK = (
    ". If that is a key of a list's items, name the item: "
    "(select p.value.int_value from unnest(event_params) as t(p) where p.key = 'seconds')"
)
USE_A_WINDOW = "To compare each row with a figure of the whole file, use a window, as in avg(followers) over ()."
# With a window, a percentile would be one constant for both arms, and the metric would only count views.
METRICS_ARE_SUMS = (
    "A metric gives one value for each row, and the analysis adds these up. For a sum, name the column alone. "
    "For a mean, divide one metric by another with spillover_ratio_metrics in --config. "
    "For a percentile, use the share of views above a limit: the ratio of a metric such as load_ms > 2000 to views=1."
)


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
        syntax = parse(connection, field.text)
        references = syntax.names if syntax else None
        # A constant such as 1 is never a header.
        wanted += [] if references == [] and not field.text[:1].isalpha() else [field.text, *(references or [])]
        wanted += [field.other_header] if field.other_header else []
    source = open_source(reading, pattern, list(dict.fromkeys(wanted)), f"raw_{table}")
    reading.headers[table] = source.headers
    absent = [field for field in fields if field.optional and field.text not in source.columns]
    for field in absent:
        _warn_of_likely_headers(reading, source, field)
    fields = [field for field in fields if field not in absent]
    fields = [_with_header_in_use(field, source) for field in fields]
    for field in fields:
        _require_columns(reading, source, field)
    evaluator = Evaluator(reading, source)
    try:
        values = [f"{_value(evaluator, field)} as {quote_name(field.name)}" for field in fields]
        connection.execute(f"create table {table} as select {', '.join(values)} from {evaluator.source.view}")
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
    """Before any value is read. Within an expression, the binder finds what is missing."""
    if field.text in source.columns:
        return
    syntax = parse(reading.connection, field.text)
    if syntax is None:
        raise _no_column(source, field, field.text, ", and that is not a valid SQL expression")
    if syntax.bare_name and syntax.bare_name not in source.columns:
        raise _no_column(source, field, syntax.bare_name)
    if not source.columns:
        raise _no_column(source, field, next(iter(syntax.names), field.text))


def _no_column(source: Source, field: Field, name: str, remark: str = "") -> UserError:
    headers = [header.strip()[:40] for header in source.headers if header.strip()]
    guess = "".join(f" Did you mean {match!r}?" for match in get_close_matches(name, headers, n=1, cutoff=0.75))
    if not guess and f'"{name}"' in field.text and field.text != f'"{name}"':
        guess = f" If that is text and not a column, write it in single quotes: '{name}'."
    listed = ", ".join(map(repr, headers[:30])) + (", ..." if len(headers) > 30 else "")
    return UserError(f"{source.name} has no column '{name}'{remark}.{guess} Its columns are {listed}. {field.cure}")


def _value(evaluator: Evaluator, field: Field) -> str:
    reading, source, name = evaluator.reading, evaluator.files, field.text
    if name not in source.columns and (syntax := parse(reading.connection, name)):
        if not syntax.bare_name:
            return CONVERSIONS[field.kind](_result(evaluator, field, syntax))
        name = syntax.bare_name
    return CONVERSIONS[field.kind](Column(reading, source, name, source.columns[name]))


def _result(evaluator: Evaluator, field: Field, syntax: Syntax) -> Column:
    reading, source = evaluator.reading, evaluator.files
    # As a number, the version 1.10 would be the version 1.1.
    nested_labels = syntax.handed_on - {name.lower() for name in syntax.names}
    prefer_text = {Kind.ID: syntax.keys, Kind.LABEL: nested_labels}.get(field.kind, set())
    aggregates = f"The expression '{field.text}' aggregates rows."
    instead = METRICS_ARE_SUMS if field.kind is Kind.METRIC else USE_A_WINDOW
    if field.kind is Kind.METRIC and syntax.is_figure_of_whole_file:
        raise UserError(f"{aggregates} It has the same value in every row, so it would only count them. {instead}")
    try:
        result = evaluator.evaluate(field.text, syntax, prefer_text, gives_text=field.kind is Kind.LABEL)
    except Aggregate as error:
        raise UserError(f"{aggregates} {instead}") from error
    except MissingColumn as missing:
        has_unnest = syntax.has("SUBQUERY") and "unnest" in field.text.lower()
        raise _no_column(source, field, missing.name, UNNEST_REMARK if has_unnest else "") from missing
    except (duckdb.DataError, duckdb.ProgrammingError, duckdb.NotSupportedError) as error:
        evaluator.refuse_unconverted_text(syntax, error)
        cure = instead if cause(error).startswith("Table with name") else field.cure
        raise UserError(f"The expression '{field.text}' fails on {source.name}: {cause(error)}. {cure}") from error
    if field.kind in (Kind.TIME, Kind.ASSIGNMENT_TIME, Kind.DAY) and result.type == "TIMESTAMP":
        # epoch_ms() gives UTC and strptime() a clock time, and the type does not tell which this is.
        if (zone := reading.options.file_timezone or "UTC") != "UTC":
            raise UserError(
                f"--file-timezone does not reach inside the expression '{field.text}'. Say which zone it gives: "
                f"timezone('{zone}', {field.text}), or the same with 'UTC'."
                + (" If it gives a date, add ::date to it." if field.kind is Kind.DAY else "")
            )
        if "epoch" in field.text.lower():
            result = result.with_value(f"({result.value})::timestamptz")
    return result
