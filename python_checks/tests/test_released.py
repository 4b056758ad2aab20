"""What was written against the last release, and what it stored, really built with it."""

import pytest

from python_checks.cases import VARIANTS, messy_case
from python_checks.expected.compare import KEYS, assert_same_rows
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.released import released_package, upgrade_scenario

TABLES = KEYS | {"settings": ("setting",), "impressions": ("viewer_id", "creator_id", "viewed_at", "metric")}
REWORDED = ("warnings", "message", "reason")


@pytest.mark.parametrize("left_as_twin", [False, True])
def test_stored_sums_carry_on_after_the_log_has_expired(warehouse, left_as_twin):
    upgrade_scenario(warehouse, left_as_twin)


def test_every_row_and_column_of_the_results_stays(load_case):
    experiments = {name: VARIANTS["everything"]["experiments"][name] for name in ("three", "later")}
    case = messy_case(14, "everything", viewers=25).with_settings(
        experiments=experiments,
        estimators=["naive", "dq_dr", "dq_taylor"],
        columns={"ended_at": "ended_at"},
        batch_rows=300,
    )
    warehouse = load_case(case)
    warehouse.project = released_package(warehouse.folder / "released")
    warehouse.run(case.settings)
    released = {name: warehouse.table(name) for name in TABLES}
    warehouse.project = PACKAGE_ROOT
    warehouse.run(case.settings)

    for name, rows in released.items():
        now = warehouse.table(name)
        assert list(now[0])[: len(rows[0])] == list(rows[0]), name
        # There are more checks and settings now, and unknown_arm lets a stray creator pass.
        kinds = {kind_of(row) for row in rows} - {"unknown_arm", "spillover_thresholds"}
        expected = [{key: row[key] for key in row if key not in REWORDED} for row in rows if kind_of(row) in kinds]
        keys = [key for key in TABLES[name] if key in rows[0]]
        assert_same_rows([row for row in now if kind_of(row) in kinds], expected, keys)


def kind_of(row):
    return row.get("check_name") or row.get("setting")
