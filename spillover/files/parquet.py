"""Parquet, which DuckDB reads in place with its own types."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from spillover.database import column_types, quote_name, quote_path
from spillover.files.headers import locate
from spillover.files.paths import is_gzipped, open_bytes
from spillover.files.reading import Part, Reading
from spillover.files.text import trimmed


def read_parquet(reading: Reading, path: Path, wanted: Sequence[str], table: str) -> Part:
    readable = path
    if is_gzipped(path):
        readable = reading.scratch / f"{table}.parquet"
        with open_bytes(path) as source, readable.open("wb") as target:
            shutil.copyfileobj(source, target)
    relation = f"read_parquet({quote_path(readable)}, hive_partitioning = false)"
    types = column_types(reading.connection, f"from {relation}")
    headers = list(types)
    columns = {}
    for name, place in locate(wanted, headers, path).items():
        value = quote_name(headers[place])
        columns[name] = trimmed(value) if types[headers[place]] == "VARCHAR" else value
    return Part(relation, columns, headers)
