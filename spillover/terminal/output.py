"""Output is made in a staging folder, and replaces earlier output only when all of it is ready."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from spillover.errors import UserError
from spillover.terminal.signals import uninterrupted


@contextmanager
def staged(out: Path, names: Sequence[str]) -> Iterator[Path]:
    """A folder whose files `names` move to `out` if the block ends well. It is inside `out`, so moves are atomic."""
    if out.exists() and not out.is_dir():
        raise UserError(f"{out} is a file. Give --out a folder.")
    for name in names:
        if (out / name).is_dir():
            raise UserError(f"{out / name} is a folder, and a file of that name is to be written. Use another --out.")
    new_folders = [folder for folder in (out, *out.parents) if not folder.exists()]
    out.mkdir(parents=True, exist_ok=True)
    staging = Path(tempfile.mkdtemp(prefix=".spillover-", dir=out)).absolute()
    try:
        yield staging
        with uninterrupted():
            _publish(staging, out, names)
    finally:
        with uninterrupted():
            shutil.rmtree(staging, ignore_errors=True)
            for folder in new_folders:
                with suppress(OSError):
                    folder.rmdir()


def _publish(staging: Path, out: Path, names: Sequence[str]) -> None:
    earlier = staging / "earlier"
    earlier.mkdir()
    moved: list[str] = []
    try:
        for name in names:
            _keep(out / name, earlier / name)
            (staging / name).replace(out / name)
            moved.append(name)
    except OSError as error:
        # Windows refuses to replace a file that a spreadsheet has open.
        for restored in moved:
            if (earlier / restored).exists():
                (earlier / restored).replace(out / restored)
            else:
                (out / restored).unlink()
        raise UserError(
            f"{out / name} cannot be replaced ({error.strerror}). Close the program that has it open, and run again."
        ) from error
    for name in names:
        # DuckDB would replay an earlier database's write-ahead log into the new one.
        (out / f"{name}.wal").unlink(missing_ok=True)


def _keep(file: Path, copy: Path) -> None:
    if file.exists():
        try:
            os.link(file, copy)
        except OSError:
            shutil.copy2(file, copy)
