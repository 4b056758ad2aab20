"""Encodings and line ends. DuckDB reads UTF-8 with one kind of line end; anything else is copied into that form."""

import codecs
import io
import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from spillover.database import quote_text
from spillover.errors import UserError
from spillover.files.compression import open_bytes
from spillover.files.formats import File
from spillover.files.reading import Reading

BLOCK = 1 << 20
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Signs that text is not Windows-1252: a run of non-ASCII bytes, as in other scripts, or a byte that it does not define.
NOT_WESTERN = re.compile(rb"[\xc0-\xff]{3}|[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]")
UTF8_LETTER = re.compile(rb"[\xc2-\xd1][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
PADDING = " \t\r\n\u00a0\u202f\u3000\ufeff"
JSON_TYPES = ("JSON", "VARIANT")
CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def _blocks(path: Path) -> Iterator[bytes]:
    with open_bytes(path) as file:
        while block := file.read(BLOCK):
            yield block


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", start[1:200:2]), ("utf-16-be", start[0:200:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def utf8_start(path: Path) -> str | None:
    """The file's first block if that is UTF-8."""
    start = next(_blocks(path), b"")
    if _marked_encoding(start) not in (None, "utf-8-sig"):
        return None
    try:
        return codecs.getincrementaldecoder("utf-8-sig")().decode(start)
    except UnicodeDecodeError:
        return None


def contains(path: Path, pair: bytes) -> bool:
    return any(
        pair in before[-1:] + block for before, block in itertools.pairwise(itertools.chain([b""], _blocks(path)))
    )


def _is_utf8(path: Path) -> bool:
    try:
        for _ in codecs.iterdecode(_blocks(path), "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _encoding(reading: Reading, file: File) -> str:
    path = file.content
    if marked := _marked_encoding(next(_blocks(path), b"")):
        return marked
    if _is_utf8(path):
        return "utf-8"
    if reading.options.encoding:
        return reading.options.encoding
    lines_before = 0
    for block in _blocks(path):
        if not block.isascii() and (foreign := NOT_WESTERN.search(block) or UTF8_LETTER.search(block)):
            line = lines_before + block.count(b"\n", 0, foreign.start()) + 1
            raise UserError(
                f"{file.path} is not UTF-8, and line {line} does not look like Windows-1252. Save it as UTF-8, or "
                "name its code page, such as --encoding cp1251 (Cyrillic), cp1250 (Central European), gbk or shift_jis."
            )
        lines_before += block.count(b"\n")
    reading.guessed_code_page = True
    reading.note(f"{file.path.name} is not UTF-8 and was read as Windows-1252. If names look wrong, pass --encoding.")
    return "cp1252"


def clean_copy(reading: Reading, file: File) -> File:
    """The same lines in UTF-8 with plain line ends, copied block by block."""
    encoding = _encoding(reading, file)
    copy = reading.scratch / "clean.txt"
    try:
        with (
            io.TextIOWrapper(open_bytes(file.content), encoding) as source,  # type: ignore[type-var]
            copy.open("w", encoding="utf-8", newline="\n") as target,
        ):
            while block := source.read(BLOCK) + source.readline():
                target.write(CODE_FENCE.sub("", block) if "```" in block else block)
    except UnicodeError as error:
        raise UserError(
            f"{file.path} is not valid {encoding} throughout. Save it again as UTF-8, or pass the right --encoding."
        ) from error
    return replace(file, content=copy)


def json_as_text(value: str) -> str:
    """SQL for a JSON value as text, without the quotes of a string."""
    return f"(({value})::json ->> '$')"


def trimmed(value: str) -> str:
    """SQL for text without its outer white space or padding, and null if that is all it has."""
    # Trimming a set of characters is slow, and few values need it.
    is_tidy = f"ascii({value}) between 33 and 126 and ascii(right({value}, 1)) between 33 and 126"
    return f"if({is_tidy}, {value}, nullif(trim({value}, {quote_text(PADDING)} || chr(0)), ''))"
