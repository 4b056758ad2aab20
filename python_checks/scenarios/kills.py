"""Runs that are killed half way, as any engine must survive them. Each scenario takes an empty warehouse."""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from python_checks.expected.compare import KEYS, assert_matches_reference, differences
from python_checks.reference import analyze
from python_checks.running.harness import Row, Warehouse
from python_checks.scenarios.daily import assert_sums_match_reference, daily_case, day, since, store, until

# The pass over the log, the replacement of stored days, and the moment before the last stored model.
WHILE_STORING = (
    r"create .*int_spillover__new_creator_days",
    r"delete from .*int_spillover__creator_days",
    r"START .*int_spillover__log_days",
)
WHILE_SWAPPING = r"int_spillover__look_results.* rename to"

Kill = Callable[[Warehouse, Mapping[str, Any], str], None]


def kill_run(warehouse: Warehouse, settings: Mapping[str, Any], point: str) -> None:
    """Start `dbt run` as a process of its own, and kill it once a line of its debug log matches `point`."""
    command = [sys.executable, "-m", "dbt.cli.main", *warehouse.arguments("run --debug --no-use-colors", settings)]
    environment = os.environ | {"PYTHONUNBUFFERED": "1", "DBT_SEND_ANONYMOUS_USAGE_STATS": "false"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, env=environment, start_new_session=True
    ) as process:
        for line in process.stdout or []:
            if re.search(point, line):
                # The whole group, since Spark runs in a child process.
                os.killpg(process.pid, signal.SIGKILL)
                break
    assert process.returncode == -signal.SIGKILL, f"dbt ended before it logged {point}"


def kills_leave_whole_sums(warehouse: Warehouse, points: Sequence[str] = WHILE_STORING, kill: Kill = kill_run) -> None:
    """Two runs to the stored tables, with a killed one between them for each point. The log loses its first day."""
    case = daily_case()
    store(warehouse, until(case, day(3.5)))
    remaining = since(case, day(1))
    remaining.load_into(warehouse)
    for point in points:
        kill(warehouse, case.settings, point)
    store(warehouse, remaining)
    assert_sums_match_reference(warehouse, case)


def kills_leave_whole_results(warehouse: Warehouse) -> None:
    """The same with whole runs. After each kill the results are those of the one or the other."""
    case = daily_case()
    earlier = until(case, day(3.5))
    earlier.load_into(warehouse)
    warehouse.run(case.settings)

    since(case, day(1)).load_into(warehouse)
    old, new = (analyze(stage.impressions, stage.assignments, stage.settings) for stage in (earlier, case))
    for point in (*WHILE_STORING, WHILE_SWAPPING):
        kill_run(warehouse, case.settings, point)
        for name in ("results", "summary", "creators"):
            rows = warehouse.table(name)
            is_whole = any(not differences(rows, _figures(tables[name]), KEYS[name]) for tables in (old, new))
            assert is_whole, f"After a kill at {point}, {name} is that of neither run."
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case)


def _figures(rows: Sequence[Row]) -> list[Row]:
    """The messy log fails checks, of which the reference's verdicts know nothing."""
    return [{column: value for column, value in row.items() if column != "verdict"} for row in rows]
