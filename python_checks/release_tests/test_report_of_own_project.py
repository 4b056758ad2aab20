"""`spillover report` on what one run of the package built, with an experiment of every status."""

import re

import pytest
import yaml

from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from python_checks.tests.report.made_up import page_of, printed, text_of
from spillover.cli import main
from spillover.database import connect
from spillover.report.figures import day, percent
from spillover.report.readout import readouts
from spillover.report.tables import read_tables
from spillover.simulator import World, simulate
from spillover.warehouse import Embedded

ARMS = {"control": 0.5, "hd": 0.5}
DAYS = {"closed": (1, 2), "over": (1, 8), "stopped": (1, 14), "scheduled": (20, 27)}
EXPERIMENTS = {
    name: {"arms": ARMS, "start": f"2026-03-{start:02}", "end": f"2026-03-{end:02}", "sequential": name == "stopped"}
    for name, (start, end) in DAYS.items()
}
SETTINGS = {
    "spillover_experiments": EXPERIMENTS | {"wrong": {"arms": {"control": 0.5, "hd": 0.4}}, "worse": "nonsense"},
    "spillover_metrics": {"watch_time": "watch_time", "views": 1, "steps": "2", "reports": "watch_time < 0"},
    "spillover_goals": {
        "watch_time": {"better": "higher"},
        "views": {"better": "higher", "margin": 0.02},
        "steps": {"better": "higher", "margin": 0.9},
        "reports": {"better": "lower", "margin": 0.02},
    },
    "spillover_today": "2026-03-09",
    "spillover_archive": True,
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("programme"))
    log = simulate(World(sessions=8_000, creators=1_000, tau=0.3), ARMS, seed=0, days=8)
    columns = {"viewer_id": log.viewer, "creator_id": log.creator, "viewed_at": log.viewed_at}
    warehouse.load("impressions", columns | {"watch_time": log.watch_time})
    rows = [(name, creator, str(arm)) for name in DAYS for creator, arm in enumerate(log.creator_arm)]
    warehouse.load(
        "assignments", dict(zip(("experiment", "creator_id", "arm"), map(list, zip(*rows, strict=True)), strict=True))
    )
    warehouse.build(SETTINGS)
    with connect(warehouse.path) as connection:
        return warehouse, read_tables(Embedded(connection))


def test_the_index(built, tmp_path):
    statuses = [(readout.name, readout.row["status"]) for readout in readouts(built[1])]
    assert statuses == [
        *(("worse", "invalid"), ("wrong", "invalid"), ("stopped", "running")),
        *(("over", "over"), ("scheduled", "scheduled"), ("closed", "closed")),
    ]
    page = text_of(page_of(built[1], tmp_path))
    assert "closed closed 1 Mar to 2 Mar 2026 ✗ do not launch hd on 2 Mar 2026" in page
    assert printed(built[1].only(["scheduled"])).endswith("Arms: control (50%); hd (50%) It has not begun.")
    assert not re.search(r"\b(None|nan)\b", page)


def test_guardrails_stand_where_the_decision_puts_them(built):
    (readout,) = readouts(built[1].only(["over"]))
    standings = {score.summary["metric"]: score.verdict for score in readout.scores if score.limit is not None}
    assert standings == {"views": "breached", "steps": "safe", "reports": "unproven"}
    causes = {cause.summary["metric"] for cause in readout.decisions[0].causes}
    assert causes - {"watch_time"} == {"views"}


def test_a_stop_has_the_figures_of_its_look(built):
    warehouse, tables = built
    (decision,) = tables.only(["stopped"]).decisions
    assert decision["decided_on"] < decision["last_day"]
    (look,) = warehouse.query(
        "from int_spillover__looks where experiment = 'stopped' and metric = 'views' and last_day = ?",
        [decision["decided_on"]],
    )
    lift, lower, upper = (percent(look[name], "+") for name in ("lift", "lift_lower", "lift_upper"))
    text = printed(tables.only(["stopped"]))
    assert f"do not launch ({day(decision['decided_on'])})" in text
    assert f"views {lift} ({lower} to {upper})" in text


def test_the_command_picks_experiments(built, tmp_path, capsys):
    warehouse, tables = built
    flags = ["--project-dir", PACKAGE_ROOT, "--profiles-dir", warehouse.folder, "--out", tmp_path]
    flags += ["--vars", yaml.safe_dump(warehouse.inputs | SETTINGS), "--experiment", "stopped"]
    assert main(["report", *map(str, flags)]) == 0  # The invalid ones would make it 3.
    assert printed(tables.only(["stopped"])) in " ".join(capsys.readouterr().out.split())
    assert "nonsense" not in (tmp_path / "report.html").read_text(encoding="utf-8")
