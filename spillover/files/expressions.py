"""The user's SQL expressions over a file's columns."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import duckdb

from spillover.database import Connection, cause, column_types, quote_name, quote_text
from spillover.errors import UserError
from spillover.files.column import Column
from spillover.files.inference import Inference, infer
from spillover.files.nested import Inputs, Structure, numeric_keys
from spillover.files.numbers import as_number, refuse_non_numbers
from spillover.files.reading import Reading
from spillover.files.source import FILE, Source
from spillover.files.syntax import Syntax, counted_from_zero
from spillover.files.text import JSON_TYPES, json_as_text, trimmed

# Without such a column, DuckDB would put a constant in its place.
SESSION_NAMES = {"user", "current_user", "session_user", "current_role", "current_schema", "current_catalog"}
CLOCK_NAME = re.compile(r"(?i)current_|localtime")
UNKNOWN_NAME = re.compile(r'Referenced (?:column|table) "(.+?)" (?:was )?not found')
UNCONVERTED_TEXT = re.compile(r"""Could not convert string ['"](.*)['"] to '?(U?[A-Z]*INT|DOUBLE|FLOAT|DECIMAL)""")
MOST_ATTEMPTS = 64


class Aggregate(Exception):
    """The expression makes one value of many rows. The cure depends on what it is for."""


class MissingColumn(Exception):
    def __init__(self, name: str) -> None:
        self.name = name


