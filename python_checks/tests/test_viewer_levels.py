"""The values of viewer levels, and their daily runs. release_tests/test_stored_levels.py has what can go wrong."""

import pytest

from python_checks.cases import Case
from python_checks.scenarios.daily import day
from python_checks.scenarios.levels import levels_scenario, run


def test_levels_by_arithmetic(warehouse):
    """On day 0 a bot's 1,000 seconds stand beside 39 viewers' 10, so the mean is 34.75 and the limit 695."""
    views = [("bot", 0.5, 1000), *((f"v{n}", 0.5, 10) for n in range(39))]
    views += [("v0", 1.5, 3), ("v0", 1.5, 3), ("v1", 1.5, 2), ("v0", 2.5, 99), ("v1", 2.5, 0)]
    views += [(viewer, 5.5, 1) for viewer in ("bot", "v0", "new")]
    viewers, days, seconds = map(list, zip(*views, strict=True))
    log = {"viewer_id": viewers, "creator_id": ["c"] * len(views), "viewed_at": list(map(day, days)), "s": seconds}
    case = Case(log, None, {}).with_settings(
        metrics={"s": "s"}, viewer_level_days=2, planning={"shares": [0.5], "start": str(day(5).date())}
    )
    run(warehouse, case, up_to="int_spillover__viewer_levels")
    levels = warehouse.query("from int_spillover__viewer_levels")
    mean = (695 + 39 * 10) / 40
    assert {row["viewer_id"]: (row["metric_level_1"], row["impression_level"]) for row in levels} == {
        "bot": pytest.approx(((695 - mean) / 2, 0)),
        "v0": pytest.approx(((10 - mean + 6 - 4) / 3, 0.5 / 3)),
        "new": (0, 0),
    }


def test_daily_runs(warehouse):
    levels_scenario(warehouse)
