"""A few small builds that between them switch on every model. Each goes through dbt once, on every engine."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, time
from typing import Any

from python_checks.cases import VARIANTS, Case, messy_case
from python_checks.cases.variants import CREATOR_EXPERIMENTS, EVERYONE, IMPRESSION_EXPERIMENTS, LATE, LOGGED

AWKWARD_NAME = 'it\'s \\ "${spark.master}" 100% é'


def small_case(variant: str = "default", only: Sequence[str] = (), **settings: Any) -> Case:
    """Small enough for the engines that are only imitated here. `only` names the experiments to keep."""
    case = messy_case(variant=variant, viewers=15, creators=12)
    experiments = VARIANTS[variant]["experiments"]
    return case.with_settings(**{"experiments": {name: experiments[name] for name in only or experiments}} | settings)


def everything() -> Case:
    """Every estimator and breakdown, with a name that needs quoting."""
    ratio = {"numerator": "likes", "denominator": "views"}
    return small_case("everything", only=("three", "held"), ratio_metrics={AWKWARD_NAME: ratio})


def per_impression() -> Case:
    """Randomized impressions, the exact pair variance, a discount, levels, and trajectories that span the test."""
    return small_case(
        "per_impression",
        experiments={"logged": LOGGED | LATE, "everyone": EVERYONE | LATE},
        estimators=["dq_dr", "dq_taylor_dr", "dq_taylor2", "ope_dr"],
        columns=VARIANTS["everything"]["columns"] | {"session_id": "visit_id"},
        trajectory="viewer",
        viewer_level_days=2,
    )


def average() -> Case:
    """The average objective, for randomized impressions and for creators."""
    experiments = {name: IMPRESSION_EXPERIMENTS[name] for name in ("logged_held", "logged_three")}
    experiments["before"] = CREATOR_EXPERIMENTS["before"]
    return small_case("average_per_impression", experiments=experiments, features={"predicted": "predicted"})


def with_posts(case: Case) -> Case:
    """The activity as posts, of which every fifth is sent twice. In New York, 02:00 UTC is on the day before."""
    assert case.activity is not None
    days = case.activity["posted_on"]
    ids = list(range(len(days)))
    posts = {**case.activity, "post_id": ids}
    posts["posted_on"] = [day and datetime.combine(day, time(2 if n % 9 == 0 else 15)) for n, day in enumerate(days)]
    return replace(case, activity={name: [*cells, *cells[::5]] for name, cells in posts.items()}).with_settings(
        activity_columns=case.settings["spillover_activity_columns"] | {"row_id": "post_id"},
        creator_metrics={"posts": "videos", "active_days": {"value": 1, "daily_cap": 1}},
    )


def rollout() -> Case:
    """A launch's scope, creator metrics, ghost rows, enrolment, a crossover, early looks and levels, in a daily run."""
    experiments = VARIANTS["questions"]["experiments"]
    crossover = experiments["half"] | {"sequential": True, "history_days": 2}
    case = small_case(
        "questions",
        experiments={"resumed": experiments["resumed"], "paused": experiments["paused"], "half": crossover},
        planning=VARIANTS["sooner"]["planning"],
        trajectory="viewer_day",
        objective="finite_horizon",
        horizon=4,
        incremental=True,
        archive=True,
        viewer_level_days=2,
        shift_allowance=0.25,
    )
    return with_posts(case)


FAMILIES = {family.__name__: family() for family in (everything, per_impression, average, rollout)}


def scope_and_creator_metrics() -> Case:
    """A part of `rollout` without redraws or planning, for the stand-ins that evaluate slowly."""
    switched_off = dict.fromkeys(("exact_test", "aa_check", "by_day", "planning", "ratio_metrics"))
    case = small_case("questions", only=("resumed",), metrics={"watch_time": "watch_time"}, **switched_off)
    return with_posts(case)
