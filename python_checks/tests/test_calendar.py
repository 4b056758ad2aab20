"""One arm of three is switched off, a guardrail is left out, or very many days are skipped."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from python_checks.cases.trials import Trial, day, day_of, one_after_another
from python_checks.expected.compare import assert_matches_reference
from python_checks.expected.experiment import BuiltExperiment

CREATOR, DAYS = np.arange(90), 6
ARM = np.array(["control", "hd", "uhd"])[CREATOR % 3]
THIRDS = dict.fromkeys(("control", "hd", "uhd"), 1 / 3)
GOAL = {"watch_time": {"better": "higher"}}


def trial(uhd_days):
    """Each creator has one view a day. uhd costs 20% while it is on, and hd changes nothing."""
    creator, on = np.indices((len(CREATOR), DAYS)).reshape(2, -1)
    log = {
        "viewer_id": np.arange(len(creator)),
        "creator_id": creator,
        "viewed_at": np.datetime64(day(0), "us") + (24 * on + 20) * np.timedelta64(1, "h"),
        "watch_time": (1 + creator // 3 % 2 / 20) * np.where((ARM[creator] == "uhd") & (on < uhd_days), 0.8, 1),
    }
    listed = {"creator_id": CREATOR, "arm": ARM, "assigned_at": np.full(len(CREATOR), day(0), "datetime64[us]")}
    return Trial(log, listed, {"arms": THIRDS, "start": day(0), "end": day(DAYS - 1), "outside_arms": ["gone"]})


def switched_off(to):
    return trial(uhd_days=1).reassigned(day(1), np.where(ARM == "uhd", to, ARM))


TRIALS = {
    "to_empty": switched_off(""),
    "to_outside": switched_off("gone").also_as(to_outside_cured={"start": day(1), "arms": {"control": 0.5, "hd": 0.5}}),
    "to_control": switched_off("control").also_as(
        to_control_cured={"start": day(1), "arms": {"control": 2 / 3, "hd": 1 / 3}}
    ),
    "whole": trial(DAYS).also_as(dropped={"goals": GOAL}, waived={"goals": GOAL | {"views": None}}),
}
CASE = one_after_another(TRIALS).with_settings(
    metrics={"watch_time": "watch_time", "views": 1},
    estimators=["dq_dr"],
    assignment_columns={"assigned_at": "assigned_at"},
    goals={"watch_time": {"better": "higher", "margin": 0.1}, "views": {"better": "higher", "margin": 0.1}},
)
on = partial(day_of, CASE)


@pytest.fixture(scope="module")
def tables(run_case):
    return cache(run_case(CASE).table)


@pytest.fixture(scope="module")
def built(tables):
    return partial(BuiltExperiment, tables)


@pytest.mark.parametrize("name", ["to_empty", "to_outside", "to_control"])
def test_an_arm_that_was_switched_off_is_not_trusted(built, name):
    [decided] = built(name).rows("decisions", arm="uhd")
    assert decided["decision"] == "do not trust"
    assert str(on(name, 1)) in decided["reason"]


@pytest.mark.parametrize("name", ["to_empty", "to_outside_cured", "to_control_cured"])
def test_the_intact_arm_has_its_true_lift(built, name):
    row = built(name).summary(metric="watch_time")
    assert (row["verdict"], row["lift"]) == ("inconclusive", pytest.approx(0, abs=1e-12))


@pytest.mark.parametrize("name", ["to_outside", "to_control"])
def test_the_cure_for_the_intact_arm_names_the_start_and_the_empty_arm(built, name):
    decided = built(name).decided
    assert (decided["cure_setting"], decided["cure_value"]) == ("start", str(on(name, 1)))
    assert "Leave uhd out" in decided["reason"]


def test_a_guardrail_that_is_left_out_is_named_unless_that_is_meant(built):
    assert "not checked: views." in built("dropped").failed["doubtful_definition"]["message"]
    assert "views" in built("dropped").decided["reason"]
    assert "doubtful_definition" not in built("waived").failed | built("whole").failed
    assert built("waived").summary(metric="views")["better"] is None


def test_the_reference_agrees(tables):
    assert_matches_reference(tables, CASE)


def test_skipped_days_and_session_filters_are_only_rows(load_case):
    def sizes(skipped):
        design = {"arms": THIRDS, "start": day(0), "end": day(DAYS - 1), "history_days": 1100}
        design |= {"skip_days": [day(-n) for n in range(1, skipped)], "only_sessions": {"by": list(range(skipped))}}
        case = replace(CASE, settings={}).with_settings(
            metrics={"views": 1}, session_segments={"by": "creator_id"}, experiments={"to_empty": design}
        )
        built = load_case(case).build(case.settings, up_to="int_spillover__slice_sums")
        return {name: len(sql) for name, sql in built.sql.items() if name.startswith("int_")}

    assert sizes(1050) == sizes(2)
