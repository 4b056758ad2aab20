"""A result table as a CSV file that is safe to open in a spreadsheet."""

import csv
import io
import re

from spillover.warehouse import Row

# Where the list separator is a semicolon, a spreadsheet also starts a cell after one.
FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@\uff0b\uff0d\uff1d\uff20])")
LIKE_A_NUMBER_OR_DATE = re.compile(r"(?!(0|[1-9]\d{0,10})$)\.?\d[-+\d\s.,:/eE%]*")


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula, or from turning 007 into 7."""
    return f"'{cell}" if LIKE_A_NUMBER_OR_DATE.fullmatch(cell) else FORMULA_START.sub(r"\1'", cell)


def render_csv(columns: list[str], rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    for row in rows:
        writer.writerow(as_text(row[name]) if isinstance(row[name], str) else row[name] for name in columns)
    # Excel needs the byte-order mark to read accents, and some programs trip on it, so it is there only if needed.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")
