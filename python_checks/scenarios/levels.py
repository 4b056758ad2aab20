"""Daily runs with viewer levels, as any engine must pass them."""

import re
from datetime import date
from typing import Any

from python_checks.cases import Case
from python_checks.expected.compare import assert_matches_reference
from python_checks.running.harness import Warehouse
from python_checks.scenarios.daily import VIEWER_TABLES, day, during, long_log, since, spoiled_before, until

TOTALS = VIEWER_TABLES[0]
# A day's window is the 12th to the 4th day before it.
CASE = long_log(incremental=True, lookback_days=2, viewer_level_days=9, experiments={"half": during(14, 21)})


def run(warehouse: Warehouse, case: Case, **options: Any) -> None:
    case.load_into(warehouse)
    warehouse.build(case.settings, **options)


def day_number(text: object) -> int:
    return (date.fromisoformat(str(text)) - day(0).date()).days


def totalled_days(warehouse: Warehouse) -> list[int]:
    return sorted(day_number(row["log_day"]) for row in warehouse.query(f"select distinct log_day from {TOTALS}"))


def findings(warehouse: Warehouse) -> dict[tuple[str, str, str | None], tuple[int, int]]:
    """The first and last day that each finding on the stored days names, by check, experiment and metric."""
    found = {}
    for row in warehouse.table("data_quality"):
        if row["check_name"] in ("incomplete_days", "short_levels") and row["failed"]:
            days = [day_number(text) for text in re.findall(r"\d{4}-\d\d-\d\d", row["message"])]
            found[row["check_name"], row["experiment"], row["metric"]] = (days[0], days[-1])
    return found


def levels_scenario(warehouse: Warehouse, sums_only: bool = False) -> None:
    """Three runs, on an empty warehouse. They read no window twice, and keep only what the next one needs."""
    run(warehouse, until(CASE, day(18.5)), up_to=TOTALS)
    assert totalled_days(warehouse) == list(range(5, 19))
    run(warehouse, spoiled_before(until(CASE, day(20.5)), day(16)), up_to=TOTALS)
    assert totalled_days(warehouse) == list(range(7, 21))
    run(warehouse, since(CASE, day(18)), up_to=TOTALS if sums_only else None)
    assert totalled_days(warehouse) == []
    if not sums_only:
        assert_matches_reference(warehouse.table, CASE)
        assert warehouse.query("select level_days from int_spillover__level_days") == [{"level_days": 12}]
