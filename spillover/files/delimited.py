"""CSV and TSV. Python looks only for the header; DuckDB then reads every cell as text and guesses nothing."""

import csv
import io
import itertools
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import duckdb

from spillover.database import one_row, quote_paths, quote_text
from spillover.errors import UserError
from spillover.files.compression import compression
from spillover.files.formats import File
from spillover.files.headers import header_score, locate
from spillover.files.reading import NotAlike, Part, Reading
from spillover.files.text import clean_copy, contains, trimmed, utf8_start

DELIMITERS = ",;\t|"
HEADER_SEARCH_ROWS = 50
BLANK_LINE = r"[\s,;|\x{a0}\x1a]*"
FAULTS = {
    "MISSING COLUMNS": "has fewer cells than the header's {width}. Complete the row or remove it",
    "TOO MANY COLUMNS": "has more cells than the header's {width}. Put quotes round values that hold {delimiter!r}",
    "UNQUOTED VALUE": 'has a quote that is not closed where the cell ends. Inside quotes, write a quote as ""',
}


@dataclass(frozen=True)
class Layout:
    delimiter: str
    headers: list[str]
    lines_above: int


@dataclass(frozen=True, order=True)
class Fault:
    line: int
    kind: str
    text: str


def read_delimited(reading: Reading, files: Sequence[File], wanted: Sequence[str], table: str) -> Part:
    """Files that come together have the same first line."""
    start = utf8_start(files[0].content)
    if start is not None and not (layout := find_layout(start, wanted)).lines_above:
        # Only a full read shows mixed line ends or a late accent in a code page. The copy cures both.
        with suppress(duckdb.InvalidInputException, UserError):
            return load(reading, files, layout, wanted, table)
    if len(files) > 1:
        raise NotAlike
    copy = clean_copy(reading, files[0])
    layout = find_layout(utf8_start(copy.content) or "", wanted)
    with copy.content.open("r+b") as file:
        # DuckDB would count a quoted title of two lines as one, and skip the first row of data.
        title = b"".join(file.readline() for _ in range(layout.lines_above))
        file.seek(0)
        file.write(title.replace(b'"', b" "))
    return load(reading, [copy], layout, wanted, table)


def find_layout(start: str, wanted: Sequence[str]) -> Layout:
    candidates = [Layout(",", [""], 0)]
    for delimiter in DELIMITERS:
        rows = csv.reader(io.StringIO(start, newline=None), delimiter=delimiter, skipinitialspace=True)
        lines_above = 0
        with suppress(csv.Error):
            for row in itertools.islice(rows, HEADER_SEARCH_ROWS):
                candidates.append(Layout(delimiter, row, lines_above))
                lines_above = rows.line_num

    def rank(layout: Layout) -> tuple[int, int]:
        found, cells = header_score(wanted, layout.headers)
        return found, -layout.lines_above if found else cells

    return max(candidates, key=rank)


def load(reading: Reading, files: Sequence[File], layout: Layout, wanted: Sequence[str], table: str) -> Part:
    shown = files[0].path
    places = locate(wanted, layout.headers, shown)
    if not places:
        return Part(table, {}, layout.headers)
    kept = sorted(set(places.values()))
    fault = _scan(reading, files, layout, kept, table, escape='"')
    if fault and any(contains(file.content, b'\\"') for file in files):
        other = _scan(reading, files, layout, kept, table, escape="\\")
        # The style of quoting that got further into the file is likely the right one, so report its fault.
        fault = other and max(fault, other)
        if not fault:
            reading.note('\\" inside a quoted cell was read as a quote, as Spark writes it.')
    if fault:
        problem = FAULTS.get(fault.kind, f"cannot be read ({fault.kind.lower()}). Correct it")
        problem = problem.format(width=len(layout.headers), delimiter=layout.delimiter)
        raise UserError(f"{shown}, line {fault.line} ({fault.text.strip()[:80]!r}) {problem}.")
    if layout.lines_above:
        reading.note(f"The header of {shown.name} is on line {layout.lines_above + 1}; what is above it was skipped.")
    (hiding,) = one_row(reading.connection, f"select min(file) from {table} where hides_rows")
    if hiding is not None:
        reading.note(
            f"{files[hiding].path.name} has a quoted cell whose lines look like rows of the table. They were read as "
            "one cell; if they are rows, remove the stray quotes.",
            is_warning=True,
        )
    return Part(table, {name: f"cell_{i}" for name, i in places.items()}, layout.headers, layout.delimiter)


def _scan(
    reading: Reading, files: Sequence[File], layout: Layout, kept: list[int], table: str, *, escape: str
) -> Fault | None:
    """Fill `table`, and return the first line that does not fit."""
    cells = [f"cell_{i}" for i in range(len(layout.headers))]
    # A stray quote that a later one closes is valid CSV, and hides the rows between them in one cell.
    hidden_row = quote_text(rf"\n([^\n]*{re.escape(layout.delimiter)}){{{min(len(cells) - 1, 100)}}}")
    hides_rows = " or ".join(
        f"case when contains({cell}, chr(10)) then regexp_matches({cell}, {hidden_row}) end" for cell in cells
    )
    reading.connection.execute(f"""
        drop table if exists rejected_lines;
        drop table if exists rejected_scans;
        create or replace temp table {table} as
        select
            file_index::int as file, {hides_rows} as hides_rows,
            {", ".join(f"{trimmed(cells[i])} as {cells[i]}" for i in kept)}
        from read_csv(
            {quote_paths(file.content for file in files)}, {compression(files[0].content)},
            auto_detect = false, hive_partitioning = false,
            header = true, skip = {layout.lines_above}, delim = {quote_text(layout.delimiter)},
            quote = '"', escape = {quote_text(escape)}, strict_mode = true,
            columns = {{{", ".join(f"{cell}: 'varchar'" for cell in cells)}}},
            rejects_table = 'rejected_lines', rejects_scan = 'rejected_scans'
        )
        where coalesce({", ".join(map(trimmed, cells))}) is not null
    """)
    rejected = reading.connection.execute(f"""
        select line, error_type, csv_line from rejected_lines
        where not regexp_full_match(csv_line, '{BLANK_LINE}') or error_type = 'INVALID ENCODING'
        order by line limit 1
    """).fetchall()
    return Fault(*rejected[0]) if rejected else None
