"""Runs many draws, and prints each fault: python -m python_checks.mishaps --builds 40"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from python_checks.mishaps.build import build
from python_checks.mishaps.catalog import LEFT_OUT
from python_checks.mishaps.draws import draw_platform, draw_stretch
from python_checks.mishaps.faults import describe, find_faults, read_outcomes
from python_checks.running.harness import Warehouse

STRETCHES, EXPERIMENTS, EXPERIMENTS_AT_THE_END = 16, 3, 12


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--builds", type=int, default=40, help="each has 57 experiments")
    parser.add_argument("--seed", type=int, default=0, help="of the first build; the others count up from it")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the databases")
    options = parser.parse_args()

    drawn, warned, closed, faulty = (Counter[str]() for _ in range(4))
    for seed in range(options.seed, options.seed + options.builds):
        rng = np.random.default_rng(seed)
        platform = draw_platform(rng)
        stretches = [
            draw_stretch(platform, place, EXPERIMENTS if place else EXPERIMENTS_AT_THE_END, rng)
            for place in range(STRETCHES)
        ]
        with tempfile.TemporaryDirectory() as folder:
            warehouse = Warehouse(Path(options.keep or folder) / str(seed))
            build(warehouse, platform, stretches)
            outcomes = read_outcomes(warehouse, platform, stretches)
        print(f"Seed {seed}: {platform}", flush=True)
        for name, faults in find_faults(platform, outcomes).items():
            outcome, mishap = outcomes[name], outcomes[name].stretch.mishap
            drawn[mishap] += 1
            warned[mishap] += bool(outcome.warnings() & outcome.stretch.causes)
            closed[mishap] += outcome.status == "closed"
            faulty[mishap] += bool(faults)
            if faults:
                print(describe(outcome, faults))

    print("Left out:", *(f"{name}. {reason}" for name, reason in LEFT_OUT.items()), sep="\n    ")
    print(f"{'mishap':26} {'drawn':>6} {'warned':>6} {'closed':>6} {'faulty':>6}")
    for mishap in sorted(drawn):
        print(f"{mishap:26}", *(f"{counts[mishap]:6}" for counts in (drawn, warned, closed, faulty)))
    print(f"{faulty.total()} of {drawn.total()} experiments have a fault.")
    return int(faulty.total() > 0)


if __name__ == "__main__":
    sys.exit(main())
