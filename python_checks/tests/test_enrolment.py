"""Staggered starts, ramps and ranking tests: first as a user would give them, then as the messages advise."""

import shutil
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from python_checks.cases import VARIANTS, messy_case
from python_checks.cases.trials import DAYS_APART, HALVES, Trial, day, one_after_another
from python_checks.expected.compare import assert_matches_reference, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.selections import build_selection
from python_checks.scenarios.daily import day as messy_day
from python_checks.scenarios.daily import spoiled_before, until
from spillover.simulator import Schedule, World, simulate

WORLD, DAYS = World(3000, 1000, tau=0.3), 6
TENTH = {"control": 0.9, "hd": 0.1}
TWO_ARMS = {"creators_in_two_arms", "many_creators_in_two_arms"}
# The checks that each experiment must fail as it is first given.
FAILS = {
    "staggered": set(),
    "clean_history": set(),
    "treated_history": {"treated_history"},
    "early": {"days_before_enrolment"},
    "early_crossover": {"days_before_enrolment"},
    "only_treated_listed": {"late_assignments"},
    "ramp": TWO_ARMS,
    "midnight_ramp": TWO_ARMS,
    "last_day_ramp": TWO_ARMS,
    "listed_swaps": TWO_ARMS,
    "ranking": {"exposure_mismatch"},
}
CURED_BY_A_KEY = ("early", "early_crossover", "ramp", "midnight_ramp", "last_day_ramp", "listed_swaps")


def trial(world=WORLD, arms=HALVES, **schedule):
    run = simulate(world, arms, seed=0, days=Schedule(DAYS, **schedule))
    return Trial.of(run, DAYS, swap_every_days=schedule.get("swap_every_days"))


def joined(first, second):
    return {column: np.concatenate([first[column], second[column]]) for column in first}


def moved_at(listed, hours):
    return listed | {"assigned_at": listed["assigned_at"] + np.timedelta64(hours, "h")}


def other_arms(listed):
    return listed | {"arm": np.where(listed["arm"] == "hd", "control", "hd")}


def ramp(hours):
    """From a tenth to a half. Under one seed the two runs have the same sessions, and the tenth stays treated."""
    before, after = trial(arms=TENTH), trial()
    _, first_rows = np.unique(after.log["viewer_id"], return_index=True)
    is_later = after.log["viewed_at"][first_rows] >= np.datetime64(day(0)) + np.timedelta64(hours, "h")
    logs = before.only_rows(~is_later[before.log["viewer_id"]]), after.only_rows(is_later[after.log["viewer_id"]])
    return Trial(joined(logs[0].log, logs[1].log), joined(before.listed, moved_at(after.listed, hours)), after.design)


@pytest.fixture(scope="module")
def trials():
    staggered, with_past = trial(enrol_days=4, batches_per_day=4), trial(history_days=3)
    crossover = trial(history_days=3, swap_every_days=1)
    is_treated = staggered.listed["arm"] == "hd"
    only_treated = {column: values[is_treated] for column, values in staggered.listed.items()}
    return {
        "staggered": staggered,
        "clean_history": with_past.with_design(history_days=3),
        "treated_history": with_past.with_design(start=day(2), history_days=3),
        "early": with_past.with_design(start=day(-2)),
        # Swaps are counted from a start three days earlier, so the first period's arms are the opposite ones.
        "early_crossover": replace(crossover, listed=other_arms(crossover.listed)).with_design(
            start=day(-3), listed_arms="first_period"
        ),
        "only_treated_listed": replace(staggered, listed=only_treated).with_design(default_arm="control"),
        "ramp": ramp(2 * 24 + 14),
        "midnight_ramp": ramp(2 * 24),
        "last_day_ramp": ramp(5 * 24 + 14),
        "listed_swaps": replace(crossover, listed=joined(crossover.listed, moved_at(other_arms(crossover.listed), 24))),
        "ranking": trial(replace(WORLD, tau=0, boost=0.5)),
    }


