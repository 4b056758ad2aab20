"""python -m python_checks.study: simulate, check against dbt, and write the charts and the tables of docs/study.md."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from python_checks.running.harness import PACKAGE_ROOT
from python_checks.study.charts import draw_charts
from python_checks.study.dbt_agreement import AGREEMENT_FILE, check_with_dbt
from python_checks.study.measurements import TRUTHS_FILE, Measurements, measure
from python_checks.study.page import fill_page, list_tables
from python_checks.study.plan import FULL, QUICK
from python_checks.study.tables import FURTHER_TABLES, PAGE_TABLES, dbt_agreement

DOCS = PACKAGE_ROOT / "docs"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m python_checks.study", description="Rerun the paper's experiments.")
    parser.add_argument("--quick", action="store_true", help="a tiny scale, whose page and charts go to DIR, not docs/")
    parser.add_argument("--out", type=Path, metavar="DIR", help="for raw results; out/study or out/study_quick")
    parser.add_argument("--reuse", action="store_true", help="keep the raw results that DIR already has")
    parser.add_argument("--workers", type=int, default=os.cpu_count() or 1, help="processes; one per core by default")
    options = parser.parse_args(arguments)
    if options.workers < 1:
        parser.error("--workers must be at least 1")
    scale = QUICK if options.quick else FULL
    folder = options.out or PACKAGE_ROOT / "out" / ("study_quick" if options.quick else "study")

    if not (options.reuse and (folder / TRUTHS_FILE).exists()):
        (folder / AGREEMENT_FILE).unlink(missing_ok=True)
        measure(scale, folder, options.workers)
    if not (folder / AGREEMENT_FILE).exists():
        check_with_dbt(scale, folder)

    study = Measurements(scale, folder)
    tables = {table.__name__: table(study) for table in PAGE_TABLES}
    further = {table.__name__: table(study) for table in FURTHER_TABLES}
    further["dbt_agreement"] = dbt_agreement(folder / AGREEMENT_FILE)
    (folder / "further_tables.md").write_text(list_tables(further), encoding="utf-8")
    page = fill_page((DOCS / "study.md").read_text(encoding="utf-8"), tables)
    destination = folder if options.quick else DOCS
    draw_charts(study, destination / "img")
    (destination / "study.md").write_text(page, encoding="utf-8")
    print(f"Wrote {destination / 'study.md'} and its charts. Raw results are in {folder}.")


if __name__ == "__main__":
    main()
