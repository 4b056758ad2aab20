"""From what the user typed to files, and from a file's first bytes to its format."""

import glob
import gzip
import re
from enum import Enum, auto
from io import BufferedIOBase
from pathlib import Path

from spillover.errors import UserError

UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook. Save it as plain .xlsx or as CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd. Unpack it, or use gzip",
    b"\xfd7zXZ": "compressed with xz. Unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2. Unpack it, or use gzip",
    b"ARROW1": "an Arrow file. Save it as Parquet",
    b"Obj\x01": "an Avro file. Save it as Parquet",
    b"%PDF-": "a PDF. Export the table as CSV or Parquet",
}


class Format(Enum):
    PARQUET = auto()
    WORKBOOK = auto()
    JSON = auto()
    DELIMITED = auto()


def find_files(pattern: str) -> list[Path]:
    """A name that exists wins over its reading as a glob, so `views [1].csv` is one file."""
    path = Path(pattern).expanduser()
    if path.is_file():
        return [path]
    if path.is_dir():
        found = [file for file in path.rglob("*") if not _is_bookkeeping(*file.relative_to(path).parts)]
    elif path.exists():
        raise UserError(f"{pattern} is a pipe or a device, which can be read only once. Save it to a file first.")
    else:
        folder = next(parent for parent in path.parents if parent.is_dir())
        names = glob.glob(str(path.relative_to(folder)), root_dir=folder, recursive=True)  # noqa: PTH207
        found = [folder / name for name in names if not _is_bookkeeping(Path(name).name)]
    if files := sorted(file for file in found if file.is_file()):
        return files
    raise UserError(f"No file matches {pattern}. Check the path; it is relative to {Path.cwd()}.")


def _is_bookkeeping(*names: str) -> bool:
    """Spark's _SUCCESS and _temporary, hidden files, and Excel's lock files."""
    return any(name.startswith((".", "_", "~$")) for name in names)


def is_gzipped(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(2) == b"\x1f\x8b"


def compression(path: Path) -> str:
    return "compression = 'gzip'" if is_gzipped(path) else "compression = 'uncompressed'"


def open_bytes(path: Path) -> BufferedIOBase:
    return gzip.open(path) if is_gzipped(path) else path.open("rb")


def detect_format(path: Path) -> Format:
    with open_bytes(path) as file:
        start = file.read(1024)
    for magic, problem in UNSUPPORTED.items():
        if start.startswith(magic):
            raise UserError(f"{path} is {problem}.")
    if start.startswith(b"PAR1"):
        return Format.PARQUET
    if start.startswith(b"PK\x03\x04"):
        return Format.WORKBOOK
    # Without zero bytes and byte-order marks, the start looks alike in every Unicode encoding.
    plain = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").strip()
    if not plain:
        raise UserError(f"{path} is empty. Export it again.")
    return Format.JSON if re.match(rb"((```|//|#).*\s*)?(\[\s*)?\{", plain) else Format.DELIMITED
