"""What every engine must pass."""

import re
from unittest import mock

import numpy as np
import yaml

from python_checks.cases import worked_case
from python_checks.expected.compare import (
    KEYS,
    assert_matches_reference,
    assert_same_rows,
    where,
)
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.scenarios.daily import SUMS_ONLY
from python_checks.scenarios.quarter import day, programme, quarter_scenario, with_rows_where
from spillover.cli import main


def run_against_reference(warehouse, case):
    case.load_into(warehouse)
    warehouse.run(case.settings)
    assert_matches_reference(warehouse.table, case)


def cut_off(cursor_class, warehouse, settings, point, command=SUMS_ONLY):
    """A run that is killed at an exact place: no statement from `point` on reaches the engine."""
    execute, reached = cursor_class.execute, []

    def execute_until_point(cursor, sql, *arguments, **options):
        if reached or re.search(point, sql):
            reached.append(sql)
            raise RuntimeError("cut off")
        return execute(cursor, sql, *arguments, **options)

    with mock.patch.object(cursor_class, "execute", execute_until_point):
        assert not warehouse.dbt(command, settings).success
    assert reached


def check_impressions_view(warehouse):
    """No other model reads the view, so building it proves little."""
    case = worked_case()
    case.load_into(warehouse)
    warehouse.build(case.settings, up_to="spillover__impressions")
    # v1's first session is 30, 10, 20, 40 and 5 seconds, from 10:00 UTC.
    (third,) = where(warehouse.table("impressions"), viewer_id="v1", metric="watch_time", step=2)
    assert (third["spent"], third["reward_to_go"], third["is_exposure"]) == (40, 65, False)
    assert str(third["viewed_at"]) == "2026-03-01 10:02:00"


def check_stalled_first_day(warehouse, sessions_a_day=300):
    """The day before is not stored, so it is read from the log. With fewer sessions, it shows nothing."""
    case = programme(days=3, days_apart=8, sessions_a_day=sessions_a_day).with_settings(today=day(3))
    with_rows_where(case, case.impressions["viewed_at"] < np.datetime64(f"{day(2)}T13")).load_into(warehouse)
    warehouse.build(case.settings, up_to="int_spillover__calendar")
    awaited = warehouse.query("select day from int_spillover__calendar where log_status = 'awaited' and is_over")
    assert awaited == ([{"day": day(2)}] if sessions_a_day >= 300 else [])


def check_closing(warehouse):
    """Experiments from tables, of which the first is closed."""
    quarter_scenario(warehouse, runs=(11,))


def closing_settings(today, **settings):
    daily = {"experiments": None, "incremental": True, "archive": True, "today": today}
    return programme(3, 1).with_settings(**daily, **settings).settings


def check_closing_and_reopening(warehouse):
    """Reopening swaps the archive."""
    check_closing(warehouse)
    before, today = warehouse.table("archive"), day(12)
    warehouse.build(closing_settings(today, reopen=[before[0]["experiment"]]), up_to="spillover__archive")
    kept = [{column: row[column] for column in row.keys() - {"closing_id", "terms"}} for row in before]
    assert_same_rows(warehouse.table("archive"), [row | {"closed_on": today} for row in kept], KEYS["summary"])


def check_report(warehouse, case):
    """After a build of the family `everything`."""
    variables = yaml.safe_dump(warehouse.variables(case.settings))
    folders = ["--project-dir", PACKAGE_ROOT, "--profiles-dir", warehouse.folder, "--out", warehouse.folder / "out"]
    errors = where(warehouse.table("data_quality"), severity="error", failed=True)
    assert main(["report", "--vars", variables, *map(str, folders)]) == (3 if errors else 0)
    page = (warehouse.folder / "out/report.html").read_text()
    assert all(name in page for name in ("held", "three", "uhd", "watch_time", "100% é"))
