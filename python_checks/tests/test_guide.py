"""Follows docs/guide.md from top to bottom, on a simulated week without the treatment and a week with it."""

import re
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest
import yaml

from python_checks.expected.compare import where
from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from spillover.simulator import World, simulate
from spillover.simulator.ranker import Candidates, rank

ARMS = {"control": 0.5, "hd": 0.5}
CREATORS = 500


def load_inputs(warehouse):
    before = simulate(World(2000, CREATORS, tau=0), ARMS, seed=0, days=7)
    during = simulate(World(6000, CREATORS, tau=0.5), ARMS, seed=1, days=7)
    viewer = np.concatenate([before.viewer, during.viewer]) // 2
    warehouse.query("create schema analytics")
    views = {
        "user_id": viewer,
        "author_id": np.concatenate([before.creator, during.creator]),
        "started_at": np.concatenate([before.viewed_at, during.viewed_at + np.timedelta64(7, "D")]),
        "minutes_watched": np.concatenate([before.watch_time, during.watch_time]),
        "country": np.where(viewer % 2, "br", "id"),
    }
    arms = {
        "experiment": np.full(CREATORS, "hd_streaming"),
        "creator_id": np.arange(CREATORS),
        "arm": during.creator_arm,
        "size_before_launch": np.where(np.arange(CREATORS) % 4, "small", "big"),
    }
    warehouse.load("analytics.video_views", views)
    warehouse.load("analytics.creator_arms", arms)


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    """The rows of each query, in the page's order."""
    warehouse = Warehouse(tmp_path_factory.mktemp("guide"))
    load_inputs(warehouse)
    settings, answers = {"spillover_assignments": None}, []
    page = (PACKAGE_ROOT / "docs" / "guide.md").read_text()
    for language, example in re.findall(r"^```(\w*)\n(.*?)^```", page, re.MULTILINE | re.DOTALL):
        if language == "yaml":
            settings |= yaml.safe_load(example)
        elif language == "sh":
            result = warehouse.dbt(example.removeprefix("dbt "), settings)
            assert result.success, result.errors
        else:
            answers.append(warehouse.query(example))
    names = [
        "planning",
        "aa_check",
        "early",
        "decision",
        "summary",
        "by_day",
        "segments",
        "ratio",
        "exact",
        "viewer_day",
        "closed",
    ]
    return dict(zip(names, answers, strict=True))


def test_before_launch(answers):
    last_day = {
        (row["design"], row["treated_share"]): row["relative_detectable_effect"]
        for row in where(answers["planning"], days=4, metric="watch_time")
    }
    assert 0 < last_day["fixed", 0.5] < last_day["fixed", 0.1]
    assert last_day["crossover", 0.5] > 0
    assert {row["metric"] for row in answers["planning"]} == {"watch_time", "views"}
    [check] = where(answers["aa_check"], estimator="dq_dr", metric="watch_time")
    assert abs(check["false_positive_rate"] - check["alpha"]) < 3 * check["monte_carlo_error"]


def test_the_harm_stops_the_launch_at_an_early_look_and_at_the_last(answers):
    assert {row["decision"] for row in answers["early"] + answers["decision"]} == {"do not launch"}
    assert [row["look_alpha"] for row in answers["early"]] == pytest.approx([0.05 / 30] * 2)
    [decision] = answers["decision"]
    assert decision["decided_on"] <= date(2026, 3, 10)
    assert decision["reason"].startswith(f"The look of {decision['decided_on']} stands. ")
    assert answers["closed"][0]["status"] == "closed"


def test_the_summary_finds_the_loss_that_naive_calls_a_gain(answers):
    [summary] = where(answers["summary"], metric="watch_time")
    assert (summary["verdict"], summary["warnings"]) == ("decrease", None)
    assert summary["lift_upper"] < 0 < summary["naive_lift"]


def test_the_closer_looks_agree_with_the_summary(answers):
    [summary] = where(answers["summary"], metric="watch_time")
    assert len(answers["by_day"]) == 7
    # The observed mean is halfway between the arms', and a lift is against control's.
    of_observed_mean = summary["lift"] / (1 + summary["lift"] / 2)
    assert answers["by_day"][-1]["relative_estimate"] == pytest.approx(of_observed_mean)
    assert answers["by_day"][-1]["relative_band_lower"] < summary["lift_lower"]
    assert {row["segment_value"] for row in answers["segments"]} == {"br", "id", "big", "small"}
    by_size = where(answers["segments"], segment="size")
    assert sum(row["relative_estimate"] for row in by_size) == pytest.approx(of_observed_mean)
    assert answers["ratio"][0]["lift_lower"] > 0
    assert where(answers["exact"], metric="watch_time")[0]["exact_p_value"] < 0.05
    [longer] = where(answers["viewer_day"], metric="watch_time")
    assert longer["lift"] < 0
    assert longer["sessions"] < 6000


def test_the_ranking_engineer_logs_the_rows_that_the_simulator_does():
    page = (PACKAGE_ROOT / "docs" / "situations.md").read_text()
    [example] = re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    scores, logged, expected = np.array([1.0, 0.9, 0.7, 0.5]), [], []
    names = {"candidates": [SimpleNamespace(creator=creator) for creator in range(4)], "arms": [False, True]}
    names |= dict.fromkeys(("viewer", "now", "slot")) | {
        "score": lambda video, is_boosted: scores[video.creator] * (1.5 if is_boosted else 1),
        "log": lambda _viewer, creator, _now, _slot, shown: logged.append((creator, shown)),
    }
    for is_treated in np.ndindex(2, 2, 2, 2):
        exec(example, names | {"arm_of": is_treated})
        ranking = rank(Candidates(np.arange(4)[None], scores[None], np.full((1, 4), 1.5)), np.array([is_treated], bool))
        expected += [(ranking.winner[0], True), *((creator, False) for creator in np.flatnonzero(ranking.is_ghost))]
    assert logged == expected