@pytest.fixture(scope="module")
def as_given(trials, run_case):
    shown = {name: trial.only_rows(trial.log["shown"]) for name, trial in trials.items()}
    return run_case(one_after_another(shown).with_settings(assignment_columns={"assigned_at": "assigned_at"}))


@pytest.fixture(scope="module")
def advised_case(trials, as_given):
    case = one_after_another(trials)
    designs = case.settings["spillover_experiments"]
    for name in CURED_BY_A_KEY:
        cures = {row["cure_setting"]: row["cure_value"] for row in failed(as_given, name) if row["cure_setting"]}
        designs[name] |= cures
    designs["last_day_ramp"]["arms"] = TENTH
    return case.with_settings(
        assignment_columns={"assigned_at": "cast(assigned_at as date)"}, columns={"shown": "shown"}
    )


@pytest.fixture(scope="module")
def advised(advised_case, run_case):
    return run_case(advised_case)


def failed(warehouse, name):
    return where(warehouse.table("data_quality"), experiment=name, failed=True)


def messages(warehouse, name):
    return " ".join(row["message"] for row in failed(warehouse, name))


def on(name, number):
    """A day of an experiment, where it lies in the common log."""
    return day(number + DAYS_APART * list(FAILS).index(name))


def before_joining(trial, wait):
    """The rows whose session began before the day that it is `wait` after their creator's assignment."""
    _, first_rows = np.unique(trial.log["viewer_id"], return_index=True)
    session_day = trial.log["viewed_at"][first_rows].astype("datetime64[D]")[trial.log["viewer_id"]]
    return (
        session_day
        < (trial.listed["assigned_at"] + np.timedelta64(wait)).astype("datetime64[D]")[trial.log["creator_id"]]
    )


def assert_has_the_results_of(trial, warehouse, name):
    """The reference is told nothing of the times of assignment."""
    case = one_after_another({name: trial})
    expected = [
        {column: row[column] for column in ("estimator", "estimate", "std_error", "sessions")}
        for row in analyze(case.impressions, case.assignments, case.settings)["results"]
    ]
    assert_same_rows(where(warehouse.table("results"), experiment=name), expected, ["estimator"])


@pytest.mark.parametrize(("name", "checks"), FAILS.items())
def test_each_situation_fails_its_checks(as_given, name, checks):
    found = {row["check_name"] for row in failed(as_given, name)}
    # Those who never moved are no random sample, so other checks may fail too.
    assert (found & TWO_ARMS or found) == checks
    assert ("ghost rows" in messages(as_given, name)) == (name == "ranking")


@pytest.mark.parametrize(
    ("name", "text", "days"),
    [
        ("early", "Those days count for nobody, and dilute the lift. Set start: {}.", [0]),
        ("early_crossover", "Set start: {}, which keeps the swaps in step.", [1]),
        ("ramp", "Most changed arm on {}, which begins a new experiment. Set start: {},", [2, 3]),
        ("midnight_ramp", "Most changed arm on {}, which begins a new experiment. Set start: {},", [2, 2]),
        ("last_day_ramp", "on {}, which ends the experiment. Set end: {},", [5, 4]),
        ("listed_swaps", "on {}. Set listed_arms: as_served", [1]),
        ("ranking", "spillover_columns.shown", []),
    ],
)
def test_the_message_names_the_days_and_the_cure(as_given, name, text, days):
    assert text.format(*(on(name, number) for number in days)) in messages(as_given, name)


def test_early_days_the_treated_history_and_the_late_assignments_are_counted(trials, as_given):
    assert [row["observed"] for row in failed(as_given, "early")] == [2]

    [row] = failed(as_given, "treated_history")
    assert row["observed"] == np.sum(trials["treated_history"].listed["arm"] == "hd")

    log, listed = trials["staggered"].log, trials["staggered"].listed
    is_early = before_joining(trials["staggered"], timedelta(hours=23, microseconds=-1))
    [row] = failed(as_given, "only_treated_listed")
    assert row["observed"] == pytest.approx(is_early[listed["arm"][log["creator_id"]] == "hd"].mean())


@pytest.mark.parametrize("name", [*CURED_BY_A_KEY, "ranking"])
def test_the_advice_ends_every_warning(advised, name):
    assert failed(advised, name) == []


