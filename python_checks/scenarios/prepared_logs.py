"""The macros that prepare a log, in a host project on any engine, against loops and arithmetic."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from python_checks.cases import messy_case
from python_checks.engines.hosted import HostedWarehouse
from python_checks.expected.compare import assert_same_rows
from python_checks.running.harness import PACKAGE_ROOT, DbtResult, Row, Warehouse, copy_package
from python_checks.running.host import Host

MAPPED = {"impression_id": "view_id", "position": "slot", "ended_at": "ended_at", "shown": "was_shown"}
EVENTS = "ref('views'), ref('actions'), event_columns={'viewer_id': 'user_id', 'event_at': 'acted_at'}"
NAMED_EVENTS = EVENTS.replace("}", ", 'creator_id': 'author_id'}")
DATED_EVENTS = EVENTS.replace("'acted_at'", "'cast(acted_at as date)'")
SUMS = "sums={'taps': 1, 'paid': 'price'}"
START = date(2026, 3, 9)
LEVELS = f"ref('views'), {{'watch_level': 'watch_time', 'view_level': 1}}, '{START}'"
CALLS = {
    "plain_events": f"with_events({EVENTS}, {SUMS})",
    "mapped_events": f"with_events({EVENTS}, {SUMS}, columns={MAPPED}, gap_minutes=10)",
    "plain_unmatched": f"unmatched_events({EVENTS})",
    "mapped_unmatched": f"unmatched_events({EVENTS}, columns={MAPPED}, gap_minutes=10)",
    "plain_named_events": f"with_events({NAMED_EVENTS}, {SUMS})",
    "mapped_named_events": f"with_events({NAMED_EVENTS}, {SUMS}, columns={MAPPED}, gap_minutes=10)",
    "plain_named_unmatched": f"unmatched_events({NAMED_EVENTS})",
    "mapped_named_unmatched": f"unmatched_events({NAMED_EVENTS}, columns={MAPPED}, gap_minutes=10)",
    "plain_levels": f"with_viewer_level({LEVELS})",
    "mapped_levels": f"with_viewer_level({LEVELS}, 2, {MAPPED}, 'America/New_York')",
    "no_history": "with_viewer_level(ref('views'), {'watch_level': 'watch_time'}, '2026-01-01')",
}


def check_prepared_logs(warehouse: Warehouse, more_models: Mapping[str, str] | None = None) -> DbtResult:
    """One dbt run without any var. `more_models` run with it, and are for the caller to judge."""
    views, actions = _inputs()
    for table, rows in (("raw_views", views), ("raw_actions", actions)):
        warehouse.load(table, {column: [row[column] for row in rows] for column in rows[0]})
    page = (PACKAGE_ROOT / "docs" / "macros.md").read_text(encoding="utf-8")
    models = dict(re.findall(r"```sql\n-- models/(\w+).sql\n(.*?)```", page, re.DOTALL))
    models |= {name: f"select * from {{{{ target.schema }}}}.raw_{name}" for name in ("views", "actions")}
    models |= {name: f"{{{{ spillover.{call} }}}}" for name, call in CALLS.items()}
    every_model = {**models, "dated": f"{{{{ spillover.with_events({DATED_EVENTS}, {SUMS}) }}}}", **(more_models or {})}
    if isinstance(warehouse, HostedWarehouse):
        result = warehouse.run_own_models(every_model)
    else:
        result = _run(warehouse, every_model)
    assert all(result.statuses.get(name) == "success" for name in models), result.errors
    assert result.statuses["dated"] == "error"
    assert "event_columns.event_at has no time of day" in result.errors

    def assert_holds(model: str, expected: list[Row]) -> None:
        assert_same_rows(warehouse.query(f"select * from {model}"), expected, ["serial"])

    for name in ("plain", "mapped", "plain_named", "mapped_named"):
        mapped = name.startswith("mapped")
        impressions, gap = _impressions(views, mapped), timedelta(minutes=10 if mapped else 30)
        owners = [
            (_creators_view(action, impressions, gap) if name.endswith("named") else None)
            or _latest_view(action, impressions, gap)
            for action in actions
        ]
        lost = [action for action, owner in zip(actions, owners, strict=True) if owner is None]
        assert_holds(f"{name}_unmatched", lost)
        _check_sums(warehouse.query(f"select * from {name}_events"), views, actions, impressions, owners)
        if name == "plain":
            assert warehouse.query("select * from lost_actions") == [{"lost": len(lost)}]
    assert_holds("plain_levels", _levels(views, False, date.min, "UTC"))
    assert_holds("mapped_levels", _levels(views, True, date(2026, 3, 7), "America/New_York"))
    assert_holds("no_history", [{"serial": view["serial"], "watch_level": 0} for view in views])
    return result


def _run(warehouse: Warehouse, models: Mapping[str, str]) -> DbtResult:
    package = copy_package(warehouse.folder / "package", macros_only=True)
    project = {"models": {"host": {"+materialized": "table"}}}
    host = Host(warehouse.folder / "host", {"local": str(package)}, project)
    host.write("profiles.yml", (warehouse.folder / "profiles.yml").read_text())
    for name, sql in models.items():
        host.write(f"models/{name}.sql", sql)
    assert host.dbt("deps").success
    return host.dbt("run --select package:host --no-write-json")


def _inputs() -> tuple[list[Row], list[Row]]:
    """Events come at, just before and just after the views and the ends of their gaps. Some are refunds."""
    log, rng = messy_case(3, viewers=20).impressions, np.random.default_rng(0)
    kept = ("viewer_id", "creator_id", "viewed_at", "watch_time", *MAPPED.values())
    views = [{"serial": row} | {column: log[column][row] for column in kept} for row in range(len(log["slot"]))]
    for view in views[::40]:
        view["watch_time"] = math.inf
    actions: list[Row] = []
    for view in views * 2:
        wait = timedelta(
            seconds=int(rng.choice([-1801, -1800, -601, -600, -1, 0, 0, 1, 4, 600, 601, 1800, 1801, 2900]))
        )
        price = [None, -7.0, 2.0, 3.5][rng.integers(4)]
        action = {"user_id": view["viewer_id"], "acted_at": view["viewed_at"] and view["viewed_at"] + wait}
        action["author_id"] = [view["creator_id"], view["creator_id"], "c1", None][rng.integers(4)]
        actions.append(action | {"serial": len(actions), "kind": "gift" if price else "like", "price": price})
    return views, actions


def _impressions(views: list[Row], mapped: bool) -> list[Row]:
    copies = defaultdict(list)
    for view in views:
        if view["viewer_id"] and view["viewed_at"]:
            key = view["viewer_id"], view["viewed_at"], view["creator_id"], mapped and view["slot"]
            copies[(mapped and view["view_id"]) or key].append(view)
    impressions = []
    for rows in copies.values():
        if shown := [row for row in rows if not mapped or row["was_shown"] is not False]:
            at, slot = min(row["viewed_at"] for row in rows), rows[0]["slot"] if mapped else 0
            order = at, math.inf if slot is None else slot, rows[0]["creator_id"] or "", mapped and rows[0]["view_id"]
            ends = [row["ended_at"] for row in shown if mapped and row["ended_at"]]
            impressions.append(
                {"viewer": rows[0]["viewer_id"], "at": at, "until": max([at, *ends]), "rows": shown}
                | {"creator": rows[0]["creator_id"], "order": (*order[:3], order[3] or "")}
            )
    return impressions


def _creators_view(action: Row, impressions: list[Row], gap: timedelta) -> Row | None:
    at, viewer, creator = action["acted_at"], action["user_id"], action["author_id"]
    own = [seen for seen in impressions if at and creator and (seen["viewer"], seen["creator"]) == (viewer, creator)]
    next_at = min((seen["at"] for seen in own if at < seen["at"] <= at + gap), default=None)
    return _latest_view(action, own, gap) or _latest_view(action | {"acted_at": next_at}, own, gap)


def _latest_view(action: Row, impressions: list[Row], gap: timedelta) -> Row | None:
    at = action["acted_at"]
    earlier = [seen for seen in impressions if at and seen["viewer"] == action["user_id"] and seen["at"] <= at]
    if not any(at - seen["until"] <= gap for seen in earlier):
        return None
    return max(earlier, key=lambda seen: seen["order"])


def _check_sums(
    actual: list[Row], views: list[Row], actions: list[Row], impressions: list[Row], owners: list[Row | None]
) -> None:
    """An event counts once, whether the rows are summed as they are or merged as the package merges them."""
    assert sorted(row["serial"] for row in actual) == list(range(len(views)))
    assert set(actual[0]) == {*views[0], "taps", "paid"}
    by_serial = {row["serial"]: row for row in actual}
    expected: dict[int, dict[str, float]] = defaultdict(lambda: {"taps": 0, "paid": 0})
    for action, owner in zip(actions, owners, strict=True):
        if owner:
            expected[id(owner)]["taps"] += 1
            expected[id(owner)]["paid"] += action["price"] or 0
    for column in ("taps", "paid"):
        assert sum(row[column] or 0 for row in actual) == sum(sums[column] for sums in expected.values())
        for impression in impressions:
            values = [by_serial[row["serial"]][column] for row in impression["rows"]]
            merged = max((value for value in values if value is not None), default=0)
            assert merged == expected[id(impression)][column], impression


def _levels(views: list[Row], mapped: bool, first_day: date, zone: str) -> list[Row]:
    def day_of(at: datetime) -> date:
        return at.replace(tzinfo=UTC).astimezone(ZoneInfo(zone)).date()

    totals: dict[str, Any] = {"watch_level": Counter(), "view_level": Counter()}
    for impression in _impressions(views, mapped):
        day = day_of(impression["at"])
        if first_day <= day < START:
            known = [row["watch_time"] for row in impression["rows"] if row["watch_time"] not in (None, math.inf)]
            totals["watch_level"][impression["viewer"], day] += max(known, default=0)
            totals["view_level"][impression["viewer"], day] += 1
    rows = [{"serial": view["serial"]} for view in views]
    for name, by_day in totals.items():
        mean = by_day.total() / len(by_day)
        for row, view in zip(rows, views, strict=True):
            own = [total - mean for (viewer, _), total in by_day.items() if viewer == view["viewer_id"]]
            row[name] = sum(own) / (len(own) + 1) if view["viewed_at"] and day_of(view["viewed_at"]) >= START else 0
    return rows
