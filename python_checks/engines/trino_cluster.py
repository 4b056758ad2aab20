"""One run on a Trino coordinator with two workers, held to DuckDB's results: `make trino-cluster`."""

import argparse
import tempfile
from pathlib import Path

from python_checks.benchmarks.logs import Logs, day_text
from python_checks.engines.trino import TrinoWarehouse, trino_server
from python_checks.expected.compare import KEYS, assert_same_rows
from python_checks.running.harness import Warehouse

DAYS, CREATORS, WORKERS = 14, 100_000, 2
SETTINGS = {
    "spillover_metrics": {"watch_time": "watch_time"},
    "spillover_experiments": {"experiment_0": {"arms": {"control": 0.5, "treatment": 0.5}, "start": day_text(0)}},
    "spillover_incremental": True,
    "spillover_lookback_days": 2,
}


def compare_with_duckdb(folder: Path, rows: int) -> None:
    log = Logs(folder, scale=1).get(rows, CREATORS, DAYS)
    assignments = folder / "assignments"
    assignments.mkdir()
    log.assignments(experiments=1).rename(assignments / "assignments.parquet")

    duckdb = Warehouse(folder / "duckdb")
    duckdb.inputs = {"spillover_impressions": f"'{log.files}'", "spillover_assignments": f"'{assignments}/*.parquet'"}
    duckdb.build(SETTINGS)

    with trino_server(WORKERS, java_options=()) as port:
        trino = TrinoWarehouse(folder / "trino", port, "cluster")
        trino.load_folder("impressions", log.path, "partitioning = array['day(viewed_at)']")
        trino.load_folder("assignments", assignments)
        [size] = trino.query("select count(*) as log_rows from impressions")
        [nodes] = trino.query("select count(*) as workers from system.runtime.nodes where not coordinator")
        print(f"{size['log_rows']:,} rows on {DAYS} days, and {nodes['workers']} workers", flush=True)
        trino.run(SETTINGS)
        for table in ("results", "summary"):
            assert_same_rows(trino.table(table), duckdb.table(table), KEYS[table])
        print("The results are the same as DuckDB's.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m python_checks.engines.trino_cluster")
    parser.add_argument("--rows", type=int, default=10**7, help="default: %(default)s")
    with tempfile.TemporaryDirectory(prefix="spillover-cluster-") as folder:
        compare_with_duckdb(Path(folder), parser.parse_args().rows)


if __name__ == "__main__":
    main()
