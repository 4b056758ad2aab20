"""The type that a column of text has in an expression."""

from dataclasses import dataclass, field, replace

from spillover.database import one_row
from spillover.errors import UserError
from spillover.files.column import WORDS_FOR_MISSING, Column
from spillover.files.numbers import ANY_NUMBER, as_number
from spillover.files.times import as_time
from spillover.notes import Note

SAMPLE_ROWS = 2048
LOOKS = {
    "json": r'(?s)\{\s*["}].*|\[.*\]',
    "number": ANY_NUMBER,
    "time": r".*\d[-/. ].*\d:\d\d.*",
    "date": r"\d{4}-\d\d-\d\d",
    "boolean": r"(?i:true|false)",
}


@dataclass(frozen=True)
class Inference:
    """`value` is SQL for the typed column. If one value stands in the way, it stays text and `failure` says why."""

    look: str | None
    value: str
    column: Column | None = None  # The values that were judged. JSON's own numbers and booleans need no judging.
    notes: list[Note] = field(default_factory=list)
    failure: UserError | None = None


def infer(column: Column) -> Inference:
    shares = ", ".join(f"avg({column.matches(pattern)}::int)" for pattern in LOOKS.values())
    sample = f"select * from {column.source.view} where lower({column.value}) not in {WORDS_FOR_MISSING}"
    found = one_row(column.reading.connection, f"select {shares} from ({sample} limit {SAMPLE_ROWS})")
    likely = (look for look, share in zip(LOOKS, found, strict=True) if share is None or share >= 0.5)
    look = "number" if found[0] is None else next(likely, None)
    attempt = replace(column, reading=replace(column.reading, notes=[]))
    try:
        return Inference(look, _convert(attempt, look), column, attempt.reading.notes)
    except UserError as error:
        return Inference(look, column.value, column, failure=error)


def _convert(column: Column, look: str | None) -> str:
    if look is None:
        return column.value
    if look == "time":
        return f"({as_time(column)})::timestamptz"
    column = column.without_words_for_missing()
    if look == "number":
        column.refuse(column.matches(r"0\d+"), "is kept as text for its leading zero. Cast it: column::double")
        fractions, long = column.count(
            "not " + column.matches(r"-?\d{1,38}"),
            f"try_cast({column.value} as bigint) is null and {column.value} is not null",
        )
        return as_number(column) if fractions else f"{column.value}::{'hugeint' if long else 'bigint'}"
    if look == "date":
        is_date = f"{column.matches(LOOKS['date'])} and try_cast({column.value} as date) is not null"
        column.refuse(f"not ({is_date})", "is not a date like the rest. Correct or empty it")
    elif look == "boolean":
        column.refuse(f"not {column.matches(LOOKS['boolean'])}", "is neither true nor false. Correct or empty it")
    else:
        column.refuse(f"not json_valid({column.value})", "is not JSON. Correct or empty it")
    return f"{column.value}::{look}"
