"""Which days `paused_days` names, by the hours at which the arms went and came back. The test runs on days 0 to 5."""

from datetime import datetime, time, timedelta
from functools import cache, partial

import numpy as np
import pytest

from python_checks.cases.evidence import CREATORS, Views
from python_checks.cases.trials import day, day_of, one_after_another
from python_checks.expected.compare import assert_matches_reference
from python_checks.expected.experiment import BuiltExperiment

VIEWS = Views.draw(16, days=6)
OFF, HELD_OUT, BACK = np.full(CREATORS, ""), np.full(CREATORS, "holdout"), VIEWS.arm
A_THIRD = slice(CREATORS // 3)
# Each change is a day, an hour and the arms from then on. After the changes come the days that must be named.
HISTORIES = {
    "off_in_the_last_minute": ([(5, 23.99, OFF)], []),
    "off_at_23": ([(3, 23, OFF)], [4, 5]),
    "off_before_23": ([(3, 22.9, OFF)], [3, 4, 5]),
    "from_late_to_early": ([(1, 23.5, OFF), (4, 0.5, BACK)], [2, 3]),
    "minutes_around_midnight": ([(2, 23.9, OFF), (3, 0.1, BACK)], []),
    "one_hour": ([(2, 10, OFF), (2, 11, BACK)], []),
    "most_of_a_day": ([(2, 2, OFF), (2, 22, BACK)], [2]),
    "a_third_twice_in_a_day": (
        [(2, 2, OFF[A_THIRD]), (2, 8, BACK[A_THIRD]), (2, 12, OFF[A_THIRD]), (2, 20, BACK[A_THIRD])],
        [],
    ),
    "redrawn_after_the_end": ([(5, 15, OFF), (6, 9, BACK[::-1])], [5]),
    "held_out_late": ([(1, 23.5, HELD_OUT), (4, 0, BACK)], [1, 2, 3]),
}


def trial(changes, **design):
    changed = VIEWS.trial(0, outside_arms=["holdout"], **design)
    for number, hour, arms in changes:
        changed = changed.reassigned(datetime.combine(day(number), time()) + timedelta(hours=hour), arms)
    return changed


TRIALS = {name: trial(changes) for name, (changes, _) in HISTORIES.items()}
TRIALS["held_out_late"] = TRIALS["held_out_late"].also_as(held_out_skipped={"skip_days": [day(1), day(2), day(3)]})
TRIALS["rolled_back"] = trial([(3, 9, OFF)], sequential=True).also_as(rolled_back_stopped={"stopped_on": day(2)})
CASE = one_after_another(TRIALS).with_settings(
    metrics={"value": "value"}, estimators=["dq_dr"], assignment_columns={"assigned_at": "assigned_at"}
)
on = partial(day_of, CASE)


@pytest.fixture(scope="module")
def tables(run_case):
    return cache(run_case(CASE).table)


@pytest.mark.parametrize("name", HISTORIES)
def test_a_day_is_paused_if_most_creators_missed_over_an_hour_of_it(tables, name):
    days = ", ".join(str(on(name, number)) for number in HISTORIES[name][1])
    [finding] = BuiltExperiment(tables, name).rows("data_quality", check_name="paused_days")
    assert finding["cure_value"] == (f"[{days}]" if days else None)


def test_arms_that_do_not_come_back_may_have_ended_the_test(tables):
    def message(name):
        return BuiltExperiment(tables, name).failed["paused_days"]["message"]

    assert f"set stopped_on: {on('rolled_back', 2)} instead" in message("rolled_back")
    assert f"set end: {on('off_at_23', 3)} instead" in message("off_at_23")
    assert "for good" not in message("most_of_a_day")


@pytest.mark.parametrize("name", ["held_out_skipped", "rolled_back_stopped"])
def test_the_cure_leaves_no_failed_check(tables, name):
    assert not BuiltExperiment(tables, name).failed


def test_the_reference_agrees(tables):
    assert_matches_reference(tables, CASE)
