"""One or many files of any format as one view of the wanted columns, not yet typed."""

import gzip
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote

import duckdb

from spillover.database import cause, one_row, quote_text
from spillover.errors import UserError
from spillover.files.delimited import read_delimited
from spillover.files.headers import locate
from spillover.files.json_lines import read_json_lines
from spillover.files.parquet import read_parquet
from spillover.files.paths import Format, detect_format, find_files
from spillover.files.reading import Part, Reading
from spillover.files.workbook import read_workbook

READERS = {
    Format.PARQUET: read_parquet,
    Format.WORKBOOK: read_workbook,
    Format.JSON: read_json_lines,
    Format.DELIMITED: read_delimited,
}
DATABASE_NULLS = r"('NULL', '\N')"


@dataclass(frozen=True)
class Source:
    """`view` has the column `file`, an index into `files`, and the values of `columns`."""

    name: str
    files: list[Path]
    view: str
    columns: dict[str, str]
    headers: list[str]
    delimiters: set[str | None]


def open_source(reading: Reading, pattern: str, wanted: Sequence[str], view: str) -> Source:
    files = find_files(pattern)
    parts = [_read_part(reading, path, wanted, f"{view}_{i}") for i, path in enumerate(files)]
    if not Path(pattern).expanduser().is_file():
        parts = [_with_folder_columns(part, path, wanted) for part, path in zip(parts, files, strict=True)]
    columns = {name: f"column_{i}" for i, name in enumerate(wanted) if any(name in part.columns for part in parts)}
    for path, part in zip(files, parts, strict=True):
        if lacking := [name for name in columns if name not in part.columns]:
            raise UserError(
                f"{path} has no column '{lacking[0]}', though other files of {pattern} do. "
                "Narrow the pattern, or add the column."
            )
    if columns:
        selects = [
            f"select {i} as file, {', '.join(f'{part.columns[name]} as {alias}' for name, alias in columns.items())} "
            f"from {part.source}"
            for i, part in enumerate(parts)
        ]
        reading.connection.execute(f"create or replace temp view {view} as {_union(selects)}")
    name = files[0].name if len(files) == 1 else pattern
    return Source(name, files, view, columns, parts[0].headers, {part.delimiter for part in parts})


def _union(selects: list[str]) -> str:
    """A balanced tree, since a chain of thousands of files would pass DuckDB's limit on depth."""
    half = len(selects) // 2
    return f"({_union(selects[:half])}) union all ({_union(selects[half:])})" if half else selects[0]


def _read_part(reading: Reading, path: Path, wanted: Sequence[str], table: str) -> Part:
    try:
        part = READERS[detect_format(path)](reading, path, wanted, table)
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise UserError(f"{path} is a damaged or incomplete gzip file. Copy or export it again.") from error
    except (duckdb.IOException, duckdb.InvalidInputException) as error:
        raise UserError(f"{path} cannot be read: {cause(error)}. If it is damaged, export it again.") from error
    return _with_database_nulls(reading, part, path) if part.delimiter and part.columns else part


def _with_database_nulls(reading: Reading, part: Part, path: Path) -> Part:
    any_null = " or ".join(f"{value} in {DATABASE_NULLS}" for value in part.columns.values())
    if not one_row(reading.connection, f"select bool_or({any_null}) from {part.source}")[0]:
        return part
    reading.note(rf"In {path.name}, cells that say NULL or \N were read as empty.")
    columns = {name: f"if({value} in {DATABASE_NULLS}, null, {value})" for name, value in part.columns.items()}
    return replace(part, columns=columns)


def _with_folder_columns(part: Part, path: Path, wanted: Sequence[str]) -> Part:
    """Partitioned exports keep a column in folder names, such as country=BR, and not in the files."""
    if not part.columns:
        return part
    pairs = [unquote(folder).split("=", 1) for folder in path.parent.parts if "=" in folder]
    keys = [key for key, _ in pairs]
    values = ["null::varchar" if value == "__HIVE_DEFAULT_PARTITION__" else quote_text(value) for _, value in pairs]
    from_folders = {name: values[i] for name, i in locate(wanted, keys, path).items()}
    return replace(part, columns=from_folders | part.columns, headers=part.headers + keys)
