"""An expression's inputs with their types. JSON becomes structs and lists, since DuckDB orders JSON values as text."""

import json
from dataclasses import dataclass, field, replace
from typing import Any

from spillover.database import quote_name, quote_text
from spillover.errors import UserError
from spillover.files.column import Column
from spillover.files.headers import matching_headers
from spillover.files.inference import Inference, infer
from spillover.files.source import FILE
from spillover.files.syntax import Syntax
from spillover.files.text import trimmed

# Objects that serve as maps can have a key for every video.
MOST_UNNAMED_KEYS = 200
LEAF = '"#leaf"'

Structure = Any  # As json_group_structure() gives it: a dict, a list of one item, or the name of a type.
Steps = tuple[str | None, ...]  # Keys, and None for each item of a list.


@dataclass
class Inputs:
    """Makes SQL for a column, with the columns and keys in `as_text` left as text.

    Text in `as_numbers` is replaced by an empty number, to try whether an expression expects a number there.
    Each call adds to `used` what it has inferred, under the name of the column or the innermost key.
    """

    syntax: Syntax
    inferences: dict[tuple[str, str], Inference]
    structures: dict[tuple[str, str], Structure]
    as_text: frozenset[str] = frozenset()
    as_numbers: frozenset[str] = frozenset()
    used: list[tuple[str, Inference]] = field(default_factory=list)

    def value(self, column: Column) -> str:
        if column.type != "VARCHAR":
            return column.value
        name = column.name.lower()
        return column.value if self._stays_text(name) else self._typed(column, name, column.value)

    def _stays_text(self, name: str) -> bool:
        return name in self.as_text and name not in self.syntax.opened

    def _typed(self, column: Column, name: str, text: str) -> str:
        """`column` holds the values to judge by, and `text` is SQL for one of them where it is needed."""
        if (key := (column.source.view, column.value)) not in self.inferences:
            # A file's own columns are trimmed already. In JSON too, "" among numbers is a missing one.
            self.inferences[key] = infer(column.with_value(trimmed(LEAF)) if column.value == LEAF else column)
        inference = self.inferences[key]
        self.used.append((name, inference))
        if inference.look is None or inference.failure:
            return "null::double" if name in self.as_numbers else text
        value = inference.value.replace(column.value, text)
        if inference.look != "json":
            return value
        if column.value != LEAF and self.syntax.is_only_json_argument(name):
            return value
        return self._unfolded(column.with_value(inference.value), name, value)

    def structure(self, column: Column) -> Structure:
        if (key := (column.source.view, column.value)) not in self.structures:
            self.structures[key] = json.loads(column.measure(f"json_group_structure({column.value})")[0])
        return self.structures[key]

    def _unfolded(self, column: Column, name: str, value: str) -> str:
        structure = self._pruned(column, self.structure(column), name, in_list=False)
        if isinstance(structure, str):
            if name in self.syntax.opened:
                raise UserError(
                    f"{column.title} has no keys, or is an object only in some rows. Read it with ->> and a cast."
                )
            return value
        # The lambda has the JSON parsed only once.
        parameter = _parameter(column.name)
        rebuilt = self._rebuilt(column, structure, (), name, parameter)
        return f"list_transform([{_as_texts(value, structure)}], lambda {parameter}: {rebuilt})[1]"

    def _pruned(self, column: Column, structure: Structure, name: str, *, in_list: bool) -> Structure:
        """Without the keys that the expression cannot reach. Lists sort by every key, so they keep all."""
        if isinstance(structure, list):
            if name in self.syntax.indexed_from_zero:
                raise UserError(f"{column.title}: the first item of a list is [1], and [0] is always empty.")
            if self.syntax.counts_from_zero:
                column.reading.note(
                    f"{column.title}: an expression that has [0] counts the items of JSON lists from 0. "
                    "Any other counts from 1."
                )
            elif name in self.syntax.indexed_from_start:
                column.reading.note(
                    f"{column.title}: {name}[1] is the first item of the JSON list. Earlier releases counted from 0, "
                    "so add 1 to an index that was written for them."
                )
            return [self._pruned(column, structure[0], name, in_list=True)]
        if not isinstance(structure, dict):
            return structure
        named = [key for key in structure if key.lower() in self.syntax.keys]
        if twins := [key for key in named if sum(key.lower() == other.lower() for other in named) > 1]:
            raise UserError(f"{column.title} has both the keys {twins[0]!r} and {twins[1]!r}. Pick one with ->>.")
        _warn_of_respelled_keys(column, named, [key for key in structure if key not in named])
        others = {key.lower(): key for key in structure if key and key not in named}
        is_used_whole = any(parts[-1].lower() == name for parts in self.syntax.references)
        keeps_all = in_list or is_used_whole or not named or self.syntax.has_json_functions
        kept = {*named, *(list(others.values())[:MOST_UNNAMED_KEYS] if keeps_all else ())}
        pruned = {
            key: self._pruned(column, child, key.lower(), in_list=in_list) if in_list or key in named else "UNREAD"
            for key, child in structure.items()
            if key in kept
        }
        return pruned or "UNREAD"

    def _rebuilt(self, column: Column, structure: Structure, steps: Steps, name: str, texts: str) -> str:
        if isinstance(structure, dict):
            members = ", ".join(
                f"{quote_text(key)}: "
                + self._rebuilt(column, child, (*steps, key), key.lower(), f"({texts})[{quote_text(key)}]")
                for key, child in structure.items()
            )
            return f"if({texts} is null, null, {{{members}}})"
        if isinstance(structure, list):
            item = _parameter(column.name + "[]" * (len(steps) + 1))
            rebuilt = self._rebuilt(column, structure[0], (*steps, None), name, item)
            return f"list_transform({texts}, lambda {item}: {rebuilt})"
        if structure == "UNREAD":
            return texts
        if structure in ("DOUBLE", "BOOLEAN"):
            look = "number" if structure == "DOUBLE" else "boolean"
            self.used.append((name, inference := Inference(look, f"{texts}::{structure}")))
            return texts if name in self.as_text else inference.value
        return texts if self._stays_text(name) else self._typed(self._leaf(column, steps), name, texts)

    def _leaf(self, column: Column, steps: Steps) -> Column:
        """The values at one place in the JSON, as a column of their own."""
        name = column.name + "".join("[]" if step is None else f".{step}" for step in steps)
        table = quote_name(f"{column.source.view}#{json.dumps([column.value, steps]).encode().hex()}")
        structure: Structure = "VARCHAR"
        for step in reversed(steps):
            structure = [structure] if step is None else {step: structure}
        query = f"select {FILE}, {_as_texts(column.value, structure)} as {LEAF} from {column.source.view}"
        for step in steps:
            inner = f"unnest({LEAF})" if step is None else f"{LEAF}[{quote_text(step)}]"
            query = f"select {FILE}, {inner} as {LEAF} from ({query})"
        if (table, LEAF) not in self.inferences:
            column.reading.connection.execute(f"create or replace temp table {table} as {query}")
        has_file_rows = column.source.has_file_rows and None not in steps
        source = replace(column.source, view=table, delimiters={None}, has_file_rows=has_file_rows)
        # The decimal mark of JSON is a point, whatever the file around it has.
        reading = replace(column.reading, options=replace(column.reading.options, decimal=None))
        return Column(reading, source, name, LEAF)