class Evaluator:
    """Adds a column to `source` for each expression. Its view grows, and its rows stay in the files' order."""

    def __init__(self, reading: Reading, source: Source) -> None:
        self.reading, self.files, self.source = reading, source, source
        self.inferences: dict[tuple[str, str], Inference] = {}
        self.structures: dict[tuple[str, str], Structure] = {}

    def evaluate(self, text: str, syntax: Syntax, prefer_text: set[str], *, gives_text: bool) -> Column:
        """The columns and keys in `prefer_text` stay as they are written, if the expression allows it."""
        if syntax.indexed_from_zero:
            syntax = counted_from_zero(self.reading.connection, syntax, self._json_columns(syntax))
        prefer_text = prefer_text | self._spelled_numbers(syntax, gives_text=gives_text)
        values = self._bind(text, syntax, frozenset(prefer_text - {name for name, _ in syntax.ordered}))
        connection, before = self.reading.connection, self.source.view
        view, result = f"{before}_", quote_name(f"#result {len(before)}")
        kept = ", ".join(map(quote_name, column_types(connection, f"from {before}")))
        scope = ", ".join([kept, *(f"{value} as {quote_name(name)}" for name, value in values.items())])
        if syntax.has("WINDOW", "SUBQUERY"):
            # These reorder the rows, and are too slow to run again for each check of the result.
            connection.execute(f"""
                create or replace temp table {quote_name(view + "rows")} as
                select {kept}, ({syntax.sql}\n) as {result}
                from (select row_number() over () as "#place", {scope} from {before}) order by "#place"
            """)
            query = f"from {quote_name(view + 'rows')}"
        else:
            query = f"select {kept}, ({syntax.sql}\n) as {result} from (select {scope} from {before})"
        connection.execute(f"create or replace temp view {view} as {query}")
        self.source = replace(self.source, view=view)
        column = Column(self.reading, self.source, text, result)
        column.measure(f"count({result})")  # A failure on some row is then blamed on this expression.
        if syntax.has("WINDOW"):
            self.reading.note(f"{column.title} ran over all rows, with any duplicates and days outside the experiment.")
        if column.type in JSON_TYPES:
            return column.with_value(trimmed(json_as_text(result)))
        return column.with_value(trimmed(result)) if column.type == "VARCHAR" else column

    def _json_columns(self, syntax: Syntax) -> set[str]:
        texts = (column for column in self._columns(syntax.names) if column.type == "VARCHAR")
        inferred = ((column.name.lower(), infer(column)) for column in texts)
        return {name for name, inference in inferred if inference.look == "json" and not inference.failure}

    def _spelled_numbers(self, syntax: Syntax, *, gives_text: bool) -> set[str]:
        """Numbers whose spelling matters: as a number, the version 1.10 would be the version 1.1."""
        if not (names := syntax.used_only_as_text(gives_text=gives_text)):
            return set()
        columns = self._columns(syntax.names)
        return {name for name, made in self._inferred(syntax, columns) if name in names and made.look == "number"}

    def _bind(self, text: str, syntax: Syntax, prefer_text: frozenset[str]) -> dict[str, str]:
        """SQL for each column that the expression reads."""
        present = [name for name in syntax.names if name in self.files.columns]
        if unknown := [name for name in syntax.names if name.lower() in SESSION_NAMES and name not in present]:
            raise MissingColumn(unknown[0])
        if syntax.has("LAMBDA", "SUBQUERY"):
            # A parameter or an alias may have the name of a column, so columns are offered as the binder asks.
            offered = [name for name in present if name.lower() in SESSION_NAMES or CLOCK_NAME.match(name)]
            while len(offered) < len(present):
                try:
                    return self._bind_columns(text, syntax, offered, prefer_text)
                except MissingColumn as missing:
                    if missing.name not in present:
                        raise
                    offered.append(missing.name)
                except (Aggregate, UserError):
                    break
        return self._bind_columns(text, syntax, present, prefer_text)

    def _bind_columns(self, text: str, syntax: Syntax, names: list[str], prefer_text: frozenset[str]) -> dict[str, str]:
        """Each column is typed or, where only that fits the expression, text."""
        columns = self._columns(names)
        errors: dict[frozenset[str], duckdb.BinderException] = {}
        for inputs, values in self._attempts(syntax, columns, prefer_text):
            if error := _binder_error(self.reading.connection, syntax.sql, values, self.files.view):
                _raise_unknown_name(error, [name for name in syntax.names if name not in names])
                errors[inputs.as_text] = error
                continue
            self._refuse_alphabetical_order(text, syntax, columns, inputs)
            for note in (note for name, made in inputs.used if name in syntax.keys for note in made.notes):
                self.reading.note(note.text, is_warning=note.is_warning)
            return values
        if "GROUP BY" in (message := str(errors[frozenset()])) and "#file" in message:
            raise Aggregate
        problem = _explained(errors[frozenset()])
        for name, inference in self._inferred(syntax, columns):
            if inference.failure and name in syntax.keys and re.search("VARCHAR|not a struct", problem):
                raise UserError(f"{inference.failure} As text, it does not fit the expression '{text}': {problem}.")
        if "VARCHAR" in problem:
            self._refuse_text_used_as_number(syntax, columns)
        raise UserError(f"The expression '{text}' is not valid on {self.files.name}: {problem}.")

    def _refuse_text_used_as_number(self, syntax: Syntax, columns: list[Column]) -> None:
        """If the expression would be valid with numbers in some columns of text, name a value that is no number."""
        texts = self._text_columns(syntax, columns)
        for names in _subsets(sorted(texts)):
            inputs = Inputs(syntax, self.inferences, self.structures, as_numbers=names)
            values = {column.name: inputs.value(column) for column in columns}
            if not _binder_error(self.reading.connection, syntax.sql, values, self.files.view):
                for name in sorted(names):
                    as_number(texts[name])
                return

    def refuse_unconverted_text(self, syntax: Syntax, error: duckdb.Error) -> None:
        """When a cast to a number fails, DuckDB names the value, but neither its column nor its row."""
        if found := UNCONVERTED_TEXT.search(str(error)):
            for column in self._text_columns(syntax, self._columns(syntax.names)).values():
                refuse_non_numbers(column, among=f"{column.value} = {quote_text(found[1])}")

    def _text_columns(self, syntax: Syntax, columns: list[Column]) -> dict[str, Column]:
        """The columns and keys of the expression that have not taken a type."""
        untyped = ((name, made) for name, made in self._inferred(syntax, columns) if not made.look or made.failure)
        return {name: made.column for name, made in untyped if made.column and name in syntax.keys}

    def _columns(self, names: list[str]) -> list[Column]:
        """Those of `names` that the files have."""
        files = self.files
        return [Column(self.reading, files, name, files.columns[name]) for name in names if name in files.columns]

    def _inferred(self, syntax: Syntax, columns: list[Column]) -> list[tuple[str, Inference]]:
        inputs = Inputs(syntax, self.inferences, self.structures)
        for column in columns:
            inputs.value(column)
        return inputs.used

    def _attempts(
        self, syntax: Syntax, columns: list[Column], prefer_text: frozenset[str]
    ) -> Iterator[tuple[Inputs, dict[str, str]]]:
        def choices() -> Iterator[frozenset[str]]:
            if prefer_text:
                yield prefer_text
            names = sorted({name for name, inference in self._inferred(syntax, columns) if inference.look})
            yield from _subsets(names)

        for as_text in choices():
            inputs = Inputs(syntax, self.inferences, self.structures, as_text)
            yield inputs, {column.name: inputs.value(column) for column in columns}

    def _refuse_alphabetical_order(self, text: str, syntax: Syntax, columns: list[Column], inputs: Inputs) -> None:
        """As text, 10 is below 9."""
        extracted = {name for name, by_json_function in syntax.ordered if by_json_function}
        ordered = {name for name, by_json_function in syntax.ordered if not by_json_function}
        if not syntax.ordered:
            return
        inferred = self._inferred(syntax, columns)
        for name, inference in inferred:
            if name in ordered and inference.failure and inference.look != "json":
                raise inference.failure
            if name in ordered & inputs.as_text and inference.look in ("number", "time"):
                raise UserError(
                    f"The expression '{text}' uses '{name}' as text and also compares it by size, which would be "
                    f"alphabetical. Cast it where text is meant: {name}::varchar."
                )
        extracted |= ordered - {name for name, _ in inferred}  # As from (properties::json).seconds.
        for column in columns if extracted else ():
            if any(name == column.name.lower() and made.look == "json" for name, made in inferred):
                as_json = column.with_value(f"try_cast({column.value} as json)")
                if keys := extracted & numeric_keys(inputs.structure(as_json)):
                    raise UserError(
                        f"The expression '{text}' compares the number '{min(keys)}' as text, as JSON operators "
                        f"and functions give it. Reach it with dots, or cast it: (... ->> '{min(keys)}')::double."
                    )


