"""Experiments with a table of the creators' own activity, each with a known truth.

Creators post at lasting rates that differ widely. From the start, the treated post 30% more.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from python_checks.cases.case import Case
from python_checks.cases.evidence import CREATORS, Views
from python_checks.cases.questions import CREATOR, questions_case
from python_checks.cases.trials import Trial, day

DAYS, MORE_POSTS = 7, 0.3
POSTS = {"posts": {"better": "higher"}}
WATCHING = {"value": {"better": "higher", "margin": 0.05}}
VIEWS = Views.draw(20, days=DAYS)


def posting(views: Views = VIEWS, effect_on_value: float = 0, joined: Any = 0) -> Trial:
    """A week of history and a week of the experiment. A day without a post has no row."""
    rng = np.random.default_rng(200)
    number, creator = (index.ravel() for index in np.meshgrid(np.arange(-DAYS, DAYS), CREATOR))
    is_treated = (views.arm[creator] == "hd") & (number >= np.broadcast_to(joined, CREATORS)[creator])
    posts = rng.poisson(rng.gamma(1, 1, CREATORS)[creator] * (1 + MORE_POSTS * is_treated))
    rows = {"creator_id": creator, "day": np.datetime64(day(0)) + number, "posts": posts.astype(object)}
    trial = views.trial(effect_on_value * views.is_in(), joined, history_days=DAYS, goals=POSTS | WATCHING)
    return replace(trial, activity={column: values[posts > 0] for column, values in rows.items()})


def bonus() -> Trial:
    """The further posts are seen, and the treated creators get 60% more exposures."""
    weights = 1 + 0.6 * (VIEWS.arm == "hd")
    seen = np.random.default_rng(201).choice(CREATORS, len(VIEWS.day), p=weights / weights.sum())
    return posting(replace(VIEWS, creator=seen))


def without_days(trial: Trial, *numbers: int) -> Trial:
    assert trial.activity
    is_kept = ~np.isin(trial.activity["day"], [np.datetime64(day(number)) for number in numbers])
    return replace(trial, activity={column: values[is_kept] for column, values in trial.activity.items()})


def with_last_posts(trial: Trial, value: float | None) -> Trial:
    """In the first row of the last day."""
    assert trial.activity
    posts = trial.activity["posts"].copy()
    posts[np.argmax(trial.activity["day"])] = value
    return replace(trial, activity={**trial.activity, "posts": posts})


def with_other_ids(trial: Trial) -> Trial:
    assert trial.activity
    return replace(trial, activity={**trial.activity, "creator_id": trial.activity["creator_id"] + CREATORS})


def posting_case(**trials: Trial) -> Case:
    return questions_case(**trials).with_settings(creator_metrics={"posts": "posts", "active_days": 1})
