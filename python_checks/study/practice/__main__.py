"""python -m python_checks.study.practice: measure, and rewrite these tables in docs/study.md and docs/kuairand.md."""

import argparse
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from python_checks.cases import kuairand_folder
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.study.page import fill_slot
from python_checks.study.practice.designs import designs
from python_checks.study.practice.looks import daily_looks, days_saved
from python_checks.study.practice.openings import false_alarms, notifications
from python_checks.study.practice.outlook import more_days
from python_checks.study.practice.pools import pooled_redraws
from python_checks.study.practice.posting import creator_posts
from python_checks.study.practice.rare_harm import rare_harm
from python_checks.study.practice.reactions import reacting_bias, reacting_coverage
from python_checks.study.practice.real_log import (
    planted_effect,
    real_designs,
    real_false_alarms,
    real_looks,
    real_redraws,
)
from python_checks.study.practice.rollouts import outliers, ranking, staggered
from python_checks.study.practice.segments import equal_segments
from python_checks.study.practice.summary import Table

SEEDS = 200
PAGES: dict[str, list[Callable[[int], Table]]] = {
    "study.md": [
        reacting_bias,
        reacting_coverage,
        staggered,
        outliers,
        ranking,
        notifications,
        false_alarms,
        rare_harm,
        creator_posts,
        designs,
        daily_looks,
        days_saved,
        pooled_redraws,
        equal_segments,
        more_days,
    ],
    "kuairand.md": [planted_effect, real_designs, real_looks, real_redraws, real_false_alarms],
}


def main(arguments: Sequence[str] | None = None) -> None:
    tables = {table.__name__: (page, table) for page, own in PAGES.items() for table in own}
    parser = argparse.ArgumentParser(prog="python -m python_checks.study.practice")
    parser.add_argument("--only", nargs="+", choices=tables, default=tables, help="the tables to measure")
    parser.add_argument("--seeds", type=int, default=SEEDS, help="default: %(default)s")
    parser.add_argument("--docs", type=Path, default=PACKAGE_ROOT / "docs", help="the folder of the two pages")
    options = parser.parse_args(arguments)
    if options.seeds < 2:
        parser.error("--seeds must be at least 2")
    for name in options.only:
        page, table = tables[name]
        if page == "kuairand.md" and kuairand_folder() is None:
            print(f"{name}: left as it is, since SPILLOVER_KUAIRAND is not set")
            continue
        began, path = time.process_time(), options.docs / page
        rows = list(table(options.seeds))
        path.write_text(fill_slot(path.read_text(encoding="utf-8"), name, rows), encoding="utf-8")
        print(f"{name}: written to {path} after {time.process_time() - began:.0f} s", flush=True)


if __name__ == "__main__":
    main()
