"""Parquet files that a query can skip but not read, to show which days a run leaves alone."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path


def with_unreadable_days(folder: Path, partition_column: str, days: Iterable[date]) -> str:
    """Spoils those days of a partitioned folder, and gives the SQL that reads the whole folder."""
    for day in days:
        # The footer stays, so the file can be skipped by its statistics but not read.
        file = folder / f"{partition_column}={day}" / "data_0.parquet"
        content = file.read_bytes()
        footer = int.from_bytes(content[-8:-4], "little") + 8
        file.write_bytes(content[:4] + b"\xff" * (len(content) - footer - 4) + content[-footer:])
    return f"read_parquet('{folder}/*/*.parquet')"
