"""A column on its way to a type, with the means to look at its values and to refuse one."""

from dataclasses import dataclass
from typing import Any

from spillover.database import column_types, one_row, quote_text
from spillover.errors import UserError
from spillover.files.reading import Reading
from spillover.files.source import FILE, Source

INTEGER_TYPES = {sign + size for sign in ("", "U") for size in ("TINYINT", "SMALLINT", "INTEGER", "BIGINT", "HUGEINT")}
WORDS_FOR_MISSING = ("null", "none", "na", "n/a", "nat", "<na>")


@dataclass(frozen=True)
class Column:
    reading: Reading
    source: Source
    name: str
    value: str

    @property
    def type(self) -> str:
        query = f"select {self.value} as value from {self.source.view}"
        return column_types(self.reading.connection, query)["value"]

    @property
    def is_numeric(self) -> bool:
        return self.type.split("(")[0] in INTEGER_TYPES | {"FLOAT", "DOUBLE", "DECIMAL"}

    @property
    def title(self) -> str:
        return f"'{self.name}' in {self.source.name}"

    @property
    def as_text(self) -> "Column":
        return self.with_value(f"({self.value})::varchar")

    def with_value(self, value: str) -> "Column":
        return Column(self.reading, self.source, self.name, value)

    def matches(self, pattern: str) -> str:
        return f"regexp_full_match({self.value}, {quote_text(pattern)})"

    def measure(self, *aggregates: str) -> tuple[Any, ...]:
        return one_row(self.reading.connection, f"select {', '.join(aggregates)} from {self.source.view}")

    def count(self, *conditions: str) -> tuple[int, ...]:
        return self.measure(*(f"count(*) filter ({condition})" for condition in conditions))

    def all_match(self, pattern: str) -> bool:
        query = f"select 1 from {self.source.view} where not {self.matches(pattern)} limit 1"
        return not self.reading.connection.execute(query).fetchall()

    def refuse(self, condition: str, problem: str) -> None:
        """Stop at the first value that meets the condition. `problem` goes on from "which"."""
        (count,) = self.count(f"{self.value} is not null and ({condition})")
        if not count:
            return
        file, row, value = one_row(
            self.reading.connection,
            f"""
            with numbered as (select *, row_number() over () as place from {self.source.view}),
            first_bad as (
                select {FILE} as file, place, ({self.value})::varchar as value from numbered
                where {self.value} is not null and ({condition}) order by place limit 1
            )
            select file, place - (select count(*) from {self.source.view} where {FILE} < first_bad.file), value
            from first_bad
            """,
        )
        where = f"{self.source.files[file]}, data row {row:,}" if self.source.has_file_rows else self.source.files[file]
        more = f" (and {count - 1:,} more)" if count > 1 else ""
        raise UserError(f"{where}{more}: '{self.name}' is {value[:60]!r}, which {problem}.")

    def without_words_for_missing(self) -> "Column":
        is_word = f"length({self.value}) <= 4 and lower({self.value}) in {WORDS_FOR_MISSING}"
        count, example = self.measure(f"count(*) filter ({is_word})", f"min({self.value}) filter ({is_word})")
        if not count:
            return self
        self.reading.note(f"{self.title}: {count:,} of the values, such as {example!r}, were read as empty.")
        return self.with_value(f"if({is_word}, null, {self.value})")
