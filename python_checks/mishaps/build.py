"""Lays stretches end to end in one log, and builds the package on it."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from python_checks.mishaps.stretch import Platform, Stretch, Table, Tables, rows, stacked
from python_checks.reference import analyze
from python_checks.reference.arrays import Row
from python_checks.running.harness import Warehouse
from python_checks.scenarios.daily import LEDGER

LOOKBACK_DAYS = 3
ID_COLUMNS = ("viewer_id", "creator_id", "post_id")


def build(warehouse: Warehouse, platform: Platform, stretches: Sequence[Stretch]) -> None:
    """With daily runs, yesterday's run has stored the sums."""
    settings = _settings(platform, stretches)
    seen = [_inputs(platform, stretch, stretch.seen) for stretch in stretches]
    for name in seen[0]:
        warehouse.load(name, stacked(*(inputs[name] for inputs in seen)))
    if platform.has_activity:
        warehouse.inputs["spillover_creator_activity"] = "activity"
        if not platform.has_post_times:
            warehouse.query("alter table activity alter day type date")
    if platform.daily_runs:
        warehouse.query("alter table impressions rename to seen_today")
        warehouse.load("impressions", stacked(*(_stored_log(platform, stretch) for stretch in stretches)))
        last_stored = "int_spillover__viewer_days" if platform.has_viewer_levels else LEDGER
        warehouse.build(settings | {"spillover_today": platform.today - timedelta(days=1)}, up_to=last_stored)
        warehouse.query("drop table impressions; alter table seen_today rename to impressions")
    warehouse.build(settings)


def whole_result(platform: Platform, stretch: Stretch) -> dict[str, list[Row]]:
    """The reference's tables, had there been no mishap."""
    inputs = _inputs(platform, stretch, stretch.whole)
    if platform.has_activity and not platform.has_post_times:
        inputs["activity"]["day"] = inputs["activity"]["day"].astype("datetime64[D]")
    log, assignments, activity = (
        {column: values.tolist() for column, values in inputs.get(name, {}).items()}
        for name in ("impressions", "assignments", "activity")
    )
    return analyze(log, assignments, _settings(platform, [stretch]), activity or None)


def _settings(platform: Platform, stretches: Sequence[Stretch]) -> dict[str, Any]:
    settings = {
        "metrics": {"watch_time": "watch_time"},
        "session_segments": {"surface": "surface"},
        "experiments": {
            name: _with_dates(design, stretch) for stretch in stretches for name, design in stretch.designs.items()
        },
        "today": platform.today,
        "timezone": platform.timezone,
        "incremental": platform.daily_runs,
        "archive": platform.archive,
        "lookback_days": LOOKBACK_DAYS,
    }
    if platform.has_viewer_levels:
        # The levels of the first day then rest on the stretch's first week.
        settings["viewer_level_days"] = 4
    if platform.has_assigned_at:
        settings["assignment_columns"] = {"assigned_at": "assigned_at"}
    if platform.has_activity:
        settings["creator_metrics"] = {"minutes": "minutes"}
        settings["activity_columns"] = {"row_id": "post_id"} if platform.has_post_ids else {}
    return {f"spillover_{name}": value for name, value in settings.items()}


def _with_dates(design: dict[str, Any], stretch: Stretch) -> dict[str, Any]:
    dates = {key: stretch.world.day(design[key]) for key in ("start", "end", "stopped_on") if key in design}
    skipped = {"skip_days": list(map(stretch.world.day, design["skip_days"]))} if "skip_days" in design else {}
    return design | dates | skipped


def _inputs(platform: Platform, stretch: Stretch, tables: Tables) -> dict[str, Table]:
    listed = _placed(tables.assignments, "assigned_at", stretch, platform.timezone)
    inputs = {
        "impressions": _placed(tables.log, "viewed_at", stretch, platform.timezone),
        "assignments": stacked(
            *(listed | {"experiment": np.full(len(listed["arm"]), name, object)} for name in stretch.designs)
        ),
    }
    if platform.has_activity:
        zone = platform.timezone if platform.has_post_times else "UTC"
        inputs["activity"] = _placed(tables.activity, "day", stretch, zone)
    return inputs


def _stored_log(platform: Platform, stretch: Stretch) -> Table:
    log, is_last = stretch.stored, stretch.world.day(int(stretch.world.now)) == platform.today
    log = rows(log, log["at"] < stretch.world.now - 1) if is_last else log
    return _placed(log, "viewed_at", stretch, platform.timezone)


def _placed(table: Table, time_column: str, stretch: Stretch, zone: str) -> Table:
    """With times in UTC, and ids that no other stretch has. The zone must have no summer time."""
    first_day = stretch.world.first_day
    midnight = datetime(first_day.year, first_day.month, first_day.day, tzinfo=ZoneInfo(zone)).timestamp()
    times = np.round(midnight + 86_400 * table["at"]).astype("datetime64[s]").astype("datetime64[us]")
    ids = {column: table[column] + 100_000 * first_day.toordinal() for column in ID_COLUMNS if column in table}
    return {column: values for column, values in table.items() if column != "at"} | ids | {time_column: times}
