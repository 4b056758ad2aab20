import argparse
from pathlib import Path

from python_checks.benchmarks.cases import CASES
from python_checks.benchmarks.logs import Log


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m python_checks.benchmarks")
    parser.add_argument("--rows", type=lambda text: int(float(text)), default=100_000_000)
    parser.add_argument("--creators", type=int, default=100_000)
    parser.add_argument("--folder", type=Path, default=Path("out/benchmark"), help="keeps the logs between runs")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=["side_by_side", "scaling", "width", "daily"])
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)

    log = Log(options.folder.resolve(), options.rows, options.creators)
    print("| Case | Seconds | Memory, GB | Disk, GB |\n|---|---|---|---|")
    for case in options.cases:
        for name, timing in CASES[case](log):
            print(f"| {name} | {timing.seconds:.1f} | {timing.memory_gb:.1f} | {timing.disk_gb:.1f} |", flush=True)


main()
