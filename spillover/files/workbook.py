"""Excel workbooks: the sheet with the table is written out as CSV and read as one."""

import csv
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path
from typing import Any

from spillover.errors import UserError
from spillover.files.compression import open_bytes
from spillover.files.delimited import HEADER_SEARCH_ROWS, Layout, load
from spillover.files.formats import File
from spillover.files.headers import header_score
from spillover.files.reading import NotAlike, Part, Reading

EXCEL_DIGITS = 15


def read_workbook(reading: Reading, files: Sequence[File], wanted: Sequence[str], table: str) -> Part:
    import openpyxl  # Slow to import, and seldom needed.

    if len(files) > 1:
        raise NotAlike
    path = files[0].path
    with open_bytes(files[0].content) as file, warnings.catch_warnings(action="ignore"):
        try:
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            rows = list(_rows(_choose_sheet(reading, book.worksheets, wanted, path)))
        except (zipfile.BadZipFile, KeyError, OSError, SyntaxError, ValueError) as error:
            raise UserError(f"{path} is not a readable .xlsx workbook. Save it again as .xlsx or CSV.") from error
    if not any(map(any, rows)):
        raise UserError(f"{path} is empty. Export it again.")
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    above = max(range(min(len(rows), HEADER_SEARCH_ROWS)), key=lambda i: header_score(wanted, rows[i]))
    copy = reading.scratch / "sheet.csv"
    with copy.open("w", encoding="utf-8", newline="") as target:
        target.write("\n" * above)
        csv.writer(target, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows[above:])
    part = load(reading, [replace(files[0], content=copy)], Layout(",", rows[above], above), wanted, table)
    return replace(part, delimiter=None)


def _choose_sheet(reading: Reading, sheets: list[Any], wanted: Sequence[str], path: Path) -> Any:
    if given := reading.options.sheets:
        named = [sheet for sheet in sheets if sheet.title.strip().casefold() in map(str.casefold, given)]
        if not named:
            titles = ", ".join(repr(sheet.title) for sheet in sheets)
            raise UserError(
                f"{path} has no sheet {' or '.join(map(repr, given))}. Give --sheet one of {titles}, "
                "and repeat the flag if there are several workbooks."
            )
        sheets = named
    starts = (itertools.islice(_rows(sheet), HEADER_SEARCH_ROWS) for sheet in sheets)
    found = [max((header_score(wanted, row)[0] for row in start), default=0) for start in starts]
    fitting = [sheet for sheet, count in zip(sheets, found, strict=True) if count >= min(max(found), 2)]
    if len(fitting) > 1 and max(found):
        titles = ", ".join(repr(sheet.title) for sheet in fitting)
        raise UserError(f"{path} has the table's columns on several sheets: {titles}. Pick one with --sheet.")
    if len(sheets) > 1:
        reading.note(f"Of the sheets in {path.name}, {fitting[0].title!r} was read.")
    return fitting[0]


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # Some exporters state a size that would cut rows off.
    for row in sheet.iter_rows():
        yield [_text(cell) for cell in row]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime) and value.time() == time() and "h" not in (cell.number_format or "").lower():
        return str(value.date())  # A day, which begins in the zone of the analysis and not in that of the file.
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if abs(value) >= 10**EXCEL_DIGITS:
        return f"{value:.{EXCEL_DIGITS - 1}E}"  # Digits are lost. This spelling is refused as an id.
    if value != int(value):
        return repr(value)
    # A cell formatted 000 shows 7 as 007, and that is the id that its author sees.
    padding = len(cell.number_format) if re.fullmatch("0+", cell.number_format or "") else 0
    return str(int(value)).zfill(padding)
