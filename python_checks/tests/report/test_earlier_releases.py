"""The report of tables that each release really built."""

import subprocess
import tarfile

import pytest

from python_checks.cases.recorded import worked_case
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.tests.report.made_up import page_of, printed, text_of
from spillover.database import connect
from spillover.report.figures import percent
from spillover.report.tables import Embedded, read_tables

EVERYTHING = {
    "spillover_by_day": True,
    "spillover_aa_check": True,
    "spillover_redraws": 99,
    "spillover_planning": {"shares": [0.5]},
    "spillover_session_segments": {"viewer": "viewer_id"},
}
GOALS = {"spillover_goals": {"Watch_Time": {"better": "Higher"}, "views": {"better": "lower", "margin": 0.02}}}


@pytest.mark.parametrize(("commit", "goals"), [("8e08f5d", {}), ("cf736bf", GOALS)])
def test_tables_of_a_release(warehouse, tmp_path, commit, goals):
    subprocess.run(["git", "archive", "--output", tmp_path / "release.tar", commit], cwd=PACKAGE_ROOT, check=True)
    with tarfile.open(tmp_path / "release.tar") as files:
        files.extractall(tmp_path / "release", filter="data")
    warehouse.project = tmp_path / "release"
    worked_case().load_into(warehouse)
    warehouse.run(worked_case().settings | EVERYTHING | goals)
    with connect(warehouse.path) as connection:
        tables = read_tables(Embedded(connection))

    page = text_of(page_of(tables, tmp_path))
    for part in ("By day", "By viewer", "Variance by creator", "A/A check", "fixed arms", "control 50%", "Metric Mean"):
        assert part in page
    for row in warehouse.table("summary"):
        lift, lower, upper = (percent(row[name], "+") for name in ("lift", "lift_lower", "lift_upper"))
        assert f"{lift} {lower} to {upper}" in page
        assert f"{lift} {lower} to {upper}" in printed(tables.only([row["experiment"]]))
    for row in warehouse.table("decisions") if goals else []:
        assert f"{row['decision']} {row['arm']} {row['reason']}" in page
    assert ("goal: higher" in page) == ("guardrail: at most 2% higher" in page) == bool(goals)
