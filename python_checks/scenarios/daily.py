"""Daily runs as any engine must pass them. Each scenario takes an empty warehouse."""

import hashlib
import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from python_checks.cases import Case, messy_case
from python_checks.cases.variants import HALF
from python_checks.expected.compare import KEYS, assert_matches_reference, differences, where
from python_checks.reference import analyze
from python_checks.running.harness import Row, Warehouse

FIRST_DAY = datetime(2026, 3, 6)
# The pass over the log, the replacement of stored days, the moment before the last stored model, and a later swap.
KILL_POINTS = (
    r"create .*int_spillover__new_creator_days",
    r"delete from .*int_spillover__creator_days",
    r"START .*int_spillover__log_days",
    r"int_spillover__look_results.* rename to",
)

STORED_TABLES = ("int_spillover__creator_days", "int_spillover__session_lengths", "int_spillover__log_days")
SUMS_ONLY = "run --select +int_spillover__log_days"

Kill = Callable[[Warehouse, Mapping[str, Any], str], None]


def day(number: float) -> datetime:
    """The messy log covers days 0 to 5, and the small hours of day 6."""
    return FIRST_DAY + timedelta(days=number)


def rows_of(case: Case) -> list[Row]:
    return [dict(zip(case.impressions, values, strict=True)) for values in zip(*case.impressions.values(), strict=True)]


def with_rows(case: Case, rows: Sequence[Row]) -> Case:
    return replace(case, impressions={column: [row[column] for row in rows] for column in rows[0]})


def is_before(row: Row, time: datetime) -> bool:
    return row["viewed_at"] is not None and row["viewed_at"] < time


def until(case: Case, time: datetime) -> Case:
    return with_rows(case, [row for row in rows_of(case) if is_before(row, time)])


def since(case: Case, time: datetime) -> Case:
    """What is left of the log once it has expired up to `time`."""
    return with_rows(case, [row for row in rows_of(case) if not is_before(row, time)])


def store(warehouse: Warehouse, case: Case) -> None:
    case.load_into(warehouse)
    result = warehouse.dbt(SUMS_ONLY, case.settings)
    assert result.success, result.errors


def spoiled_before(case: Case, time: datetime) -> Case:
    """Old rows with other rewards, so that a run that reads them again ends at other results."""
    return with_rows(case, [row | {"watch_time": 1e6} if is_before(row, time) else row for row in rows_of(case)])


def daily_case(**settings: Any) -> Case:
    return messy_case(viewers=150).with_settings(incremental=True, lookback_days=2, **settings)


def stored_name(column: str, expression: str) -> str:
    return f"{column}_{hashlib.md5(expression.encode()).hexdigest()[:8]}"


def during(first: int, last: int, **keys: Any) -> dict[str, Any]:
    return HALF | {"start": str(day(first).date()), "end": str(day(last).date()), **keys}


def long_log(**settings: Any) -> Case:
    """The messy log five times over, for 30 days. Half of its sessions begin shortly before a midnight."""
    case = messy_case(15, viewers=30).with_settings(**settings)
    timed = [row for row in rows_of(case) if row["viewed_at"]]
    return with_rows(
        case,
        [row | {"viewed_at": row["viewed_at"] + timedelta(days=shift)} for shift in range(0, 30, 6) for row in timed],
    )


def with_another_metric(case: Case) -> Case:
    """It takes the first number, and leaves its columns in the stored tables when it is removed."""
    return case.with_settings(metrics=case.settings["spillover_metrics"] | {"likes": "likes"})


def daily_scenario(warehouse: Warehouse, **settings: Any) -> None:
    """Two runs and a test: missed days, late, repeated and deleted rows, stray times, and old days left unread."""
    case = daily_case(**{"timezone": "America/New_York", **settings})
    rows = rows_of(case)
    template = next(row for row in rows if None not in row.values())
    strays = [
        template | {"viewed_at": time, "ended_at": time, "view_id": f"stray {time}"}
        for time in (datetime(1970, 1, 1), day(40), datetime(2099, 1, 1))
    ]
    on_time = [
        row for number, row in enumerate(rows) if is_before(row, day(3.5)) or (number % 4 and is_before(row, day(4.5)))
    ]
    # This one is alone on its day, which has to go when it does.
    withdrawn = template | {"viewed_at": day(20), "ended_at": day(20), "view_id": "withdrawn"}
    with_rows(case, [*on_time, *strays, withdrawn]).load_into(warehouse)
    warehouse.run(with_another_metric(case).settings)

    repeats = [row for row in on_time if not is_before(row, day(3.5))][:20]
    whole = with_rows(case, rows + strays + repeats)
    too_late = template | {"viewed_at": day(0.5), "view_id": "too late"}
    with_rows(case, [*rows_of(spoiled_before(whole, day(2))), too_late]).load_into(warehouse)
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, whole)
    assert {row["observed"] for row in where(warehouse.table("data_quality"), check_name="cut_sessions")} == {0}
    assert warehouse.dbt("test --select spillover_late_rows", case.settings).statuses == {"spillover_late_rows": "warn"}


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


def _figures(rows: Sequence[Row]) -> list[Row]:
    """The messy log fails checks, of which the reference's verdicts know nothing."""
    return [{column: value for column, value in row.items() if column != "verdict"} for row in rows]


def kill_scenario(warehouse: Warehouse, points: Sequence[str] = KILL_POINTS, kill: Kill = kill_run) -> None:
    """Two whole runs, with a killed one between them for each point. By then the log has lost its first day."""
    case = daily_case()
    earlier = until(case, day(3.5))
    earlier.load_into(warehouse)
    warehouse.run(case.settings)

    since(case, day(1)).load_into(warehouse)
    old, new = (analyze(stage.impressions, stage.assignments, stage.settings) for stage in (earlier, case))
    for point in points:
        kill(warehouse, case.settings, point)
        for name in ("results", "summary", "creators"):
            rows = warehouse.table(name)
            is_whole = any(not differences(rows, _figures(tables[name]), KEYS[name]) for tables in (old, new))
            assert is_whole, f"After a kill at {point}, {name} is that of neither run."
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case)
