import argparse
from pathlib import Path

from python_checks.benchmarks.cases import CASES
from python_checks.benchmarks.logs import Logs
from python_checks.benchmarks.tables import TIMES_HEADER, stages_table, times_row


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m python_checks.benchmarks")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--scale", type=float, default=1, help="multiplies every log's rows and creators")
    parser.add_argument("--rounds", type=int, default=2, help="short runs give the fastest of this many")
    parser.add_argument("--folder", type=Path, default=Path("out/benchmark"), help="keeps the logs between runs")
    options = parser.parse_args()

    logs, timings = Logs(options.folder.resolve(), options.scale, options.rounds), []
    print(TIMES_HEADER)
    for case in options.cases:
        for timing in CASES[case](logs):
            timings.append(timing)
            print(times_row(case, timing), flush=True)
    print(f"\n{stages_table(timings)}")


main()
