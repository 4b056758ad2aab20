"""The flags that say which launch an experiment stands for, on a log whose effects follow by arithmetic.

Every creator is seen once a day in each of two countries, and each view is a session of its own. A view lasts about one
minute, and twice as long if it is treated. The treatment is served only in Norway.
"""

import shlex

import pytest

from python_checks.running.command import analyze
from spillover.terminal.shell import OPTION

CREATORS, DAYS, PAUSE = range(80), range(1, 11), range(4, 8)
DESIGN = "views.csv arms.csv --metric minutes --start 2026-03-01 --end 2026-03-10 --no-exact-test --no-by-day"
HISTORY = "--arms control=0.5,hd=0.5 --assignment-column assigned_at=assigned_at"
ARMS = ("control", "hd")


@pytest.fixture
def run(tmp_path):
    def run_with(flags, arms, treated_days=DAYS, unlisted=()):
        """`arms` maps a day to the arms that even and odd creators get on it."""
        views = ["viewer_id,creator_id,viewed_at,country,minutes"]
        for day in DAYS:
            for creator in (*CREATORS, *unlisted):
                for country in ("NO", "SE"):
                    is_treated = creator in CREATORS and creator % 2 and day in treated_days and country == "NO"
                    minutes = (0.9, 1.1)[creator // 2 % 2] * (2 if is_treated else 1)
                    views.append(f"v{len(views)},c{creator},2026-03-{day:02} 23:00:01,{country},{minutes}")
        rows = [
            f"c{creator},{pair[creator % 2]},2026-03-{day:02}" for day, pair in arms.items() for creator in CREATORS
        ]
        (tmp_path / "views.csv").write_text("\n".join(views))
        (tmp_path / "arms.csv").write_text("\n".join(["creator_id,arm,assigned_at", *rows]))
        return analyze(tmp_path, shlex.split(f"{DESIGN} {flags}"), tmp_path / "out")

    return run_with


def summary(outcome, *columns):
    (row,) = outcome.rows("from spillover__summary")
    return pytest.approx([row[column] for column in columns])


def advised(outcome, flag):
    (cure,) = {found for found in OPTION.findall(outcome.printed) if found.startswith(f"{flag} ")}
    return cure


def test_a_pause_is_an_error_whose_cure_skips_its_days(run):
    paused = {"arms": {1: ARMS, 4: ("", ""), 8: ARMS}, "treated_days": set(DAYS) - set(PAUSE)}
    diluted = run(HISTORY, **paused)
    assert diluted.code == 3
    cure = advised(diluted, "--skip-days")
    assert cure == "--skip-days 2026-03-04,2026-03-05,2026-03-06,2026-03-07"
    # Half of the sessions double, on six days of ten.
    assert summary(diluted, "sessions", "lift") == [1600, 0.3]

    cured = run(f"{HISTORY} {cure}", **paused)
    assert cured.code == 0
    assert summary(cured, "sessions", "lift") == [960, 0.5]


def test_a_stop_that_was_acted_on_stands(run):
    launched = {"arms": {1: ARMS, 6: ("hd", "hd")}}
    flags = f"{HISTORY} --sequential --goal minutes --only-sessions country=no"
    cure = advised(run(flags, **launched), "--stopped-on")
    assert cure == "--stopped-on 2026-03-05"

    cured = run(f"{flags} {cure} --min-days 3", **launched)
    assert summary(cured, "sessions", "lift") == [400, 1]
    (decision,) = cured.rows("select decision, day(decided_on) as day from spillover__decisions")
    assert decision == {"decision": "launch", "day": 3}
    assert "min_days" not in cured.printed


def test_a_launch_to_the_enrolled_is_not_scaled_up(run):
    flags = "--arms control=50,hd=50,retired=0 --guardrail minutes=+40%"
    few = {"arms": {1: ARMS}, "unlisted": range(80, 240)}
    everyone = run(flags, **few)
    # A third of the sessions are of enrolled creators, and half of those double.
    assert summary(everyone, "lift", "launch_lift") == [1 / 6, 0.5]

    enrolled = run(f"{flags} {advised(everyone, '--launch-to')}", **few)
    assert summary(enrolled, "lift", "launch_lift", "standing") == [1 / 6, 1 / 6, "safe"]
