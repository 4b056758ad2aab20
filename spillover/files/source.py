"""One or many files of any format as one view of the wanted columns, not yet typed."""

import gzip
import itertools
import zlib
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote

import duckdb

from spillover.database import cause, one_row, quote_text
from spillover.errors import UserError
from spillover.files.compression import is_gzipped
from spillover.files.delimited import read_delimited
from spillover.files.formats import File, Format, identify
from spillover.files.headers import locate, refuse_missing_header
from spillover.files.json_lines import read_json_lines
from spillover.files.lakes import check_folders
from spillover.files.parquet import has_rows, parquet_columns, read_parquet
from spillover.files.paths import find_files
from spillover.files.reading import NotAlike, Part, Reading
from spillover.files.workbook import read_workbook

READERS = {
    Format.PARQUET: read_parquet,
    Format.WORKBOOK: read_workbook,
    Format.JSON: read_json_lines,
    Format.DELIMITED: read_delimited,
}
DATABASE_NULLS = r"('NULL', '\N')"
# The user's expressions are bound beside these columns, so their names are ones that no header has.
FILE = '"#file"'
# Reading in batches is faster. One unusual file has its whole batch read file by file, so batches are small.
BATCH_FILES = 64


@dataclass(frozen=True)
class Source:
    """`view` has the column FILE, an index into `files`, and the values of `columns`."""

    name: str
    files: list[Path]
    view: str
    columns: dict[str, str]
    headers: list[str]
    delimiters: set[str | None]
    has_file_rows: bool = True


def open_source(reading: Reading, pattern: str, wanted: Sequence[str], view: str) -> Source:
    paths, is_one_file = find_files(pattern), Path(pattern).expanduser().is_file()
    check_folders(reading, paths, is_one_file=is_one_file)
    name = paths[0].name if len(paths) == 1 else pattern
    files = _files_with_content(reading, paths, pattern)
    parts: dict[int, Part] = {}  # by the index of their first file
    done = 0
    for batch in _batches(reading, files):
        for read, part in _read_batch(reading, batch, wanted, f"{view}_{done}"):
            if part.delimiter and part.columns:
                part = _with_database_nulls(reading, part, name)
            parts[done] = part if is_one_file else _with_folder_columns(part, read, wanted)
            done += len(read)
    found = [header for header in wanted if any(header in part.columns for part in parts.values())]
    columns = {header: f'"#{i}"' for i, header in enumerate(found)}
    for first, part in parts.items():
        if not part.columns:
            refuse_missing_header(files[first].path, part.headers)
        if lacking := [header for header in columns if header not in part.columns]:
            raise UserError(
                f"{files[first].path} has no column '{lacking[0]}', though other files of {pattern} do. "
                "Narrow the pattern, or add the column."
            )
    if columns:
        selects = [
            f"select {first} + {part.file} as {FILE}, "
            f"{', '.join(f'{part.columns[header]} as {alias}' for header, alias in columns.items())} from {part.source}"
            for first, part in parts.items()
        ]
        reading.connection.execute(f"create or replace temp view {view} as {_union(selects)}")
    delimiters = {part.delimiter for part in parts.values()}
    return Source(name, [file.path for file in files], view, columns, parts[0].headers, delimiters)


def _union(selects: list[str]) -> str:
    """A balanced tree, since a chain of thousands of files would pass DuckDB's limit on depth."""
    half = len(selects) // 2
    return f"({_union(selects[:half])}) union all ({_union(selects[half:])})" if half else selects[0]


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise UserError(f"{path} is a damaged or incomplete gzip file. Copy or export it again.") from error
    except (duckdb.IOException, duckdb.InvalidInputException) as error:
        raise UserError(f"{path} cannot be read: {cause(error)}. If it is damaged, export it again.") from error


def _files_with_content(reading: Reading, paths: list[Path], pattern: str) -> list[File]:
    files, empty = [], []
    for path in paths:
        with _blaming(path):
            file = identify(path, reading.scratch)
            # A Parquet part without rows often has other types than the rest, or no columns.
            is_empty_part = len(paths) > 1 and file.format is Format.PARQUET and not has_rows(reading, file)
        if file.format is Format.EMPTY or is_empty_part:
            empty.append(path)
        else:
            files.append(file)
    if not files:
        raise UserError(f"{paths[0] if len(paths) == 1 else f'Every file of {pattern}'} is empty. Export it again.")
    if empty:
        reading.note(f"{pattern}: {len(empty):,} of the {len(paths):,} files, such as {empty[0].name}, had no rows.")
    return files


def _batches(reading: Reading, files: list[File]) -> Iterator[list[File]]:
    """Runs of files that one query can read."""

    def likeness(file: File) -> Hashable:
        layout: Hashable = file.first_line if file.format is Format.DELIMITED else None
        if file.format is Format.PARQUET:
            with _blaming(file.path):
                layout = tuple(parquet_columns(reading, file).items())
        return file.format, layout, is_gzipped(file.content), tuple(key for key, _ in _folder_values(file.path))

    for _, run in itertools.groupby(files, likeness):
        while batch := list(itertools.islice(run, BATCH_FILES)):
            yield batch


def _read_batch(
    reading: Reading, batch: list[File], wanted: Sequence[str], table: str
) -> Iterator[tuple[list[File], Part]]:
    """All at once or, failing that, one by one, which either cures a fault or finds its file."""
    read = READERS[batch[0].format]
    if len(batch) > 1:
        with suppress(NotAlike, UserError), _blaming(batch[0].path):
            yield batch, read(reading, batch, wanted, table)
            return
    for i, file in enumerate(batch):
        with _blaming(file.path):
            part = read(reading, [file], wanted, f"{table}_{i}")
        yield [file], part


def _with_database_nulls(reading: Reading, part: Part, name: str) -> Part:
    any_null = " or ".join(f"{value} in {DATABASE_NULLS}" for value in part.columns.values())
    if not one_row(reading.connection, f"select bool_or({any_null}) from {part.source}")[0]:
        return part
    reading.note(rf"In {name}, cells that say NULL or \N were read as empty.")
    columns = {header: f"if({value} in {DATABASE_NULLS}, null, {value})" for header, value in part.columns.items()}
    return replace(part, columns=columns)


def _folder_values(path: Path) -> list[tuple[str, str]]:
    pairs = (folder.split("=", 1) for folder in path.parent.parts if "=" in folder)
    return [
        (unquote(key), "null" if value == "__HIVE_DEFAULT_PARTITION__" else quote_text(unquote(value)))
        for key, value in pairs
    ]


def _with_folder_columns(part: Part, files: list[File], wanted: Sequence[str]) -> Part:
    """Partitioned exports keep a column in folder names, such as country=BR, and not in the files."""
    if not part.columns:
        return part
    pairs = [_folder_values(file.path) for file in files]
    keys = [key for key, _ in pairs[0]]
    from_folders = {
        name: f"([{', '.join(of_file[i][1] for of_file in pairs)}]::varchar[])[{part.file} + 1]"
        for name, i in locate(wanted, keys, files[0].path).items()
    }
    return replace(part, columns=from_folders | part.columns, headers=part.headers + keys)
