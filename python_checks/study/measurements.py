"""Runs the simulations, keeps their raw results in a folder, and reads them back."""

import csv
import json
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from python_checks.reference.arrays import Floats
from python_checks.study.plan import Scale, batches
from python_checks.study.runs import Record, run_seed
from spillover.simulator import TrueEffect, true_effect

ESTIMATES_FILE = "estimates.csv"
TRUTHS_FILE = "true_effects.json"

Result = TypeVar("Result")


def measure(scale: Scale, folder: Path, workers: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # The true effects are written last, so a folder that has them is complete.
    (folder / TRUTHS_FILE).unlink(missing_ok=True)
    with (folder / ESTIMATES_FILE).open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(Record._fields)
        for batch in batches(scale):
            for records in _in_parallel(batch.name, run_seed, [(batch, seed) for seed in range(batch.seeds)], workers):
                writer.writerows(records)

    # With equal popularity the true effect does not depend on the number of creators.
    worlds = {
        (batch.world.skewed, scenario.tau): replace(batch.world, tau=scenario.tau)
        for batch in batches(scale)
        for scenario in batch.scenarios
    }
    tasks = [(world, scale.truth_sessions) for world in worlds.values()]
    truths = _in_parallel("true effects", true_effect, tasks, workers)
    rows = [{"skewed": skewed, "tau": tau} | asdict(truth) for (skewed, tau), truth in zip(worlds, truths, strict=True)]
    (folder / TRUTHS_FILE).write_text(json.dumps(rows, indent=1))


def read_records(folder: Path) -> Iterator[Record]:
    with (folder / ESTIMATES_FILE).open(newline="") as file:
        for row in csv.DictReader(file):
            yield Record(*(parse(row[name]) for name, parse in Record.__annotations__.items()))


@dataclass(frozen=True)
class Runs:
    """One estimator over the seeds of one scenario, in % of the control's mean."""

    estimates: Floats
    std_errors: Floats
    reach: float
    truth: float
    truth_error: float


class Measurements:
    def __init__(self, scale: Scale, folder: Path) -> None:
        self.scale = scale
        self.batches = {batch.name: batch for batch in batches(scale)}
        self._truths = {
            (row.pop("skewed"), row.pop("tau")): TrueEffect(**row)
            for row in json.loads((folder / TRUTHS_FILE).read_text())
        }
        self._figures = defaultdict(list)
        for run in read_records(folder):
            key = (run.batch, run.design, run.variant, run.arm, run.estimator, run.option, run.tau, run.sessions)
            self._figures[key].append((run.estimate, run.std_error, run.reach))

    def runs(
        self,
        batch: str,
        tau: float,
        estimator: str,
        *,
        design: str = "half",
        variant: str = "plain",
        arm: str = "hd",
        option: str = "",
        sessions: int | None = None,
    ) -> Runs:
        world = self.batches[batch].world
        truth = self._truths[world.skewed, tau]
        key = (batch, design, variant, arm, estimator, option, tau, sessions or world.sessions)
        if len(self._figures[key]) != self.batches[batch].seeds:
            raise ValueError(f"The stored results are of another scale: {len(self._figures[key])} seeds of {key}.")
        estimates, std_errors, reach = np.array(self._figures[key]).T
        percent = 100 / truth.control_mean
        return Runs(
            estimates * percent,
            std_errors * percent,
            float(reach.mean()),
            truth.effect * percent,
            truth.std_error * percent,
        )


def _in_parallel(
    label: str, function: Callable[..., Result], tasks: list[tuple[Any, ...]], workers: int
) -> Iterator[Result]:
    with ProcessPoolExecutor(workers) as pool:
        run = pool.map if workers > 1 else map
        for done, result in enumerate(run(function, *zip(*tasks, strict=True)), start=1):
            if done % max(1, len(tasks) // 10) == 0:
                print(f"{label}: {done} of {len(tasks)}", file=sys.stderr, flush=True)
            yield result
