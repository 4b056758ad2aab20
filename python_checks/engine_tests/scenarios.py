"""Daily runs that are small enough for the engines that are only imitated here."""

import shutil

from python_checks.running.harness import PACKAGE_ROOT
from python_checks.scenarios.daily import (
    assert_sums_match_reference,
    day,
    rows_of,
    spoiled_before,
    store,
    until,
    with_another_metric,
    with_rows,
)
from python_checks.scenarios.families import small_case

KNOWN_RESULTS = PACKAGE_ROOT / "known_results"


def first_log(case):
    """It ends in the middle of a day, and has a row that is alone on its day and is withdrawn later."""
    rows = rows_of(until(case, day(4.5)))
    template = next(row for row in rows if None not in row.values())
    return with_rows(case, [*rows, template | {"viewed_at": day(20), "ended_at": day(20)}])


def second_log(case):
    """A run that reads its oldest days again ends at wrong results."""
    return spoiled_before(case, day(2))


def check_stored_days(warehouse, **settings):
    """Two daily runs as far as the stored tables, which must then add up to the reference's figures."""
    case = small_case(incremental=True, lookback_days=2, **settings)
    store(warehouse, with_another_metric(first_log(case)))
    store(warehouse, second_log(case))
    assert_sums_match_reference(warehouse, case)


def run_known_results(warehouse):
    """The builds of known_results/check, for an engine that lives in this process. The second one's result."""
    shutil.copytree(KNOWN_RESULTS, warehouse.host, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*package*"))
    warehouse.inputs = {}
    first = warehouse.dbt("build --select +int_spillover__log_days --indirect-selection empty", {"is_first_run": True})
    assert first.success, first.errors
    return warehouse.dbt("build", {})
