"""Odd names, huge numbers, missing data and long sessions give the right figure, or a null with a warning."""

import json
import math
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from python_checks.cases import Case, messy_case
from python_checks.cases.variants import ALL_ESTIMATORS, HALF, THREE
from python_checks.expected.compare import assert_matches_reference, where

FIGURE_TABLES = ("results", "summary", "segments", "results_by_day", "aa_check", "planning")
ODD_NAMES = ['it\'s "a" \\ b\\', "{{ 1 + 1 }} {% if %} {# c", "创作者 ñ; -- $1 %s ?\n/* {count}"]


@pytest.fixture(scope="module")
def odd_case():
    """Ids that differ in the last of 19 digits, integers whose sums pass 64 bits, and odd names throughout."""
    plain = messy_case(20)
    log, listed = dict(plain.impressions), dict(plain.assignments)
    for table, column in ((log, "viewer_id"), (log, "creator_id"), (listed, "creator_id")):
        table[column] = [text and 7_100_000_000_000_000_000 + int(text[1:]) for text in table[column]]
    listed["creator_id"] = [number and str(number) for number in listed["creator_id"]]
    log["huge"] = [likes and likes * 2**62 for likes in log["likes"]]
    renamed = dict(zip(["br", "id", "us"], ODD_NAMES, strict=True)) | {"half": ODD_NAMES[1], "treatment": ODD_NAMES[0]}
    renamed["control"] = ODD_NAMES[2]
    for table, column in ((log, "country"), (listed, "experiment"), (listed, "arm")):
        table[column] = [renamed.get(text, text) for text in table[column]]
    return Case(log, listed, {}).with_settings(
        metrics={ODD_NAMES[0]: "huge", ODD_NAMES[1]: "watch_time"},
        ratio_metrics={ODD_NAMES[2]: {"numerator": ODD_NAMES[1], "denominator": ODD_NAMES[0]}},
        experiments={ODD_NAMES[1]: {"control": ODD_NAMES[2], "arms": {ODD_NAMES[2]: 0.5, ODD_NAMES[0]: 0.5}}},
        session_segments=dict.fromkeys(ODD_NAMES[:2], "country"),
        features={ODD_NAMES[2]: "slot"},
        exact_test=True,
        redraws=19,
    )


def test_odd_names_long_ids_and_huge_integers(load_case, odd_case):
    """Through dbt, which might take a name for Jinja."""
    warehouse = load_case(odd_case)
    warehouse.run(odd_case.settings)
    assert_matches_reference(warehouse.table, odd_case)
    assert all(row["std_error"] > 0 for row in warehouse.table("results"))
    [shown] = where(warehouse.table("settings"), setting="spillover_experiments")
    assert json.loads(shown["value"]) == odd_case.settings["spillover_experiments"]


def without_signal():
    return messy_case(21).with_settings(
        metrics={"watch_time": "watch_time", "zero": 0, "one": 1, "tenth": 0.1},
        ratio_metrics={
            "over_zero": {"numerator": "watch_time", "denominator": "zero"},
            "constant": {"numerator": "tenth", "denominator": "one"},
        },
        experiments={"half": HALF, "three": THREE | {"start": "2026-04-01", "history_days": 2}, "unassigned": HALF},
        estimators=["naive", "dq_dr", "dq_taylor_dr", "ope_dr"],
        session_segments={"country": "country"},
        planning={"shares": [0.5]},
        **dict.fromkeys(("exact_test", "aa_check", "by_day"), True),
        redraws=19,
    )


@pytest.fixture(scope="module")
def no_signal(run_case):
    return run_case(without_signal())


def assert_nulls_are_explained(warehouse):
    for name in FIGURE_TABLES:
        for row in warehouse.table(name):
            assert all(math.isfinite(value) for value in row.values() if isinstance(value, float)), (name, row)
            figures = ["estimate", "std_error", "p_value", "relative_estimate", "false_positive_rate"]
            # Only dq_dr has a lift, and the summary shows no other estimator.
            figures += ["lift"] if row.get("estimator", "dq_dr") == "dq_dr" else []
            if any(row.get(figure, 0) is None for figure in (*figures, "relative_detectable_effect")):
                assert any(
                    f"warning: {note}:" in (row["warnings"] or "")
                    for note in ("no_estimate", "no_std_error", "no_variation", "zero_mean", "no_lift")
                ), (name, row)


