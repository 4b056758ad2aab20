"""No `launch` on evidence that is not there: the SQL on simulated experiments whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest

from python_checks.cases.evidence import SITUATIONS, STREAM_WORLD, VIEWS, streams
from python_checks.cases.trials import DAYS_APART, day, one_after_another
from python_checks.engines.hosted import HostedWarehouse
from python_checks.expected.compare import assert_matches_reference, where
from python_checks.reference import analyze
from python_checks.reference.inference import critical_value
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
def built(case, tmp_path_factory):
    """The log of `reports` loses its values, and gets them back from events that come 20 seconds before the stamp."""
    log, warehouse = case.impressions, HostedWarehouse(tmp_path_factory.mktemp("evidence"))
    days = log["viewed_at"].astype("datetime64[D]")
    counts = np.where((days >= on("reports", 0)) & (days <= on("reports", 13)), log["value"], 0).astype(int)
    replace(case, impressions=log | {"value": log["value"] - counts}).load_into(warehouse)
    events = {column: log[column].repeat(counts) for column in ("viewer_id", "creator_id")}
    warehouse.load("reports", events | {"event_at": log["viewed_at"].repeat(counts) - np.timedelta64(20, "s")})
    warehouse.write("models/with_reports.sql", "{{ config(materialized='table') }}" + WITH_REPORTS)
    warehouse.run(case.settings | {"spillover_impressions": "{{ ref('host', 'with_reports') }}"})
    return warehouse


def row_of(warehouse, table, name):
    [row] = where(warehouse.table(table), experiment=name, arm="hd")
    return row


def decision(warehouse, name):
    return row_of(warehouse, "decisions", name)["decision"]


def failed(warehouse, name):
    return {row["check_name"]: row for row in where(warehouse.table("data_quality"), experiment=name, failed=True)}


def assert_finds(warehouse, name, truth, std_error_below):
    row = row_of(warehouse, "summary", name)
    std_error = (row["launch_lift_upper"] - row["launch_lift"]) / critical_value(row["look_alpha"])
    assert std_error < std_error_below
    assert row["launch_lift"] == pytest.approx(truth, abs=3 * std_error)


def test_a_log_that_stops_early_has_not_reached_its_last_look(built):
    assert decision(built, "novelty") == "do not launch"
    assert row_of(built, "summary", "stopped")["lift_lower"] > 0
    assert decision(built, "stopped") == "keep running"
    assert failed(built, "stopped")["missing_days"]["observed"] == 12
    look = row_of(built, "summary", "stopped_sequential")
    assert (look["look_alpha"], look["last_day"]) == (pytest.approx(0.05 / 65), on("stopped_sequential", 1))


def test_a_log_whose_first_days_have_expired_is_not_trusted(built):
    assert_finds(built, "recovery", (9 * -0.1 + 5 * 0.08) / 14, 0.01)
    assert row_of(built, "summary", "expired")["lift_lower"] > 0
    finding = failed(built, "expired")["missing_days"]
    assert (finding["observed"], finding["severity"], decision(built, "expired")) == (9, "error", "do not trust")


def test_the_hours_before_an_evening_start_do_not_dilute_a_harm(built):
    assert_finds(built, "evening", -0.1, 0.0125)
    assert decision(built, "evening") == "do not launch"


def test_a_stop_stands_after_the_rollback(built):
    assert row_of(built, "summary", "rolled_back")["launch_lift_lower"] > -0.075, "the last look alone would launch"
    row = row_of(built, "decisions", "rolled_back")
    assert row["decision"] == "do not launch"
    assert on("rolled_back", 0) <= row["decided_on"] <= on("rolled_back", 3)
    figures = row_of(built, "summary", "rolled_back")
    assert figures["decided_launch_lift_lower"] < -0.15 < figures["decided_launch_lift_upper"] < -0.075


def test_a_bad_third_arm_does_not_shrink_the_harm_of_the_second(built):
    row = row_of(built, "summary", "third_arm")
    # The mean of all arms is 2.1 times control's.
    assert row["control_mean"] == pytest.approx(VIEWS, rel=0.15)
    assert row["lift"] == pytest.approx(row["estimate"] / row["control_mean"])
    assert_finds(built, "third_arm", 0.3, 0.15)
    assert decision(built, "third_arm") in ("no evidence", "do not launch")


def test_a_large_fall_is_a_share_of_control(built):
    assert_finds(built, "large", -0.8, 0.03)
    assert decision(built, "large") == "launch"


def test_creators_who_post_more_are_found_by_their_history(built):
    message = failed(built, "more_posts")["exposure_mismatch"]["message"]
    assert "ghost rows" in message
    assert "post" in message
    assert decision(built, "more_posts") == "do not trust"
    assert "exposure_mismatch" not in failed(built, "same_posts")


def test_late_joiners_of_a_crossover_keep_the_sign(built):
    assert_finds(built, "as_served", -0.1, 0.01)
    assert decision(built, "as_served") == "do not launch"
    assert failed(built, "unsaid")["joined_when_swapped"]["cure_value"] == "as_served"


def test_reports_reach_their_creator_when_views_are_stamped_at_their_end(built):
    assert_finds(built, "reports", 0.3, 0.04)
    assert decision(built, "reports") == "do not launch"


def test_long_streams_are_told_to_map_their_end_which_restores_the_sessions(built, run_case):
    assert failed(built, "streams")["split_sessions"]["cure_setting"] == "spillover_columns.ended_at"

    ended_at = "viewed_at + to_microseconds(cast(value * 60e6 as bigint))"
    cured = run_case(case_of({"streams": TRIALS["streams"]}).with_settings(columns={"ended_at": ended_at}))
    assert failed(cured, "streams") == {}
    assert_finds(cured, "streams", true_effect(STREAM_WORLD, 20_000).relative, 0.03)
    quick = case_of(streams(stretch=1))
    [expected], row = (
        analyze(quick.impressions, quick.assignments, quick.settings)["summary"],
        cured.table("summary")[0],
    )
    assert (row["sessions"], row["lift"]) == (STREAM_WORLD.sessions, pytest.approx(expected["lift"]))


@pytest.mark.parametrize("name", ["novelty", "recovery", "rolled_back", "large", "as_served", "reports"])
def test_a_sound_log_fails_no_check(built, name):
    assert failed(built, name) == {}


def test_the_reference_agrees(case, built):
    assert_matches_reference(built.table, case)
