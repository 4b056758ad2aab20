"""A wrong setting stops dbt, a wrong experiment is invalid, and either message names the key and the cure."""

import re

import pytest
import yaml

from python_checks.cases import worked_case
from python_checks.cases.variants import EVERYONE, HALF, LOGGED, STRATA, THREE
from python_checks.running.examples import examples
from python_checks.running.harness import PACKAGE_ROOT, Warehouse

VALID = {"metrics": {"watch_time": "watch_time", "views": 1}, "experiments": {"e": HALF}}
DAYS = {"start": "2026-03-01", "end": "2026-03-04"}
SWAPS = DAYS | {"swap_every_days": 1}
GHOSTS, HISTORY = {"columns": {"shown": "shown"}}, {"assignment_columns": {"assigned_at": "assigned_at"}}
ACTIVITY = {"creator_activity": "activity", "creator_metrics": {"posts": 1}}
SEQUENTIAL = DAYS | {"sequential": True}


def design(base=HALF, **keys):
    return {"experiments": {"e": base | keys}}


def ratio(numerator, denominator, name="r"):
    return {"ratio_metrics": {name: {"numerator": numerator, "denominator": denominator}}}


# The settings, the key that the message names, and a part of its cure.
WRONG = [
    ({"assignments": None}, "assignments", "Set it under vars"),
    ({"metrics": None}, "metrics", "Name at least one"),
    ({"experiments": None}, "experiments", "Name one"),
    ({"estimater": ["dq"]}, "estimater", "spillover_estimators"),
    ({"columns": {"user_id": "u"}}, "columns", "Use only: viewer_id"),
    ({"assignment_columns": {"arm": " "}}, "assignment_columns.arm", "Give a column name"),
    ({"metrics": ["watch_time"]}, "metrics", "Give a mapping"),
    ({"metrics": {"a": 1, "A ": 2}}, "metrics", "Rename one"),
    (ratio("likes", "views"), "ratio_metrics.r.numerator", "Use one of: views, watch_time"),
    (ratio("views", "views"), "ratio_metrics.r", "two different metrics"),
    (ratio("watch_time", "views", "views"), "ratio_metrics.views", "Rename one"),
    ({"estimators": ["dq", "dr"]}, "estimators[1]", "dq_dr"),
    ({"estimators": "dq"}, "estimators", "Give a list"),
    (design(arms={"control": 0.5, "hd": 0.4}), "experiments.e.arms", "add up to 1"),
    (design(arms={"control": 1}), "experiments.e.arms", "at least one more"),
    (design(arms={"control": 1, "hd": 0}), "experiments.e.arms", "a share above 0"),
    (design(arms={"control": 1.5, "hd": -0.5}), "experiments.e.arms.hd", "from 0 to 1"),
    (design(arms={"control": 0, "hd": 50, "uhd": 50}), "experiments.e.control", "Use one of: hd, uhd"),
    (design(arms={"control": "1 - p", "hd": 50}), "experiments.e.arms.hd", "from 0 to 1"),
    (design(arms={f"arm {n}": 1 / 101 for n in range(101)}), "experiments.e.arms", "more than 100 arms"),
    ({"metrics": {f"m{n}": 1 for n in range(201)}}, "metrics", "more than 200 metrics"),
    ({"experiments": {f"e{n}": None for n in range(2001)}}, "experiments", "more than 2000 experiments"),
    (
        {"experiments": {f"e{n}": THREE for n in range(501)}, "metrics": {f"m{n}": 1 for n in range(100)}},
        "experiments",
        "more than 100000 results",
    ),
    ({"metrics": {"p95": "percentile_cont(load_ms, 0.95)"}}, "metrics.p95", "the share of views above a limit"),
    ({"metrics": {"total": "2 * SUM (likes)"}}, "metrics.total", "Give the value of one row"),
    ({"creator_metrics": {"posts": 1}}, "creator_activity", "Set it under vars"),
    ({"creator_activity": "activity"}, "creator_metrics", "Name at least one"),
    (ACTIVITY | {"creator_metrics": {"posts": "count(*)"}}, "creator_metrics.posts", "To count rows, give 1"),
    (ACTIVITY | {"creator_metrics": {"Views": 1}}, "creator_metrics.Views", "Rename one"),
    (ACTIVITY | {"creator_metrics": {f"m{n}": 1 for n in range(199)}}, "metrics", "more than 200 metrics"),
    (ACTIVITY | design(**SWAPS, metrics=["posts"]), "experiments.e", "cannot have the creator metric `posts`"),
    (design(arms={False: 0.5, True: 0.5}), "experiments.e.arms", "in quotes"),
    (design(control="holdback"), "experiments.e.control", "Use one of: control, treatment"),
    (design(default_arm="none"), "experiments.e.default_arm", "Use one of: control, treatment"),
    (design(begin="2026-03-01"), "experiments.e", "Use only: arms"),
    (design(start="2026-02-30"), "experiments.e.start", "YYYY-MM-DD"),
    (design(start="2026-03-02", end="2026-03-01"), "experiments.e.end", "2026-03-02 or later"),
    (design(start="2026-03-02", history_days=1.5), "experiments.e.history_days", "whole number"),
    (design(baseline_fit="after"), "experiments.e.baseline_fit", "holdout"),
    (design(targets={"t": {"control": 0.5, "hd": 0.5}}), "experiments.e.targets.t", "Use only: control, treatment"),
    (design(targets={"t": {"control": 0.5}}), "experiments.e.targets.t", "add up to 1"),
    (design(targets={"t": {"control": 1}}), "experiments.e.targets.t", "Give another arm a share"),
    (design(targets={"Treatment": {"treatment": 1}}), "experiments.e.targets.Treatment", "Rename it"),
    (design(unit="impression"), "experiments.e.logged_arm", "Give a column name"),
    (design(logged_arm="served"), "experiments.e.logged_arm", "set unit: impression"),
    ({"session_gap_minutes": 0}, "session_gap_minutes", "Give a number"),
    ({"timezone": "Beijing"}, "timezone", "IANA"),
    ({"alpha": 5}, "alpha", "below 1"),
    ({"by_day": "sometimes"}, "by_day", "true, false"),
    ({"pair_probes": 16}, "pair_probes", "from 1 to 15"),
    ({"trajectory": "week"}, "trajectory", "viewer_day"),
    ({"objective": "discounted"}, "discount", "Set it"),
    ({"objective": "discounted", "discount": 1}, "discount", "below 1"),
    ({"horizon": 3}, "horizon", "finite_horizon or average"),
    ({"thresholds": {"duplicates": 0.1}}, "thresholds", "duplicate_share"),
    ({"thresholds": {"duplicate_share": 5}}, "thresholds.duplicate_share", "from 0 to 1"),
    ({"planning": {"shares": [10]}}, "planning.shares", "below 1"),
    ({"exact_test": True, "redraws": 18}, "redraws", "at least 19"),
    ({"assignment_columns": {"assigned": "t"}}, "assignment_columns", "assigned_at"),
    (design(**DAYS, sequential="daily"), "experiments.e.sequential", "true, false"),
    (design(**DAYS, swap_every_days=0), "experiments.e.swap_every_days", "from 1 to"),
    (design(**DAYS, swap_every_days=4), "experiments.e.swap_every_days", "Give fewer days"),
    ({"goals": {"likes": {"better": "higher"}}}, "goals.likes", "Use one of: views, watch_time"),
    ({"goals": {"views": "higher"}}, "goals.views", "Give a mapping"),
    ({"goals": {"views": {"margin": 0.1}}}, "goals.views.better", "higher, lower"),
    ({"goals": {"views": {"better": "higher", "limit": 0.1}}}, "goals.views", "Use only: better, margin"),
    *(({"goals": {"views": {"better": "lower", "margin": m}}}, "goals.views.margin", "from 0 to 1") for m in (-0.1, 2)),
    (design(goals={"likes": {"better": "higher"}}), "experiments.e.goals.likes", "Use one of: views, watch_time"),
    (design(metrics=["likes"]), "experiments.e.metrics", "Use one of: views, watch_time"),
    (design(metrics="views"), "experiments.e.metrics", "Give a list"),
    (design(arms={"control": "50%", "hd": "40%"}), "experiments.e.arms", "add up to 0.9"),
    (design(end="9999-12-30"), "experiments.e.end", "leave it empty"),
    (design(start="9999-12-31"), "experiments.e.start", "leave it empty"),
    (design(launch_to="some"), "experiments.e.launch_to", "everyone, enrolled"),
    (design(only_sessions={"country": "ID"}), "experiments.e.only_sessions", "spillover_session_segments"),
    (design(**DAYS, skip_days=["2026-03-05"]), "experiments.e.skip_days", "Correct or remove it"),
    (design(start="2026-03-01", end="2026-03-01", skip_days="2026-03-01"), "experiments.e.skip_days", "Skip fewer"),
    (design(**DAYS, min_days=2), "experiments.e.min_days", "set sequential: true"),
    (design(**SEQUENTIAL, min_days=5), "experiments.e.min_days", "a later end"),
    (design(**DAYS, stopped_on="2026-03-02"), "experiments.e.stopped_on", "set sequential: true"),
    (design(**SEQUENTIAL, stopped_on="2026-03-05"), "experiments.e.stopped_on", "from 2026-03-01 to 2026-03-04"),
    (design(outside_arms=["Control"]), "experiments.e.outside_arms", "Remove it"),
    (design(listed_arms="as_served"), "experiments.e.listed_arms", "set swap_every_days"),
    (design(**SWAPS, listed_arms="as_served"), "experiments.e.listed_arms", "Map assigned_at"),
    ({"experiments": ["e"]}, "experiments", "Give a mapping"),
    ({"experiments": {"e": HALF, "E ": HALF}}, "experiments", "Rename one"),
    ({"metrics": {"a": "{{ cents('price') }}"}}, "metrics.a", "does not render Jinja"),
    (design(arms={"control": "{{ var('p') }}", "hd": 0.5}), "experiments.e.arms.control", "does not render Jinja"),
    ({"reopen": "e"}, "reopen", "Give a list"),
    ({"today": "yesterday"}, "today", "YYYY-MM-DD"),
    ({"margin_days": 0}, "margin_days", "from 1 to"),
    ({"thresholds": {"long_session_share": 50}}, "thresholds.long_session_share", "from 0 to 1"),
]
REMOVE, PER_IMPRESSION = "remove one of the two", "experiments.e.unit: impression"
REFUSED_TOGETHER = [
    ({"objective": "average", "horizon": 3, "estimators": ["ope"]}, "objective: average", REMOVE),
    (design(STRATA, default_arm="control"), "experiments.e.default_arm", REMOVE),
    (design(default_arm="control") | {"creator_segments": {"s": "tier"}}, "experiments.e.default_arm", REMOVE),
    (design(history_days=7), "experiments.e.start", "Set it"),
    (design(baseline_fit="before"), "experiments.e.start", "Set it"),
    (design(STRATA) | {"assignments": None, "aa_check": True}, "assignments", "Set it under vars"),
    (design(unit="impression", logged_arm="served", default_arm="control"), PER_IMPRESSION, REMOVE),
    (design(LOGGED, start="2026-03-02", history_days=1), PER_IMPRESSION, REMOVE),
    *((design(LOGGED) | {f"{kind}_segments": {"s": "x"}}, PER_IMPRESSION, REMOVE) for kind in ("session", "creator")),
    *((design(LOGGED) | {key: True}, PER_IMPRESSION, REMOVE) for key in ("by_day", "exact_test", "aa_check")),
    *(
        ({"trajectory": "viewer", key: value}, "trajectory: viewer", REMOVE)
        for key, value in {"incremental": True, "by_day": True, "planning": {"shares": [0.5]}}.items()
    ),
    (
        {"trajectory": "viewer", "experiments": {"e": HALF, "f": HALF | {"end": "2026-03-01"}}},
        "experiments.f.end",
        "one at a time",
    ),
    (design(sequential=True, end="2026-03-04"), "experiments.e.start", "Set it"),
    (design(sequential=True, start="2026-03-01"), "experiments.e.end", "Set it"),
    (design(swap_every_days=1), "experiments.e.start", "Set it"),
    ({"planning": {"shares": [0.5], "swap_every_days": 1}}, "planning.start", "Set it"),
    *(
        (design(base, **SWAPS), "experiments.e.swap_every_days", "two arms at 0.5")
        for base in (THREE, EVERYONE, STRATA, HALF | {"targets": {"t": {"control": 0.3, "treatment": 0.7}}})
    ),
    (design(LOGGED, **SWAPS), PER_IMPRESSION, REMOVE),
    (design(LOGGED) | GHOSTS, PER_IMPRESSION, REMOVE),
    (GHOSTS | {"estimators": ["dq_taylor"]}, "columns.shown", REMOVE),
    (GHOSTS | {"objective": "average", "horizon": 3}, "columns.shown", REMOVE),
    (design(**SWAPS) | {"estimators": ["ope"]}, "experiments.e.swap_every_days", REMOVE),
    (HISTORY | {"estimators": ["ope"]}, "assignment_columns.assigned_at", REMOVE),
    *(
        ({"trajectory": "viewer"} | other, "trajectory: viewer", REMOVE)
        for other in (design(**DAYS, sequential=True), design(**SWAPS), HISTORY)
    ),
]