def test_data_without_signal_matches_the_reference(no_signal):
    assert_matches_reference(no_signal.table, without_signal())
    assert_nulls_are_explained(no_signal)


@pytest.mark.parametrize(
    ("experiment", "metric", "estimate", "note"),
    [
        ("half", "zero", 0, "no_variation"),
        ("half", "constant", 0, "no_variation"),
        ("half", "over_zero", None, "no_estimate"),
        ("three", "watch_time", None, "no_exposed_creators"),
        ("unassigned", "watch_time", None, "no_exposed_creators"),
    ],
)
def test_no_signal_gives_no_test_and_no_verdict(no_signal, experiment, metric, estimate, note):
    rows = where(no_signal.table("results"), experiment=experiment, metric=metric)
    assert {(row["p_value"], row["exact_p_value"], row["ci_lower"]) for row in rows} == {(None, None, None)}
    summary = where(no_signal.table("summary"), experiment=experiment, metric=metric)
    assert {(row["verdict"], row["estimate"], note in row["warnings"]) for row in summary} == {
        ("do not trust", estimate, True)
    }


def test_an_empty_log_gives_every_row_with_nulls(load_case):
    case = without_signal()
    warehouse = load_case(case)
    warehouse.query("delete from impressions")
    warehouse.build(case.settings)
    assert_matches_reference(warehouse.table, replace(case, impressions={column: [] for column in case.impressions}))
    assert {(row["estimate"], row["sessions"]) for row in warehouse.table("results")} == {(None, 0)}
    assert_nulls_are_explained(warehouse)


VIEWS = 5000


@pytest.fixture(scope="module")
def long_session():
    """One session. In `lucky` the product of weights reaches 2^4999; in `mixed` it is 0 from the second view on."""
    creators = np.arange(VIEWS)
    arms = ["treatment"] * (VIEWS - 1) + ["control"] + ["treatment", "control"] * (VIEWS // 2)
    log = {
        "viewer_id": np.zeros(VIEWS, dtype=int),
        "creator_id": creators,
        "viewed_at": [datetime(2026, 3, 1) + timedelta(seconds=view) for view in range(VIEWS)],
        "watch_time": np.random.default_rng(0).exponential(size=VIEWS),
    }
    listed = {"experiment": ["lucky"] * VIEWS + ["mixed"] * VIEWS, "creator_id": np.tile(creators, 2), "arm": arms}
    return Case(log, listed, {}).with_settings(
        metrics={"watch_time": "watch_time"}, experiments={"lucky": HALF, "mixed": HALF}, estimators=ALL_ESTIMATORS
    )


@pytest.fixture(scope="module")
def after_long_session(run_case, long_session):
    return run_case(long_session)


def test_a_product_of_weights_that_overflows_is_null_with_a_warning(after_long_session, long_session):
    for row in after_long_session.table("results"):
        overflows = row["experiment"] == "lucky" and row["estimator"].startswith("ope")
        assert (row["estimate"] is None) == ("weight_overflow" in row["warnings"]) == overflows, row
        assert overflows or math.isfinite(row["estimate"])
    [mixed] = where(after_long_session.table("results"), experiment="mixed", estimator="ope")
    assert mixed["estimate"] == pytest.approx(2 * long_session.impressions["watch_time"][0])


def test_the_exact_pair_variance_refuses_too_many_pairs(load_case, long_session):
    case = long_session.with_settings(pair_variance="exact", max_pairs=VIEWS**2 - 1)
    with pytest.raises(RuntimeError, match=f"{VIEWS**2} pairs.*Use linear, or raise spillover_max_pairs"):
        load_case(case).build(case.settings, up_to="int_spillover__exact_pair_sums")
