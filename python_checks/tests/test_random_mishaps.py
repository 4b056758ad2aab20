"""After any mishap, a result is that of the whole data or has a warning that names the cause.

Two builds hold a draw of each mishap, and those that once went wrong. `python -m python_checks.mishaps` draws more.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from python_checks.expected.compare import where
from python_checks.mishaps import known
from python_checks.mishaps.build import build
from python_checks.mishaps.catalog import MISHAPS
from python_checks.mishaps.draws import draw_stretch, first_day
from python_checks.mishaps.faults import describe, find_faults, read_outcomes
from python_checks.mishaps.stretch import START, VIEWS_PER_SESSION, Platform, on_days
from python_checks.running.harness import Warehouse

PLAIN = Platform()
DAILY = Platform(daily_runs=True, has_post_times=True, timezone="Asia/Tokyo")
# The first of each list lies at the log's end.
KNOWN = {
    PLAIN: [
        known.stalled_with_a_stray_row,
        known.resumed_with_new_arms,
        known.resumed_with_a_ramp,
        known.resumed_with_the_same_arms,
        known.one_arm_switched_off,
        known.activity_of_one_row_a_day,
        known.quiet_weekends,
    ],
    DAILY: [known.sessions_on_two_days, known.settled_day_shrank, known.gain_then_harm],
}
IN_THE_PAST = [name for name, mishap in MISHAPS.items() if mishap.place != "end"]
WITHOUT_DAILY_RUNS = [name for name in IN_THE_PAST if MISHAPS[name].fits(PLAIN, is_last=False)][::2]
DRAWN = {
    PLAIN: ["none", *WITHOUT_DAILY_RUNS],
    DAILY: ["none", *(name for name in IN_THE_PAST if name not in WITHOUT_DAILY_RUNS)],
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Gives a platform's outcomes, by the name of the experiment."""

    @cache
    def outcomes(platform):
        rng = np.random.default_rng(int(platform.daily_runs))
        stretches = [make(first_day(platform, place)) for place, make in enumerate(KNOWN[platform])]
        for mishap in DRAWN[platform]:
            stretches.append(draw_stretch(platform, len(stretches), 2, rng, mishap))
        warehouse = Warehouse(tmp_path_factory.mktemp("warehouse"))
        build(warehouse, platform, stretches)
        return read_outcomes(warehouse, platform, stretches)

    return outcomes


def decisions(outcome):
    return {row["arm"]: row["decision"] for row in outcome.decisions}


@pytest.mark.parametrize("platform", [PLAIN, DAILY], ids=["plain", "daily"])
def test_no_mishap_passes_silently_and_nothing_closes_on_part_of_its_data(built, platform):
    outcomes = built(platform)
    faulty = [describe(outcomes[name], faults) for name, faults in find_faults(platform, outcomes).items() if faults]
    assert not faulty, "\n".join(faulty)


def test_each_kind_of_fault_is_found(built):
    def kinds(name, **changes):
        [faults] = find_faults(PLAIN, {name: replace(built(PLAIN)[name], **changes)}).values()
        return {fault.split(":")[0] for fault in faults}

    def summary(name, **changes):
        return [row | changes for row in built(PLAIN)[name].summary]

    assert "silent" in kinds("stalled", summary=summary("stalled", warnings=None))
    assert "silent" in kinds("redrawn", summary=summary("redrawn", warnings="warning: duplicates: Another cause."))
    assert kinds("stalled", status="closed") == {"closed"}
    assert kinds("resumed", summary=summary("resumed", warnings="warning: missing_days: A day.")) == {"false alarm"}
    assert kinds("resumed", decisions=[]) == {"wrong decision"}
    assert kinds("quiet_weekends", status="over") == {"not closed"}


@pytest.mark.parametrize("name", ["redrawn", "ramped"])
def test_a_test_that_resumes_on_a_skipped_day_with_other_arms_is_not_trusted(built, name):
    outcome = built(PLAIN)[name]
    assert (outcome.status, decisions(outcome)) == ("over", {"a": "do not trust"})
    assert "many_creators_in_two_arms" in outcome.warnings()


def test_a_skipped_pause_that_ends_with_the_same_arms_changes_nothing(built):
    outcome = built(PLAIN)["resumed"]
    assert (outcome.status, decisions(outcome), outcome.warnings()) == ("closed", {"a": "launch"}, set())


def test_only_the_arm_that_was_switched_off_is_not_trusted(built):
    outcome = built(PLAIN)["one_arm_off"]
    assert (outcome.status, decisions(outcome)) == ("over", {"a": "launch", "b": "do not trust"})
    assert outcome.warnings(*where(outcome.summary, arm="b")) == {"paused_days"}


@pytest.mark.parametrize(("name", "check"), [("one_row_a_day", "missing_activity"), ("stalled", "missing_days")])
def test_a_few_stray_rows_do_not_end_the_wait(built, name, check):
    outcome = built(PLAIN)[name]
    assert (outcome.status, decisions(outcome), outcome.warnings()) == ("running", {"a": "keep running"}, {check})


def test_a_settled_day_that_lost_its_first_row_and_a_quarter_of_all_stays_open(built):
    outcome = built(DAILY)["shrank"]
    assert (outcome.status, outcome.warnings()) == ("over", {"late_rows"})
    assert str(outcome.stretch.world.day(START)) in outcome.problem


def test_min_days_counts_only_the_days_with_sessions_of_the_experiment(built):
    [too_few], [enough] = (built(DAILY)[name].decisions for name in ("two_of_seven_days", "two_of_two_days"))
    second_day = built(DAILY)["two_of_two_days"].stretch.world.day(START + 3)
    assert (too_few["decision"], too_few["decided_on"]) == ("keep running", None)
    assert (enough["decision"], enough["decided_on"]) == ("launch", second_day)


def test_quiet_weekends_count_and_raise_no_warning(built):
    outcome = built(PLAIN)["quiet_weekends"]
    assert (outcome.status, decisions(outcome), outcome.warnings()) == ("closed", {"a": "launch"}, set())
    views = on_days(outcome.stretch.whole.log, range(START, known.END + 1)).sum()
    assert {row["sessions"] for row in outcome.summary} == {views / VIEWS_PER_SESSION}


def test_a_later_harm_replaces_a_launch(built):
    [early], [late] = (built(DAILY)[name].decisions for name in ("gain_alone", "gain_then_harm"))
    assert (early["decision"], late["decision"]) == ("launch", "do not launch")
    assert early["decided_on"] < late["decided_on"]