def as_vars(settings):
    return {f"spillover_{key}": value for key, value in (VALID | settings).items()}


@pytest.fixture(scope="module")
def complaint(tmp_path_factory):
    """The first model reads the settings and the experiments."""
    warehouse = Warehouse(tmp_path_factory.mktemp("settings"))

    def read(settings):
        try:
            warehouse.build(as_vars(settings), up_to="stg_spillover__definitions")
        except RuntimeError as error:
            return str(error)
        return warehouse.query("select min(problem) as problem from stg_spillover__definitions")[0]["problem"]

    return read


def test_the_valid_settings_pass(complaint):
    assert complaint({}) is None
    row_by_row = {
        "a": "likes / (select max(likes) from t)",
        "b": "least(likes, quantile_cont(likes, 0.99) over ())",
        "c": "checksum(x) + 'sum(1)'",
    }
    assert complaint({"metrics": row_by_row}) is None
    guardrail = {"goals": {"Views": {"better": "higher", "margin": 0}}}
    assert complaint(design(**DAYS, sequential=True, swap_every_days=3) | GHOSTS | HISTORY | guardrail) is None


@pytest.mark.parametrize(
    "metric",
    [
        "quantile_cont(load_ms, 0.95)",
        "quantile_cont(abs(load_ms), 0.95) OVER ()",
        "percentile_cont(0.95) within group (order by load_ms) over ()",
    ],
)
def test_a_percentile_gets_the_advice_to_use_a_share_of_views(complaint, metric):
    assert "use the share of views above a limit" in complaint({"metrics": {"p95": metric}})


@pytest.mark.parametrize("page", ["settings", "situations", "specialists"])
def test_the_examples_in_the_docs_pass(complaint, page):
    blocks = examples("yaml", (PACKAGE_ROOT / "docs" / f"{page}.md").read_text())
    assert blocks
    for example in blocks:
        settings = {name.removeprefix("spillover_"): value for name, value in yaml.safe_load(example).items()}
        assert complaint(settings) is None


@pytest.mark.parametrize(("settings", "key", "cure"), WRONG + REFUSED_TOGETHER)
def test_the_message_names_the_key_and_the_cure(complaint, settings, key, cure):
    message = complaint(settings)
    assert f"`spillover_{key}`" in message
    assert cure in message


def test_a_time_that_is_no_timestamp_is_refused(load_case):
    case = worked_case().with_settings(columns={"viewed_at": "epoch_ms(viewed_at)"})
    with pytest.raises(RuntimeError, match=re.escape("`spillover_columns.viewed_at` has the type bigint")):
        load_case(case).build(case.settings, up_to="int_spillover__session_buckets")
