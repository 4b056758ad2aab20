"""Tables of experiments as spreadsheets and flag tools save them, loaded by `dbt seed` as any engine must read them."""

import csv
import io
import json
import re
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

import pytest
import yaml

from python_checks.running.harness import PACKAGE_ROOT, DbtResult, Warehouse
from python_checks.running.host import Host

SAMPLES = PACKAGE_ROOT / "python_checks" / "cases" / "definitions"
SETTINGS = {
    "spillover_metrics": {"watch_time": "watch_time", "likes": "likes"},
    "spillover_timezone": "Asia/Tokyo",
    "spillover_today": "2026-04-01",
}
DEFINITIONS = "build --indirect-selection empty --select +stg_spillover__definitions"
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


def cautions(warehouse: Warehouse) -> dict[str, str]:
    rows = warehouse.query("select experiment, caution from stg_spillover__definitions where caution is not null")
    return {row["experiment"]: row["caution"] for row in rows}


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
        result = dbt(f"{DEFINITIONS} --full-refresh")
        assert result.success, result.errors
        assert plans(warehouse) == expected, name


def check_guessed_types(warehouse: Warehouse, reads_files: bool) -> None:
    """Each way in which a guessed type changes a value is named, and the lines in the messages cure them all.

    An engine that `reads_files` can tell which values have changed. Another can only warn.
    """
    host = seeded_host(warehouse, ("arms", "metrics"))
    project = yaml.safe_load((warehouse.folder / "dbt_project.yml").read_text()) | {"seeds": {"+fast": False}}
    host.configure(project)
    flags = "experiment,arm,share,on_at,ended_at,outside_arms\n" + "".join(
        f"{row},\n" for name in ("zoned", "no_zone") for row in sample(name).read_text().splitlines()[1:]
    )
    for name, cell in {"rounded": "", "percent": "", "comma": '"2,3"', "plain": ""}.items():
        flags += f"{name},control,0.5,,,{cell}\n{name},hd,0.5,,,\n"
    # dbt takes a column for times only if all of them are spelt alike.
    host.write("seeds/tool/flags.csv", flags.replace(" ", "T"))
    host.write("models/flags_view.sql", "select *, on_at as started_at from {{ ref('flags') }}")
    columns = "experiment, arm, share, started_at, ended_at, outside_arms, true as enabled"
    host.write("models/arms.sql", f"select {columns} from {{{{ ref('flags_view') }}}}")
    margins = "experiment,metric,better,margin\nrounded,likes,higher,{}\npercent,likes,higher,{}\n"
    host.write("seeds/metrics.csv", margins.format("", ""))
    assert host.dbt("seed --select metrics").success
    host.write("seeds/metrics.csv", margins.format("0.2", "0.4%"))
    result = host.dbt(DEFINITIONS)
    assert result.success, result.errors

    assert isinstance(warehouse.query("select max(on_at) as on_at from flags")[0]["on_at"], datetime)
    problems = {name: design for name, design in designs(warehouse).items() if isinstance(design, str)}
    messages = problems if reads_files else cautions(warehouse)
    assert "margin` is 0, " in messages["rounded"] and "been rounded" in messages["rounded"]
    assert "lost a % sign" in messages["percent"]
    assert "outside_arms` is 23, " in messages["comma"]
    if reads_files:
        assert (plans(warehouse)["zoned"], plans(warehouse)["no_zone"]) == (plan(3, 5), plan(4, 6))
        assert (set(problems), cautions(warehouse)) == ({"rounded", "percent", "comma"}, {})
    else:
        assert "wrong time zone" in messages["zoned"]
        assert (set(messages), problems) == ({"rounded", "percent", "comma", "zoned", "no_zone"}, {})

    cures = [
        yaml.safe_load(line) for name in ("rounded", "comma") for line in re.findall("`(host: .*?)`", messages[name])
    ]
    project["seeds"]["host"] = cures[0]["host"] | cures[1]["host"]
    host.configure(project)
    result = host.dbt(f"{DEFINITIONS} --full-refresh")
    assert result.success, result.errors
    found = designs(warehouse)
    assert (found["rounded"]["metrics"][0]["margin"], found["comma"]["outside_arms"]) == (0.2, ["2", "3"])
    assert "is 0.4%. Give a fraction" in found["percent"]
    assert (plans(warehouse)["zoned"], plans(warehouse)["no_zone"]) == (plan(3, 5), plan(4, 6))
    assert cautions(warehouse) == {}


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
