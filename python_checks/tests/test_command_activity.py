"""The creators' own metrics through the command."""

import shlex

import pytest

from python_checks.running.command import analyze
from spillover.terminal.shell import OPTION

CREATORS, DAYS = range(120), range(13, 17)
ARMS = ("control", "bonus", "badge")


def test_activity_from_a_spreadsheet_decides_beside_a_guardrail_of_the_viewers(tmp_path):
    """In control a creator posts 2 a day on average. The bonus adds 1, the badge nothing, and no view changes."""
    views = [f"v{day}_{i},c{i},2026-03-{day} 23:00:01,{(0.9, 1.1)[i // 3 % 2]}" for day in DAYS for i in CREATORS]
    posts = [
        f"c{i};{day}.03.2026;{(1, 3)[i // 3 % 2] + (ARMS[i % 3] == 'bonus')}"
        for day in DAYS
        for i in CREATORS
        if day != 14
    ]
    without_a_count = [f"c{i};15.03.2026;" for i in CREATORS]
    files = {
        "views.csv": ["viewer_id,creator_id,viewed_at,minutes", *views],
        "arms.csv": ["creator_id,arm", *(f"c{i},{ARMS[i % 3]}" for i in CREATORS)],
        "activity.csv": ["Creator ID;Posted On;Videos Posted", *posts, *without_a_count],
    }
    for name, lines in files.items():
        (tmp_path / name).write_text("\n".join(lines))
    line = """
        views.csv arms.csv --arms control=33.3,bonus=33.3,badge=33.3 --start 2026-03-13 --end 2026-03-16
        --metric minutes --activity activity.csv --activity-column day=posted_on --goal posts --guardrail minutes=-20%
    """

    def run(flags):
        return analyze(tmp_path, shlex.split(f"{line} {flags}"), tmp_path / "out")

    lacking = run('--creator-metric "posts=Videos Posted"')
    said = " ".join(lacking.printed.split())
    assert lacking.code == 3
    assert "--activity has no row on 1 day(s) of the experiment: 2026-03-14" in said
    assert "spillover_" not in said
    (cure,) = {found for found in OPTION.findall(lacking.printed) if found.startswith("--creator-metric ")}
    assert shlex.split(cure)[1] == 'posts=coalesce("Videos Posted", 0)'

    cured = run(f"{cure} --skip-days 2026-03-14")
    assert cured.code == 0
    rows = cured.rows("select arm, lift from spillover__summary where metric = 'posts' and per = 'creator'")
    assert {row["arm"]: row["lift"] for row in rows} == pytest.approx({"bonus": 0.5, "badge": 0}, abs=1e-9)
    decisions = {row["arm"]: row["decision"] for row in cured.rows("from spillover__decisions")}
    assert decisions == {"bonus": "launch", "badge": "no evidence"}
