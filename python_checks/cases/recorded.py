"""The two cases whose results a separate loop-by-loop implementation recorded."""

import csv
import os
from datetime import datetime
from pathlib import Path
from typing import Any

import duckdb

from python_checks.cases.case import Case

WORKED_FOLDER = Path(__file__).parent / "worked"
SETTINGS = {
    "spillover_metrics": {"watch_time": "watch_time", "views": 1},
    "spillover_experiments": {
        "half": {"arms": {"control": 0.5, "treatment": 0.5}},
        "three": {"arms": {"control": 0.7, "hd": 0.2, "uhd": 0.1}},
    },
    "spillover_estimators": ["naive", "naive_dr", "dq", "dq_dr", "dq_taylor", "dq_taylor2", "ope"],
    "spillover_pair_variance": "exact",
}


def worked_case() -> Case:
    """24 rows with a repeat, a tie, duplicates, nulls, a gap of exactly 30 minutes and a session across midnight."""
    log = _read_csv(WORKED_FOLDER / "impressions.csv")
    log["viewed_at"] = [text and datetime.fromisoformat(text) for text in log["viewed_at"]]
    log["watch_time"] = [text and float(text) for text in log["watch_time"]]
    return _case(log, WORKED_FOLDER)


def kuairand_folder() -> Path | None:
    folder = os.environ.get("SPILLOVER_KUAIRAND")
    return Path(folder) if folder else None


def kuairand_case() -> Case:
    """A real log of 228,329 views, which is not part of this repository."""
    folder = kuairand_folder()
    if folder is None:
        raise FileNotFoundError("Set SPILLOVER_KUAIRAND to the folder that holds views.parquet.")
    columns = """user_id as viewer_id, author_id as creator_id, epoch_ms(time_ms) as viewed_at,
        play_time_ms / 1000.0 as watch_time"""
    return _case(duckdb.read_parquet(str(folder / "views.parquet")).select(columns).fetchnumpy(), folder)


def _case(log: dict[str, Any], folder: Path) -> Case:
    return Case(log, _read_csv(folder / "assignments.csv"), SETTINGS, folder / "expected.csv")


def _read_csv(path: Path) -> dict[str, list[Any]]:
    with path.open() as file:
        header, *rows = csv.reader(file)
    return {name: [row[i] or None for row in rows] for i, name in enumerate(header)}