def test_the_advised_days_give_the_results_of_a_plain_experiment(trials, advised):
    after, before = trial().listed, trial(arms=TENTH).listed
    for name, listed, design in [
        ("early", after, {"start": day(0)}),
        ("ramp", after, {"start": day(3)}),
        ("midnight_ramp", after, {"start": day(2)}),
        ("last_day_ramp", before, {"end": day(4), "arms": TENTH}),
    ]:
        assert_has_the_results_of(replace(trials[name], listed=listed).with_design(**design), advised, name)


def test_the_advised_start_of_a_crossover_keeps_the_sign(advised):
    [row] = where(advised.table("results"), experiment="early_crossover", estimator="naive")
    assert row["ci_lower"] > 0


def test_a_date_keeps_the_day_that_a_later_time_loses(trials, as_given, advised):
    for warehouse, wait in ((as_given, timedelta(hours=23, microseconds=-1)), (advised, timedelta(0))):
        [row] = where(warehouse.table("summary"), experiment="staggered")
        assert row["launch_lift"] == pytest.approx(row["lift"] / (1 - before_joining(trials["staggered"], wait).mean()))


def test_a_time_of_assignment_that_is_a_number_is_refused(load_case):
    case = one_after_another({"e": trial(World(10, 10, tau=0))})
    case = case.with_settings(assignment_columns={"assigned_at": "epoch_ms(assigned_at)"})
    with pytest.raises(RuntimeError, match=r"`spillover_assignment_columns\.assigned_at` has the type bigint"):
        load_case(case).build(case.settings, up_to="int_spillover__assignment_history")


def test_daily_runs_with_dates_of_assignment_ghost_rows_and_a_crossover(warehouse):
    designs = VARIANTS["rollout"]["experiments"]
    case = messy_case(variant="rollout", viewers=150).with_settings(
        experiments={"joined": designs["joined"] | {"swap_every_days": 1}, "joined_open": designs["joined_open"]},
        assignment_columns={"assigned_at": "assigned_on"},
        incremental=True,
        lookback_days=2,
        **dict.fromkeys(("exact_test", "aa_check", "by_day"), False),
    )
    for stage in (until(case, messy_day(4.5)), spoiled_before(case, messy_day(2))):
        stage.load_into(warehouse)
        warehouse.build(case.settings)
    assert_matches_reference(warehouse.table, case)


def test_checks_say_which_stored_days_they_cannot_answer(advised, advised_case, warehouse):
    """As after a migration of two days."""
    shutil.copy(advised.path, warehouse.path)
    warehouse.query(
        "update int_spillover__log_days set length_rows = 0, placeholder_rows = null where log_day <= ?",
        [day(1)],
    )
    build_selection(warehouse, advised_case.settings, "int_spillover__checked_days+")
    rows = where(warehouse.table("data_quality"), experiment="staggered", failed=False)
    assert {row["check_name"] for row in rows if "does not cover 2 day(s)" in (row["message"] or "")} == {
        *("dominant_sessions", "extreme_rewards", "id_spellings", "placeholder_viewers")
    }


def test_cures_on_the_first_day_go_by_local_time(run_case):
    """Arms are drawn anew at 02:00 in Shanghai, on the first day and the last. In UTC that is the evening before."""
    run = trial()
    earlier, redrawn = moved_at(other_arms(run.listed), -48), moved_at(run.listed, -6)
    redrawn["assigned_at"][::2] += np.timedelta64(DAYS - 1, "D")
    case = one_after_another({"redrawn": replace(run, listed=joined(earlier, redrawn))})
    warehouse = run_case(
        case.with_settings(timezone="Asia/Shanghai", assignment_columns={"assigned_at": "assigned_at"})
    )
    [cure] = where(failed(warehouse, "redrawn"), cure_setting="spillover_assignment_columns.arm")
    [kept] = warehouse.query(f"select list({cure['cure_value']}) as arms from assignments")
    assert kept["arms"] == [None] * len(run.listed["arm"]) + list(run.listed["arm"])
