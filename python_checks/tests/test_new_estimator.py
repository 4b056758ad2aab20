"""Follows "Adding an estimator" in docs/architecture.md."""

import re

import pytest

from python_checks.cases import VARIANTS, messy_case
from python_checks.expected.compare import where
from python_checks.running.harness import PACKAGE_ROOT, copy_package


def test_one_line_in_the_catalog_reaches_every_table(load_case):
    recipe = (PACKAGE_ROOT / "docs/architecture.md").read_text().split("## Adding an estimator")[1]
    line = re.search(r"```jinja\n\s*(.*)\n", recipe)[1]
    experiments = {"later": VARIANTS["everything"]["experiments"]["later"]}
    case = messy_case(16, "everything").with_settings(
        estimators=["naive_dr", "dq_dr", "halfway"], experiments=experiments, columns={}
    )
    warehouse = load_case(case)
    warehouse.project = copy_package(warehouse.folder / "package")
    catalog = warehouse.project / "macros/estimators/estimator_catalog.sql"
    catalog.write_text(catalog.read_text().replace("{% set catalog = {\n", "{% set catalog = {\n" + line, 1))
    warehouse.build(case.settings)

    for table, keys in {"results": [], "results_by_day": ["day"], "segments": ["segment", "segment_value"]}.items():
        rows = warehouse.table(table)
        added = where(rows, estimator="halfway")
        assert 3 * len(added) == len(rows) > 0
        for row in added:
            naive_dr, dq_dr = (
                where(rows, estimator=name, **{key: row[key] for key in ["metric", *keys]})[0]["estimate"]
                for name in ("naive_dr", "dq_dr")
            )
            assert row["estimate"] == pytest.approx((naive_dr + dq_dr) / 2)
    for table, column in {
        "results": "exact_p_value",
        "results_by_day": "band_lower",
        "aa_check": "false_positive_rate",
        "planning": "std_error",
    }.items():
        values = [row[column] for row in where(warehouse.table(table), estimator="halfway", metric="watch_time")]
        assert values and None not in values, table
