"""Tables of experiments as spreadsheets and flag tools save them, loaded by `dbt seed` as any engine must read them."""

import csv
import io
import json
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

import pytest

from python_checks.running.harness import PACKAGE_ROOT, DbtResult, Warehouse
from python_checks.running.host import Host

SAMPLES = PACKAGE_ROOT / "python_checks" / "cases" / "definitions"
SETTINGS = {
    "spillover_metrics": {"watch_time": "watch_time", "likes": "likes"},
    "spillover_timezone": "Asia/Tokyo",
    "spillover_today": "2026-04-01",
}
HALVES = {"control": 0.5, "hd": 0.5}


def plan(first: int, last: int, arms: dict[str, Any] = HALVES, **others: Any) -> dict[str, Any]:
    """What `plans` gives for an experiment from the day `first` of March to the day `last`."""
    days = {"start_day": f"2026-03-{first:02}", "planned_end_day": f"2026-03-{last:02}"}
    return {"arms": arms, **days, "is_sequential": False, "outside_arms": []} | others


PLANS = {
    "spaces_in_headers": {"hd": plan(3, 7)},
    "saved_by_excel": {"plain": plan(3, 7), "seq": plan(3, 7, is_sequential=True), "spaces": plan(3, 7)},
    "instants": dict.fromkeys(("utc_stamps", "stop_at_midnight", "local_days"), plan(3, 6)),
    "weights": dict.fromkeys(("plain", "percent", "basis_points"), plan(1, 10))
    | {
        "per_mille": plan(1, 10, {"control": 0.334, "hd": 0.333, "uhd": 0.333}),
        "zero_arm": plan(1, 10, outside_arms=["uhd"]),
        "one_to_one": "`spillover_experiment_arms.one_to_one.arms` has shares that add up to 2.0. "
        "Make them add up to 1, or give weights that add up to 100, 1,000 or 10,000.",
    },
}


def sample(name: str) -> Path:
    return SAMPLES / f"{name}.csv"


def text_columns(text: str) -> dict[str, list[str]]:
    """The columns of a CSV file, as a loader that guesses no types would give them."""
    headers, *rows = csv.reader(io.StringIO(text))
    return {header: [row[place] for row in rows] for place, header in enumerate(headers)}


def designs(warehouse: Warehouse) -> dict[str, Any]:
    """Each experiment's design, or else its problem."""
    rows = warehouse.query("select experiment, design, problem from stg_spillover__definitions")
    return {row["experiment"]: json.loads(row["design"]) if row["design"] else row["problem"] for row in rows}


def plans(warehouse: Warehouse) -> dict[str, Any]:
    """The same with only the arms and the days of a design."""
    found = designs(warehouse)
    for name, design in found.items():
        if isinstance(design, dict):
            arms = dict(zip(map(str.lower, design["arms"]), design["shares"], strict=True))
            found[name] = {key: design[key] for key in plan(1, 1)} | {"arms": arms}
    return found


def seeded_host(warehouse: Warehouse, tables: tuple[str, ...] = ("arms",)) -> Host:
    """A project whose seeds of these names are the package's input tables."""
    seeds = {f"spillover_experiment_{name}": f"{{{{ ref('host', '{name}') }}}}" for name in tables}
    host = Host(warehouse, {"local": str(PACKAGE_ROOT)}, {"vars": SETTINGS | warehouse.inputs | seeds})
    assert host.dbt("deps").success
    return host


def check_samples(warehouse: Warehouse, write: Callable[[str, str], None], dbt: Callable[[str], DbtResult]) -> None:
    """`write` puts a file into a project whose table of arms is the seed `arms`, and `dbt` runs that project."""
    for name, expected in PLANS.items():
        write("seeds/arms.csv", sample(name).read_bytes().decode())
        result = dbt("build --full-refresh --indirect-selection empty --select +stg_spillover__definitions")
        assert result.success, result.errors
        assert plans(warehouse) == expected, name


def check_flag_tables(warehouse: Warehouse) -> None:
    """Tables that are no seeds, with timestamps and a cell of each kind that has to be parsed."""
    both: dict[str, Any] = {"started_at": datetime(2026, 3, 2, 15), "ended_at": "2026-03-06T09:30:00-05:00"}
    both |= {"outside_arms": '["it\'s", "\\u00e9"]', "only_sessions": "country=ID,MY", "skip_days": "2026-03-04"}
    arms: dict[str, Any] = {"experiment": ["flag"] * 3 + ["misnamed"], "arm": ["control", "hd", "uhd", "control"]}
    arms |= {column: [value] * 3 + [None] for column, value in both.items()}
    arms |= {"share": ["33.3%"] * 3 + ["1"], "planned_end": [None] * 3 + ["7 March 2026"]}
    metrics = {"experiment": ["flag"] * 2, "metric": ["watch_time", "likes"], "better": ["lower", None]}
    settings = SETTINGS | {
        "spillover_session_segments": {"country": "country"},
        "spillover_goals": {"likes": {"better": "higher", "margin": 1e-7}},
    }
    for name, columns in {"experiment_arms": arms, "experiment_metrics": metrics}.items():
        warehouse.load(name, columns)
        settings[f"spillover_{name}"] = warehouse.inputs["spillover_impressions"].replace("impressions", name)
    warehouse.build(settings, up_to="stg_spillover__experiment_metrics")

    found, thirds = designs(warehouse), dict.fromkeys(("control", "hd", "uhd"), pytest.approx(1 / 3))
    assert plans(warehouse)["flag"] == plan(3, 6, thirds, outside_arms=["it's", "é"])
    assert (found["flag"]["only_sessions"][0]["kept"], found["flag"]["skip_days"]) == (["ID", "MY"], ["2026-03-04"])
    assert "has no end_day" in found["misnamed"]
    goals = warehouse.query("select metric, better, margin from stg_spillover__experiment_metrics order by metric")
    assert [tuple(row.values()) for row in goals] == [("likes", "higher", 1e-7), ("watch_time", "lower", None)]
