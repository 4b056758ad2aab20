"""Prints two tables of docs/kuairand.md from the SQL: python -m python_checks.study.kuairand_figures"""

import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from python_checks.cases import kuairand_case
from python_checks.expected.compare import where
from python_checks.running.harness import Row, Warehouse

ESTIMATORS = ("naive", "naive_dr", "dq", "dq_dr")
SECOND_WEEK: Row = {"start": "2022-05-02"}
WITH_HISTORY = SECOND_WEEK | {"history_days": 8}


def design(treated_share: float) -> dict[str, Any]:
    return {"arms": {"control": 1 - treated_share, "treatment": treated_share}}


def run(warehouse: Warehouse, experiments: Mapping[str, Row], **settings: Any) -> None:
    """Every creator of the log is assigned at random in each experiment, so there is no effect."""
    log = kuairand_case().impressions
    creators = np.unique(log["creator_id"])
    shares = np.repeat([experiment["arms"]["treatment"] for experiment in experiments.values()], len(creators))
    assignments = {
        "experiment": np.repeat(list(experiments), len(creators)),
        "creator_id": np.tile(creators, len(experiments)),
        "arm": np.where(np.random.default_rng(0).random(len(shares)) < shares, "treatment", "control"),
    }
    warehouse.load("impressions", log)
    warehouse.load("assignments", assignments)
    given = {"metrics": {"watch_time": "watch_time"}, "experiments": experiments, **settings}
    warehouse.build({f"spillover_{key}": value for key, value in given.items()})


def history_results(warehouse: Warehouse) -> list[Row]:
    run(warehouse, {"plain": design(0.5) | SECOND_WEEK, "history": design(0.5) | WITH_HISTORY})
    return [row | {"relative_error": row["std_error"] / row["session_mean"]} for row in warehouse.table("results")]


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in [header, *rows]]
    print(f"## {title}\n", lines[0], "|---" * len(header) + "|", *lines[1:], "", sep="\n", flush=True)


def percent(fraction: float | None, digits: int = 2) -> str:
    return "" if fraction is None else f"{100 * fraction:.{digits}f}"


def print_history(warehouse: Warehouse) -> None:
    results = history_results(warehouse)
    rows = [
        [
            f"`{estimator}`" + (" with history" if experiment == "history" else ""),
            percent(row["relative_error"]),
            percent(row["variance_removed"], 1),
            percent(row["history_variance_removed"], 1),
            round(row["effective_creators"]),
        ]
        for estimator in ESTIMATORS
        for experiment in (["plain", "history"] if estimator.endswith("_dr") else ["plain"])
        for row in where(results, experiment=experiment, estimator=estimator)
    ]
    header = ["Estimator", "Standard error, %", "Removed by the baseline, %", "Of the rest by history, %"]
    print_table("Creator history", [*header, "Effective creators"], rows)


def print_planning(warehouse: Warehouse) -> None:
    shares, days = [0.01, 0.1, 0.5], [1, 2, 4, 7]
    rows = []
    for history, dates in {"no": SECOND_WEEK, "yes": WITH_HISTORY}.items():
        run(warehouse, {"half": design(0.5)}, planning={"shares": shares, **dates})
        plan = where(warehouse.table("planning"), estimator="dq_dr")
        lifts = {(row["treated_share"], row["days"]): row["relative_detectable_effect"] for row in plan}
        rows += [[f"{share:.0%}", history, *(percent(lifts[share, length], 1) for length in days)] for share in shares]
    print_table("Planning", ["Treated share", "History", *(f"Day {length}" for length in days)], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for print_figures in (print_history, print_planning):
            print_figures(Warehouse(Path(folder)))


if __name__ == "__main__":
    main()
