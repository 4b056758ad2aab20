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
    assert "--activity has few or no rows on 1 day(s) of the experiment: 2026-03-14" in said
    assert "spillover_" not in said
    (cure,) = {found for found in OPTION.findall(lacking.printed) if found.startswith("--creator-metric ")}
    assert shlex.split(cure)[1] == 'posts=coalesce("Videos Posted", 0)'

    cured = run(f"{cure} --skip-days 2026-03-14")
    assert cured.code == 0
    rows = cured.rows("select arm, lift from spillover__summary where metric = 'posts' and per = 'creator'")
    assert {row["arm"]: row["lift"] for row in rows} == pytest.approx({"bonus": 0.5, "badge": 0}, abs=1e-9)
    decisions = {row["arm"]: row["decision"] for row in cured.rows("from spillover__decisions")}
    assert decisions == {"bonus": "launch", "badge": "no evidence"}


def test_times_resent_rows_and_a_spammer(tmp_path):
    """Each creator posts once on each of Tokyo's 13 and 14 March. Every fault adds posts to the bonus alone."""
    views = [f"v{day}_{i},c{i},2026-03-{day}T03:00:01Z" for day in (13, 14) for i in range(80)]
    posts = [f"{day}_{i},c{i},2026-03-{day}T16:{i % 60:02}:00Z" for day in (12, 13) for i in range(80)]
    resent, after_the_end = posts[1::2], [f"late{i},c{i},2026-03-14T15:30:00Z" for i in range(1, 80, 2)]
    spam = [f"spam{i},c1,2026-03-13T02:00:00Z" for i in range(5000)]
    files = {
        "views.csv": ["viewer_id,creator_id,viewed_at", *views],
        "arms.csv": ["creator_id,arm", *(f"c{i},{ARMS[i % 2]}" for i in range(80))],
        "posts.csv": ["Post ID,creator_id,Posted At", *posts, *resent, *after_the_end, *spam],
    }
    for name, lines in files.items():
        (tmp_path / name).write_text("\n".join(lines))
    line = """
        views.csv arms.csv --arms control=0.5,bonus=0.5 --start 2026-03-13 --end 2026-03-14 --timezone Asia/Tokyo
        --metric views=1 --activity posts.csv --activity-column day=posted_at --activity-column row_id=post_id
        --creator-metric posts=1 --creator-metric active_days=1 --daily-cap active_days=1 --no-exact-test --no-by-day
    """
    outcome = analyze(tmp_path, line.split(), tmp_path / "out")
    rows = outcome.rows("select metric, lift from spillover__summary where per = 'creator'")
    assert {row["metric"]: row["lift"] for row in rows} == pytest.approx(
        {"posts": 5000 / 80, "active_days": 0}, abs=1e-9
    )
    assert "spillover_" not in outcome.printed
    flags = OPTION.findall(outcome.printed)
    assert "--activity-column row_id=HEADER" in flags
    assert [flag for flag in flags if flag.startswith("--daily-cap posts=")]
