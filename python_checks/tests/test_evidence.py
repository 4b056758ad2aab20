"""No `launch` on evidence that is not there: the SQL on simulated experiments whose truth is known."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from python_checks.cases.evidence import SITUATIONS, STREAM_WORLD, VIEWS, streams
from python_checks.cases.trials import DAYS_APART, day, one_after_another
from python_checks.expected.compare import assert_matches_reference
from python_checks.expected.experiment import BuiltExperiment
from python_checks.reference import analyze
from python_checks.running.direct import build_directly
from spillover.simulator import true_effect

TRIALS = {name: trial for situation in SITUATIONS for name, trial in situation().items()}
WITH_REPORTS = """
select * replace (value + reported as value) from (
    {{ spillover.with_events('impressions', 'reports', {'reported': 1}, event_columns={'creator_id': 'creator_id'}) }}
)
"""


def case_of(trials):
    settings = {"metrics": {"value": "value"}, "assignment_columns": {"assigned_at": "assigned_at"}}
    return one_after_another(trials).with_settings(estimators=["dq_dr"], **settings)


def on(name, number):
    return day(number + DAYS_APART * list(TRIALS).index(name))


@pytest.fixture(scope="module")
def case():
    return case_of(TRIALS)


@pytest.fixture(scope="module")
def built(case, load_case):
    """The log of `reports` loses its values, and gets them back from events that come 20 seconds before the stamp."""
    log = case.impressions
    days = log["viewed_at"].astype("datetime64[D]")
    counts = np.where((days >= on("reports", 0)) & (days <= on("reports", 13)), log["value"], 0).astype(int)
    warehouse = load_case(replace(case, impressions=log | {"value": log["value"] - counts}))
    events = {column: log[column].repeat(counts) for column in ("viewer_id", "creator_id")}
    warehouse.load("reports", events | {"event_at": log["viewed_at"].repeat(counts) - np.timedelta64(20, "s")})
    variables = warehouse.variables(case.with_settings(impressions="{{ ref('host', 'with_reports') }}").settings)
    build_directly(warehouse.project, warehouse.path, variables, host_models={"with_reports": WITH_REPORTS})
    return partial(BuiltExperiment, cache(warehouse.table))


def test_a_log_that_stops_early_has_not_reached_its_last_look(built):
    assert built("novelty").decision == "do not launch"
    assert built("stopped").summary()["lift_lower"] > 0
    assert built("stopped").decision == "keep running"
    assert built("stopped").failed["missing_days"]["observed"] == 12
    look = built("stopped_sequential").summary()
    assert (look["look_alpha"], look["last_day"]) == (pytest.approx(0.05 / 65), on("stopped_sequential", 1))


def test_a_log_whose_first_days_have_expired_is_not_trusted(built):
    built("recovery").assert_finds((9 * -0.1 + 5 * 0.08) / 14, 0.01)
    assert built("expired").summary()["lift_lower"] > 0
    finding = built("expired").failed["missing_days"]
    assert (finding["observed"], finding["severity"], built("expired").decision) == (9, "error", "do not trust")


def test_the_hours_before_an_evening_start_do_not_dilute_a_harm(built):
    built("evening").assert_finds(-0.1, 0.0125)
    assert built("evening").decision == "do not launch"


def test_a_stop_stands_after_the_rollback(built):
    assert built("rolled_back").summary()["launch_lift_lower"] > -0.075, "the last look alone would launch"
    row = built("rolled_back").decided
    assert row["decision"] == "do not launch"
    assert on("rolled_back", 0) <= row["decided_on"] <= on("rolled_back", 3)
    figures = built("rolled_back").summary()
    assert figures["decided_launch_lift_lower"] < -0.15 < figures["decided_launch_lift_upper"] < -0.075


def test_a_bad_third_arm_does_not_shrink_the_harm_of_the_second(built):
    row = built("third_arm").summary()
    # The mean of all arms is 2.1 times control's.
    assert row["control_mean"] == pytest.approx(VIEWS, rel=0.15)
    assert row["lift"] == pytest.approx(row["estimate"] / row["control_mean"])
    built("third_arm").assert_finds(0.3, 0.15)
    assert built("third_arm").decision in ("no evidence", "do not launch")


def test_a_large_fall_is_a_share_of_control(built):
    built("large").assert_finds(-0.8, 0.03)
    assert built("large").decision == "launch"


def test_creators_who_post_more_are_found_by_their_history(built):
    message = built("more_posts").failed["exposure_mismatch"]["message"]
    assert "ghost rows" in message
    assert "post" in message
    assert built("more_posts").decision == "do not trust"
    assert "exposure_mismatch" not in built("same_posts").failed


def test_late_joiners_of_a_crossover_keep_the_sign(built):
    built("as_served").assert_finds(-0.1, 0.01)
    assert built("as_served").decision == "do not launch"
    assert built("unsaid").failed["joined_when_swapped"]["cure_value"] == "as_served"
    assert built("unsaid").summary()["lift_lower"] > 0, "read as listed, the loss looks like a gain"
    assert built("unsaid").decision == "do not trust"


def test_reports_reach_their_creator_when_views_are_stamped_at_their_end(built):
    built("reports").assert_finds(0.3, 0.04)
    assert built("reports").decision == "do not launch"


def test_long_streams_are_told_to_map_their_end_which_restores_the_sessions(built, run_case):
    assert built("streams").failed["split_sessions"]["cure_setting"] == "spillover_columns.ended_at"

    ended_at = "viewed_at + to_microseconds(cast(value * 60e6 as bigint))"
    mapped = case_of({"streams": TRIALS["streams"]}).with_settings(columns={"ended_at": ended_at})
    cured = BuiltExperiment(run_case(mapped).table, "streams")
    assert cured.failed == {}
    cured.assert_finds(true_effect(STREAM_WORLD, 20_000).relative, 0.03)
    quick = case_of(streams(stretch=1))
    [expected], row = (
        analyze(quick.impressions, quick.assignments, quick.settings)["summary"],
        cured.summary(),
    )
    assert (row["sessions"], row["lift"]) == (STREAM_WORLD.sessions, pytest.approx(expected["lift"]))


@pytest.mark.parametrize("name", ["novelty", "recovery", "rolled_back", "large", "as_served", "reports"])
def test_a_sound_log_fails_no_check(built, name):
    assert built(name).failed == {}


def test_the_reference_agrees(case, built):
    assert_matches_reference(built("novelty").read_table, case)
