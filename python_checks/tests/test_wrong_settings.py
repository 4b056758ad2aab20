"""A wrong setting stops dbt, a wrong experiment is invalid, and either message names the key and the cure."""

import re

import pytest
import yaml
from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner

from python_checks.cases import worked_case
from python_checks.cases.variants import EVERYONE, HALF, LOGGED, STRATA, THREE
from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from python_checks.running.host import Host

VALID = {"metrics": {"watch_time": "watch_time", "views": 1}, "experiments": {"e": HALF}}
DAYS = {"start": "2026-03-01", "end": "2026-03-04"}
SWAPS = DAYS | {"swap_every_days": 1}
GHOSTS, HISTORY = {"columns": {"shown": "shown"}}, {"assignment_columns": {"assigned_at": "assigned_at"}}
QUIET = ["--log-level", "none", "--log-level-file", "none", "--no-send-anonymous-usage-stats", "--no-write-json"]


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
    (design(arms={"control": 1, "hd": 0}), "experiments.e.arms.hd", "above 0"),
    (design(arms={"control": 1.5, "hd": -0.5}), "experiments.e.arms.control", "from 0 to 1"),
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
    (design(arms={"control": "50%", "hd": "50%"}), "experiments.e.arms.control", "from 0 to 1"),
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
    """The first model reads the settings and the experiments. Running it on one parsed project saves a parse each."""
    warehouse = Warehouse(tmp_path_factory.mktemp("settings"))
    manifest = dbtRunner().invoke([*warehouse.arguments("parse", as_vars({})), *QUIET]).result

    def read(settings):
        arguments = warehouse.arguments("run --select stg_spillover__definitions", as_vars(settings))
        [result] = dbtRunner(manifest).invoke([*arguments, *QUIET]).result.results
        DuckDBConnectionManager.close_all_connections()
        if result.status == "error":
            return result.message
        return warehouse.query("select min(problem) as problem from stg_spillover__definitions")[0]["problem"]

    return read


def test_the_valid_settings_pass(complaint):
    assert complaint({}) is None
    guardrail = {"goals": {"Views": {"better": "higher", "margin": 0}}}
    assert complaint(design(**DAYS, sequential=True, swap_every_days=3) | GHOSTS | HISTORY | guardrail) is None


@pytest.mark.parametrize("page", ["settings", "situations"])
def test_the_examples_in_the_docs_pass(complaint, page):
    examples = re.findall(r"^```yaml\n(.*?)^```", (PACKAGE_ROOT / "docs" / f"{page}.md").read_text(), re.M | re.S)
    assert examples
    for example in examples:
        settings = {name.removeprefix("spillover_"): value for name, value in yaml.safe_load(example).items()}
        assert complaint(settings) is None


@pytest.mark.parametrize(("settings", "key", "cure"), WRONG + REFUSED_TOGETHER)
def test_the_message_names_the_key_and_the_cure(complaint, settings, key, cure):
    message = complaint(settings)
    assert f"`spillover_{key}`" in message
    assert cure in message


def test_dbt_compile_stops(warehouse):
    result = warehouse.dbt("compile", as_vars({"alpha": 5}))
    assert not result.success
    assert "`spillover_alpha` is 5" in result.errors


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"spillover_alpha": 0.1}, "`spillover_impressions` is missing"),
        ({"spillover_impressions": "views", "spillover_metric": {}}, "Rename it to spillover_metrics"),
    ],
)
def test_a_host_project_never_falls_back_on_the_example(tmp_path, variables, message):
    host = Host(tmp_path, {"local": str(PACKAGE_ROOT)}, {"vars": variables})
    assert host.dbt("deps").success
    assert message in host.dbt("compile").errors


def test_a_time_that_is_no_timestamp_is_refused(load_case):
    case = worked_case().with_settings(columns={"viewed_at": "epoch_ms(viewed_at)"})
    result = load_case(case).dbt("run --select +int_spillover__sessions", case.settings)
    assert "`spillover_columns.viewed_at` has the type bigint" in result.errors