def _subsets(names: Sequence[str]) -> Iterator[frozenset[str]]:
    """The smallest first, and lastly all the names."""
    subsets = (subset for size in range(len(names)) for subset in itertools.combinations(names, size))
    yield from map(frozenset, itertools.islice(subsets, MOST_ATTEMPTS))
    yield frozenset(names)


def _binder_error(
    connection: Connection, text: str, values: dict[str, str], view: str
) -> duckdb.BinderException | None:
    scope = ", ".join([FILE, *(f"{value} as {quote_name(name)}" for name, value in values.items())])
    rows = f"(select {scope} from {view})"
    try:
        # Beside FILE an aggregate does not bind, and in a filter neither does an unnest().
        connection.execute(f"describe select {FILE}, ({text}\n) from {rows}")
        connection.execute(f"describe select {FILE} from {rows} qualify row_number() over () = hash(({text}\n))")
    except duckdb.BinderException as error:
        return error
    return None


def _raise_unknown_name(error: duckdb.BinderException, candidates: list[str]) -> None:
    for unknown in map(str.lower, UNKNOWN_NAME.findall(str(error))):
        for name in candidates:
            if name.lower() in (unknown, unknown.split(".")[0]):
                raise MissingColumn(name)


def _explained(error: duckdb.BinderException) -> str:
    """Some errors are about the query around the expression, which the user did not write."""
    if "UNNEST" in str(error) and "not supported here" in str(error):
        return (
            "unnest() makes rows, but an expression must give one value for each row of the file. "
            "Use a subquery, as in (select max(x) from unnest(list) as t(x))"
        )
    if "Could not find key" in str(error):
        return f"{cause(error)}. No row has that key; correct it or leave it out"
    return cause(error)
