"""Runs some of the study's seeds through dbt and compares the results with the stored ones."""

import json
import math
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from python_checks.running.harness import Warehouse
from python_checks.study import plan
from python_checks.study.measurements import read_records
from python_checks.study.runs import Record
from spillover.simulator import World, simulate

AGREEMENT_FILE = "dbt_agreement.json"
TOLERANCE = 1e-8


def check_with_dbt(scale: plan.Scale, folder: Path) -> None:
    """Raises if any figure differs; otherwise stores the largest difference of each case."""
    worlds = {batch.name: batch.world for batch in plan.batches(scale)}
    records = list(read_records(folder))
    outcomes = []
    for case in scale.dbt_cases:
        world = replace(worlds[case.batch], tau=plan.HEADLINE_TAU)
        wanted = (case.batch, case.design, "plain", world.tau, world.sessions, case.seed)
        stored = [
            record
            for record in records
            if (record.batch, record.design, record.variant, record.tau, record.sessions, record.seed) == wanted
            and record.option in ("", "holdout", case.pair_variance)
        ]
        differences = compare(stored, _run_dbt(case, world, stored))
        outcomes.append(case._asdict() | {"figures": len(differences), "largest_difference": max(differences)})
    (folder / AGREEMENT_FILE).write_text(json.dumps(outcomes, indent=1))


def compare(stored: list[Record], results: list[dict[str, Any]]) -> list[float]:
    """The relative difference of each stored estimate and standard error. Raises if one is past the tolerance."""
    rows = {(row["experiment"], row["arm"], row["estimator"]): row for row in results}
    differences = []
    for record in stored:
        row = rows[_experiment_name(record), record.arm, record.estimator]
        for column in ("estimate", "std_error"):
            expected = getattr(record, column)
            if math.isnan(expected):
                continue
            differences.append(math.inf if row[column] is None else abs(row[column] / expected - 1))
            if not differences[-1] <= TOLERANCE:
                raise AssertionError(f"dbt gives the {column} {row[column]} where the reference has {record}.")
    return differences


def _run_dbt(case: plan.DbtCase, world: World, stored: list[Record]) -> list[dict[str, Any]]:
    arms = plan.DESIGNS[case.design]
    log = simulate(world, arms, case.seed)
    experiments = {
        _experiment_name(record): {
            "arms": arms,
            "baseline_fit": "holdout" if record.option == "holdout" else "experiment",
        }
        for record in stored
    }
    impressions = {
        "viewer_id": log.viewer,
        "creator_id": log.creator,
        "viewed_at": log.viewed_at,
        "watch_time": log.watch_time,
    }
    assignments = {
        "experiment": np.repeat(list(experiments), world.creators),
        "creator_id": np.tile(np.arange(world.creators), len(experiments)),
        "arm": np.tile(log.creator_arm, len(experiments)),
    }
    settings = {
        "spillover_metrics": {"watch_time": "watch_time"},
        "spillover_experiments": experiments,
        "spillover_estimators": sorted({record.estimator for record in stored}),
        "spillover_pair_variance": case.pair_variance,
        "spillover_pair_probes": plan.PAIR_PROBES,
        "spillover_holdout_share": plan.HOLDOUT_SHARE,
        "spillover_seed": case.seed,
    }
    with tempfile.TemporaryDirectory() as scratch:
        warehouse = Warehouse(Path(scratch))
        warehouse.load("impressions", impressions)
        warehouse.load("assignments", assignments)
        warehouse.run(settings)
        return warehouse.table("results")


def _experiment_name(record: Record) -> str:
    return "holdout" if record.option == "holdout" else record.design
