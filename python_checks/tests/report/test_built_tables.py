"""The report of what the models build for a bonus that makes creators post more, and so spoils the viewers' side."""

import re

import pytest

from python_checks.running.harness import Warehouse
from python_checks.tests.report.made_up import page_of, printed, text_of
from spillover.database import connect
from spillover.report.figures import Change
from spillover.report.readout import readouts
from spillover.report.tables import read_tables
from spillover.simulator import World, simulate
from spillover.warehouse import Embedded

ARMS = {"control": 0.5, "bonus": 0.5}
SETTINGS = {
    "spillover_experiments": {"bonus": {"arms": ARMS, "launch_to": "enrolled", "skip_days": ["2026-03-03"]}},
    "spillover_metrics": {"watch_time": "watch_time"},
    "spillover_creator_activity": "activity",
    "spillover_creator_metrics": {"posts": "posts"},
    "spillover_goals": {"posts": {"better": "higher"}},
    "spillover_session_segments": {"even_viewer": "viewer_id % 2 = 0"},
    "spillover_creator_segments": {"third": "creator_id % 3"},
    "spillover_by_day": True,
    "spillover_redraws": 99,
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("bonus"))
    log = simulate(World(sessions=4_000, creators=600, tau=0, posting=1), ARMS, seed=0, days=7)
    columns = {"viewer_id": log.viewer, "creator_id": log.creator, "viewed_at": log.viewed_at}
    warehouse.load("impressions", columns | {"watch_time": log.watch_time})
    arms = list(map(str, log.creator_arm))
    warehouse.load("assignments", {"experiment": ["bonus"] * 600, "creator_id": list(range(600)), "arm": arms})
    activity = log.activity.columns()
    warehouse.load("activity", activity | {"day": activity["day"].astype("datetime64[D]").tolist()})
    warehouse.build(SETTINGS)
    with connect(warehouse.path) as connection:
        return warehouse, read_tables(Embedded(connection))


def test_each_side_has_its_own_health(built):
    (readout,) = readouts(built[1])
    viewers, creators = readout.sides
    assert [score.verdict for score in (*viewers.scores, *creators.scores)] == ["do not trust", "better"]
    assert "exposure_mismatch" in [problem.check for problem in viewers.problems]
    assert (creators.problems, readout.problems[0].scope) == ([], "viewers' metrics only")
    assert "Creators' own activity, per creator: no check failed" in printed(built[1])
    assert [cause.summary["metric"] for cause in readout.decisions[0].causes] == ["posts"]


def test_the_page_has_the_first_day_and_every_lift_of_the_tables(built, tmp_path):
    warehouse, tables = built
    page = text_of(page_of(tables, tmp_path))
    assert re.match(r"bonus over from 1 Mar 2026 .* enrolled creators only\. Skipped days: 3 Mar\.", page)
    for table, condition, column, bounds in [
        ("summary", "true", "lift", "lift"),
        ("summary", "per = 'session'", "direct_lift", "direct_lift"),
        ("results_by_day", "estimator = 'dq_dr'", "lift", "lift_band"),
        ("segments", "estimator = 'dq_dr' and segment_kind = 'session'", "lift", "lift"),
        ("segments", "estimator = 'dq_dr' and segment_kind = 'creator'", "launch_lift", "launch_lift"),
    ]:
        changes = [
            Change.of(row, column, bounds) for row in warehouse.query(f"from spillover__{table} where {condition}")
        ]
        assert changes
        for change in changes:
            assert None not in change
            assert f"{change} {change.span}" in page
    assert not re.search(r"\b(None|nan)\b", page)
