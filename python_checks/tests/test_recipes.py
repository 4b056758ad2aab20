"""Runs the recipes of docs/situations.md on a log that is small enough to work out by hand.

Every session is one view, and every video has as many views, so the baseline is the mean over the randomized units.
"""

from datetime import date, datetime, timedelta
from itertools import product

import numpy as np
import pytest
import yaml

from python_checks.expected.compare import where
from python_checks.running.examples import examples
from python_checks.running.harness import PACKAGE_ROOT

PAGE = (PACKAGE_ROOT / "docs" / "situations.md").read_text()
VIDEOS, VIEWS_A_WEEK, MONDAY = 48, 20, datetime(2026, 3, 2)
SETTINGS = {
    "spillover_columns": {"creator_id": "video_id"},
    "spillover_metrics": {"watch_time": "minutes_watched"},
    "spillover_experiments": {"test": {"arms": {"control": 0.5, "hd": 0.5}}},
}


def recipe(heading, language):
    return examples(language, PAGE.split(f"## {heading}\n")[1].split("\n## ")[0])


def load(warehouse, videos_in_a_unit=1, unit_column="creator_id"):
    """Every other unit is treated. That adds half a minute to a view in the first week, and doubles the slow starts.

    Untreated views last 0.8 or 1.2 minutes, equally often in both arms. Gives each unit's total of minutes.
    """
    video, week, view = np.array(list(product(range(VIDEOS), range(2), range(VIEWS_A_WEEK)))).T
    unit = video // videos_in_a_unit
    is_treated = unit % 2
    minutes = np.where(unit // 2 % 2, 0.8, 1.2) + 0.5 * is_treated * (week == 0)
    started_at = np.datetime64(MONDAY) + (7 * week + view % 7) * np.timedelta64(1, "D")
    log = {"viewer_id": np.arange(len(video)), "viewed_at": started_at, "started_at": started_at}
    log |= {"video_id": video, "creator_id": video // 2, "agency_id": video // 4, "minutes_watched": minutes}
    warehouse.load("impressions", log | {"startup_ms": np.where(view <= is_treated, 3000, 500)})
    units = np.unique(unit)
    arms = {"experiment": np.full(len(units), "test"), unit_column: units, "arm": np.where(units % 2, "hd", "control")}
    warehouse.load("assignments", arms)
    return np.bincount(unit, minutes)


@pytest.mark.parametrize(("place", "column", "videos_in_a_unit"), [(0, "video_id", 1), (1, "agency_id", 4)])
def test_the_error_is_that_of_the_units_that_were_drawn(warehouse, place, column, videos_in_a_unit):
    totals = load(warehouse, videos_in_a_unit, column)
    warehouse.build(SETTINGS | yaml.safe_load(recipe("You randomized videos or agencies", "yaml")[place]))

    [result] = where(warehouse.table("results"), estimator="dq_dr")
    sessions = VIDEOS * 2 * VIEWS_A_WEEK
    assert result["creators"] == VIDEOS / videos_in_a_unit
    assert result["estimate"] == pytest.approx(0.25)
    assert result["std_error"] == pytest.approx(2 * np.linalg.norm(totals - totals.mean()) / sessions)


def test_a_weekly_segment_shows_the_novelty_fade(warehouse):
    load(warehouse)
    heading = "The effect may be a novelty"
    warehouse.build(SETTINGS | yaml.safe_load(*recipe(heading, "yaml")))

    weeks = warehouse.query(*recipe(heading, "sql"))
    assert [date.fromisoformat(row["week"]) for row in weeks] == [MONDAY.date(), MONDAY.date() + timedelta(days=7)]
    assert [row["lift"] for row in weeks] == pytest.approx([0.5, 0])
    assert weeks[0]["lift_lower"] > weeks[1]["lift_upper"]


def test_the_share_of_slow_starts_stops_the_launch(warehouse):
    load(warehouse)
    warehouse.build(SETTINGS | yaml.safe_load(*recipe("You care about a percentile", "yaml")))

    [share] = where(warehouse.table("summary"), metric="slow_share")
    assert (share["control_mean"], share["lift"]) == pytest.approx((1 / VIEWS_A_WEEK, 1))
    assert share["standing"] == "breached"
    assert [row["decision"] for row in warehouse.table("decisions")] == ["do not launch"]


def test_a_boost_that_finds_the_long_views_measures_an_error(warehouse):
    """Each treated video gets 10 more views of 3 minutes, beside the 20 of 1 minute that every video has."""
    video = np.append(np.arange(VIDEOS).repeat(20), np.arange(1, VIDEOS, 2).repeat(10))
    log = {"viewer_id": np.arange(len(video)), "viewed_at": np.full(len(video), np.datetime64(MONDAY))}
    warehouse.load("impressions", log | {"video_id": video, "minutes_watched": np.where(log["viewer_id"] < 960, 1, 3)})
    arms = {"creator_id": np.arange(VIDEOS), "arm": np.where(np.arange(VIDEOS) % 2, "hd", "control")}
    warehouse.load("assignments", arms | {"experiment": np.full(VIDEOS, "random_boost")})
    experiments = {"random_boost": SETTINGS["spillover_experiments"]["test"]}
    warehouse.build(SETTINGS | {"spillover_experiments": experiments})

    # The baseline is the mean of 1.4 minutes a view, so 24 videos are 8 minutes above it and 24 are 8 below.
    sessions = 24 * 30 + 24 * 20
    control_mean = 1.4 - 48 * 8 / sessions
    lift, shift = 2 * 48 * 8 / sessions / control_mean, 2 * 24 * 10 / sessions
    [row] = warehouse.query(*recipe("The recommender reacts", "sql"))
    assert row["error_per_shift"] == pytest.approx(lift / shift)
    assert row["at_most"] > row["error_per_shift"]
