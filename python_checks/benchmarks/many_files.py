"""Times the command's reading of one log as a single file and as a folder of hourly files. It runs no dbt."""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import median

from spillover.database import connect, quote_text
from spillover.files.reading import Reading
from spillover.inputs.load import load_inputs
from spillover.settings.model import Settings

FORMATS = ("csv", "parquet", "json")


def write_log(folder: Path, rows: int, files: int, file_format: str) -> None:
    (folder / "many").mkdir()
    with connect() as connection:
        connection.execute(f"""
            create table log as select
                'viewer-' || hash(i, 1) % 200000 as viewer_id, 'creator-' || hash(i, 2) % 50000 as creator_id,
                timestamp '2026-03-01' + to_seconds(i * {files} * 3600 // {rows}) as viewed_at,
                hash(i, 3) % 6000 / 100 as watch_time, i * {files} // {rows} as hour
            from range({rows}) as t(i)
        """)
        targets = {folder / "one": "true"} | {folder / "many" / f"{i:05}": f"hour = {i}" for i in range(files)}
        for target, condition in targets.items():
            query = f"select * exclude (hour) from log where {condition}"
            connection.execute(f"copy ({query}) to {quote_text(str(target))} (format {file_format})")


def time_reading(log: Path) -> tuple[float, float]:
    """Wall and processor seconds."""
    with tempfile.TemporaryDirectory() as scratch, connect(Path(scratch) / "spillover.duckdb") as connection:
        wall, processor = time.perf_counter(), time.process_time()
        load_inputs(
            Reading(connection, Path(scratch)),
            Settings.from_vars({"spillover_metrics": {"x": "watch_time"}}),
            str(log),
            None,
        )
        return time.perf_counter() - wall, time.process_time() - processor


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m python_checks.benchmarks.many_files")
    parser.add_argument("--rows", type=int, default=3_000_000)
    parser.add_argument("--files", type=int, default=385)
    parser.add_argument("--format", choices=FORMATS, default="csv")
    parser.add_argument("--repeats", type=int, default=3, help="gives the median of this many runs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_log(Path(folder), options.rows, options.files, options.format)
        print("| Files | Seconds | Processor seconds |\n|---|---|---|")
        for name, count in (("one", 1), ("many", options.files)):
            wall, processor = zip(*(time_reading(Path(folder) / name) for _ in range(options.repeats)), strict=True)
            print(f"| {count} | {median(wall):.1f} | {median(processor):.1f} |", flush=True)


if __name__ == "__main__":
    main()
