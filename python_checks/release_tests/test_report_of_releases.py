"""The report of tables that each release really built."""

import re

import pytest

from python_checks.running.released import RELEASES
from python_checks.tests.report.made_up import page_of, printed, text_of
from spillover.database import connect
from spillover.report.figures import percent
from spillover.report.tables import read_tables
from spillover.warehouse import Embedded


@pytest.mark.parametrize("version", RELEASES)
def test_tables_of_a_release(built_by_release, tmp_path, version):
    warehouse, has_goals = built_by_release(version), version > 1
    with connect(warehouse.path) as connection:
        tables = read_tables(Embedded(connection))

    page = text_of(page_of(tables, tmp_path))
    for part in ("By day", "By country", "By tier", "Variance by creator", "A/A check", "fixed arms", "control 50%"):
        assert part in page
    assert ("Metric Mean" if version < 3 else "Metric Control") in page
    summary = [row for row in warehouse.table("summary") if row["lift_lower"] is not None and row["metric"] == "views"]
    assert summary
    for row in summary:
        lift, lower, upper = (percent(row[name], "+") for name in ("lift", "lift_lower", "lift_upper"))
        assert f"{lift} {lower} to {upper}" in page
        assert f"{lift} {lower} to {upper}" in printed(tables.only([row["experiment"]]))
    for row in warehouse.table("decisions") if has_goals else []:
        assert re.search(f"{row['decision']} {row['arm']} (decided on .{{10,11}} )?{re.escape(row['reason'])}", page)
    assert ("goal: higher" in page) == ("guardrail: at most 2% higher" in page) == has_goals
    assert ("Direct" in page) == ("Lift at launch" in page) == (version == 4)
    assert not re.search(r"Shift in|clearly differs|\b(None|nan)\b", page)  # What the tables lack is left out.