def _warn_of_respelled_keys(column: Column, named: list[str], others: list[str]) -> None:
    for key in named:
        for place in matching_headers(key, others):
            column.reading.note(
                f"{column.title} has both the keys {key!r} and {others[place]!r}, and only the first was read. "
                "If they are one, put both in coalesce().",
                is_warning=True,
            )


def _parameter(name: str) -> str:
    return quote_name(f"#in {name}")


def _as_texts(value: str, structure: Structure) -> str:
    def with_text_leaves(part: Structure) -> Structure:
        if isinstance(part, dict):
            return {key: with_text_leaves(child) for key, child in part.items()}
        if isinstance(part, list):
            return [with_text_leaves(part[0])]
        return "JSON" if part == "UNREAD" else "VARCHAR"

    return f"json_transform({value}, {quote_text(json.dumps(with_text_leaves(structure)))})"


def numeric_keys(structure: Structure) -> set[str]:
    """The keys, at any depth, that hold numbers."""
    if isinstance(structure, list):
        return numeric_keys(structure[0])
    if not isinstance(structure, dict):
        return set()
    own = {key.lower() for key, child in structure.items() if child in ("DOUBLE", "BIGINT", "UBIGINT", "HUGEINT")}
    return own.union(*map(numeric_keys, structure.values()))
