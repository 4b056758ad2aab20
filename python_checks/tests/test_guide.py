"""Follows docs/guide.md from top to bottom, on a simulated week without the treatment and a week with it."""

import re
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest
import yaml

from python_checks.expected.compare import where
from python_checks.running.examples import examples
from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from spillover.simulator import World, simulate
from spillover.simulator.ranker import Candidates, rank

ARMS = {"control": 0.5, "hd": 0.5}
CREATORS = 500
GUIDE = (PACKAGE_ROOT / "docs" / "guide.md").read_text()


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

    # Creators post on every other day, twice in the experiment's week if they are treated.
    creator, day = np.nonzero(np.indices((CREATORS, 14)).sum(axis=0) % 2)
    posts = np.where((during.creator_arm[creator] == "hd") & (day >= 7), 2, 1)
    activity = {
        "post_id": np.arange(posts.sum()),
        "author_id": creator.repeat(posts),
        "posted_at": np.datetime64("2026-03-01T12", "us") + day.repeat(posts) * np.timedelta64(1, "D"),
    }
    warehouse.load("analytics.posts", activity)


def build_with_key(warehouse, key, steps):
    """Builds the guide's first `steps` blocks of YAML, with the key that its text gives for the experiment."""
    settings = {}
    for block in examples("yaml", GUIDE)[:steps]:
        settings |= yaml.safe_load(block)
    settings["spillover_experiments"]["hd_streaming"] |= yaml.safe_load(re.search(f"`({key}: .*?)`", GUIDE)[1])
    load_inputs(warehouse)
    warehouse.build(settings)


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    """The rows of each query, in the page's order."""
    warehouse = Warehouse(tmp_path_factory.mktemp("guide"))
    load_inputs(warehouse)
    settings, answers = {"spillover_assignments": None}, []
    for language, example in re.findall(r"^```(\w*)\n(.*?)^```", GUIDE, re.MULTILINE | re.DOTALL):
        if language == "yaml":
            settings |= yaml.safe_load(example)
        elif language == "sh" and example.strip() == "dbt run --select +package:spillover":
            warehouse.build(settings)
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
        "creators",
        "by_day",
        "outlook",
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


def test_a_stop_that_was_acted_on_ends_the_experiment_and_stands(warehouse, answers):
    build_with_key(warehouse, "stopped_on", steps=5)
    [experiment], [decision] = warehouse.table("experiments"), warehouse.table("decisions")
    assert (experiment["status"], experiment["last_day"]) == ("over", date(2026, 3, 10))
    assert (decision["decision"], decision["decided_on"]) == ("do not launch", answers["decision"][0]["decided_on"])


def test_the_summary_finds_the_loss_that_an_ordinary_tool_calls_a_gain(answers):
    [summary] = where(answers["summary"], metric="watch_time")
    assert (summary["verdict"], summary["warnings"]) == ("decrease", None)
    assert summary["lift_upper"] < 0 < summary["direct_lift"]


def test_the_creators_post_twice_as_much_on_as_many_days(answers):
    [posts], [days] = (where(answers["creators"], metric=metric) for metric in ("posts", "posting_days"))
    assert posts["verdict"] == "increase"
    assert posts["lift_lower"] < 1 < posts["lift_upper"]
    assert days["control_mean"] == pytest.approx(3.5)


def test_one_decision_weighs_both_sides(warehouse):
    """The true loss of watch time is 8.6%, which this small log cannot tell from the margin of 10%."""
    build_with_key(warehouse, "goals", steps=6)
    standings = {row["metric"]: row["standing"] for row in warehouse.table("summary") if row["better"]}
    assert standings == {"posts": "better", "watch_time": "unproven"}
    [decision] = warehouse.table("decisions")
    assert (decision["situation"], decision["still_open"]) == ("open guardrail", "watch_time")


def test_the_breakdowns_agree_with_the_summary(answers):
    [summary] = where(answers["summary"], metric="watch_time")
    assert len(answers["by_day"]) == 7
    last_day = answers["by_day"][-1]
    assert (last_day["lift"], last_day["lift_lower"]) == pytest.approx((summary["lift"], summary["lift_lower"]))
    assert last_day["lift_band_lower"] < summary["lift_lower"]
    outlook = where(answers["outlook"], metric="watch_time")
    assert [(row["horizon"], row["days"]) for row in outlook] == [("twice", 14), ("four times", 28)]
    assert {row["differs"] for row in answers["segments"]} == {False}
    assert {row["segment_value"] for row in answers["segments"]} == {"br", "id", "big", "small"}
    assert sum(row["lift"] for row in where(answers["segments"], segment="size")) == pytest.approx(summary["lift"])
    assert answers["ratio"][0]["lift_lower"] > 0
    assert where(answers["exact"], metric="watch_time")[0]["exact_p_value"] < 0.05
    [longer] = where(answers["viewer_day"], metric="watch_time")
    assert longer["lift"] < 0
    assert longer["sessions"] < 6000


def test_the_ranking_engineer_logs_the_rows_that_the_simulator_does():
    page = (PACKAGE_ROOT / "docs" / "situations.md").read_text()
    [example] = examples("python", page)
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
