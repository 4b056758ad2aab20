"""Each test is judged on the launch that it stands for: first as a user would give it, then with the key it needs."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from python_checks.cases import questions
from python_checks.cases.evidence import CREATORS, VIEWS, Views
from python_checks.cases.questions import NOTIFYING_WORLD, questions_case
from python_checks.cases.trials import day, day_of, one_after_another
from python_checks.expected.compare import assert_matches_reference, where
from python_checks.expected.experiment import BuiltExperiment
from python_checks.scenarios.quarter import as_columns, log_between

TRIALS = {
    "new_creators": questions.new_creators(),
    "local_creators": questions.one_countrys_creators(),
    "local_viewers": questions.one_countrys_viewers(),
    "notifications": questions.notifications(),
    "no_notifications": questions.notifications(replace(NOTIFYING_WORLD, sessions=1000, notifications=0)),
    "novelty": questions.novelty(),
    "pause": questions.pause(),
    "switched_off": questions.switched_off(),
    "acted_on": questions.acted_on(),
    "unequal": questions.unequal_creators(),
    "forty": questions.forty_creators(),
}
CASE = questions_case(**TRIALS).with_settings(by_day=True, redraws=19, archive=True)
FLAWED = {"notifications", "mistyped_country", "pause", "pause_half_skipped", "switched_off", "acted_on"}
FLAWED |= set(TRIALS["forty"].readings)
on = partial(day_of, CASE)


@pytest.fixture(scope="module")
def built(run_case):
    return partial(BuiltExperiment, cache(run_case(CASE).table))


@pytest.mark.parametrize(("name", "own_lift", "in_all"), [("new_creators", 1, 0.08), ("local_creators", 0.85, 0.119)])
def test_a_feature_that_only_some_creators_can_get(built, name, own_lift, in_all):
    for_everyone, for_them = built(name), built(f"{name}_enrolled")
    for_everyone.assert_finds(own_lift, 0.15)
    assert for_everyone.decision == "do not launch"
    assert "set launch_to: enrolled" in for_everyone.decided["reason"]

    for_them.assert_finds(in_all, 0.02)
    assert (for_them.decision, for_them.summary()["standing"]) == ("launch", "safe")
    assert "launch_to" not in for_them.decided["reason"]


def test_a_launch_to_the_enrolled_makes_up_for_a_staggered_start_and_nothing_else(built):
    together, staggered = built("new_creators_enrolled").summary(), built("local_creators_enrolled").summary()
    assert together["launch_lift"] == pytest.approx(together["lift"])

    log, listed = TRIALS["local_creators"].log, TRIALS["local_creators"].listed
    is_theirs = np.isin(log["creator_id"], listed["creator_id"])
    while_enrolled = log["viewed_at"][is_theirs] >= listed["assigned_at"][log["creator_id"][is_theirs]]
    assert staggered["launch_lift"] == pytest.approx(staggered["lift"] / while_enrolled.mean())


def test_a_treatment_that_only_one_countrys_viewers_are_served(built):
    everywhere, there = built("local_viewers"), built("local_viewers_only")
    everywhere.assert_finds(0.06, 0.01)
    assert everywhere.decision == "launch"
    assert "Effects are per session, over all sessions." in everywhere.decided["reason"]

    there.assert_finds(0.6, 0.07)
    assert (there.decision, there.summary()["standing"]) == ("do not launch", "breached")
    assert "over the sessions with country id." in there.decided["reason"]
    assert there.summary()["sessions"] * 10 == everywhere.summary()["sessions"]
    built("two_countries").assert_finds(0.3, 0.03)


def test_only_sessions_gives_the_figures_of_that_session_segment(built):
    [segment] = built("local_viewers").rows("segments", segment_value="ID")
    summary = built("local_viewers_only").summary()
    for column in ("estimate", "lift", "lift_lower", "lift_upper", "sessions", "creators"):
        assert summary[column] == pytest.approx(segment[column])


def test_a_value_that_no_session_has_is_named(built):
    [(check, finding)] = built("mistyped_country").failed.items()
    assert (check, finding["severity"], finding["observed"]) == ("unseen_sessions", "warning", 1)
    assert '"Malaysia"' in finding["message"]


def test_sessions_that_a_treatment_starts_are_found_by_their_openings(built):
    notified = built("notifications")
    assert notified.summary()["lift_upper"] < 0.1, "the total rises by 30%, and the lift misses it"
    [(check, finding)] = notified.failed.items()
    assert (check, notified.decision, notified.summary()["standing"]) == (
        "opening_mismatch",
        "do not trust",
        "untrusted",
    )
    assert "a lift per session leaves out the sessions that it starts" in notified.decided["reason"]

    # The size is the gap between the arms' openings per exposure, as a share of everyone's.
    log, arms = TRIALS["notifications"].log, TRIALS["notifications"].listed["arm"]
    openers = arms[log["creator_id"][np.unique(log["viewer_id"], return_index=True)[1]]]
    exposed = arms[np.unique([log["viewer_id"], log["creator_id"]], axis=1)[1]]
    hd, control = (np.sum(openers == arm) / np.sum(exposed == arm) for arm in ("hd", "control"))
    assert f"arm hd opened {(hd - control) * len(exposed) / len(openers):.0%} more sessions" in finding["message"]


def test_a_novelty_launches_on_the_first_day_unless_min_days_makes_it_wait(built):
    at_once, after_a_week = built("novelty").decided, built("novelty_for_a_week").decided
    assert (at_once["decision"], at_once["decided_on"]) == ("launch", on("novelty", 0))
    assert "rests on only 1 day(s)" in at_once["reason"]
    assert "min_days" in at_once["reason"]

    assert (after_a_week["decision"], after_a_week["decided_on"]) == ("launch", on("novelty", 6))
    assert "novelty" not in after_a_week["reason"]
    assert built("novelty_for_a_week").summary()["decided_lift"] == pytest.approx(0.25 * 3 / 7, abs=0.025)


def test_nothing_of_a_novelty_is_left_in_the_second_week(built):
    built("second_week").assert_finds(0, 0.01)
    assert (built("second_week").decision, built("second_week").summary()["standing"]) == ("no evidence", "open")


def test_min_days_delays_no_stop_for_a_harm_and_outlasts_an_early_end(built):
    harm, stopped = built("novelty_as_a_harm").decided, built("novelty_stopped").decided
    assert (harm["decision"], harm["decided_on"]) == ("do not launch", on("novelty", 0))
    assert (stopped["decision"], stopped["decided_on"]) == ("no evidence", on("novelty", 4))
    assert "A launch needs 7 days (min_days), and this look has 5." in stopped["reason"]


@pytest.mark.parametrize(
    ("name", "level"),
    [("novelty_for_a_week", 0.04), ("second_week", 0.04), ("novelty_stopped", 0.05 / 65)],
)
def test_no_key_changes_the_level_of_a_look(built, name, level):
    *earlier, last = sorted(built(name).rows("results_by_day"), key=lambda row: row["day"])
    assert [row["look_alpha"] for row in earlier] == pytest.approx([0.05 / 65] * len(earlier))
    assert last["look_alpha"] == built(name).summary()["look_alpha"] == pytest.approx(level)


@pytest.mark.parametrize(("name", "unskipped", "diluted"), [("pause", 4, 6 / 10), ("pause_half_skipped", 2, 6 / 8)])
def test_a_pause_is_an_error_whose_cure_skips_all_its_days(built, name, unskipped, diluted):
    built(name).assert_finds(0.65 * diluted, 0.04)
    [(check, finding)] = built(name).failed.items()
    assert (check, finding["observed"], built(name).decision) == ("paused_days", unskipped, "do not trust")
    days = ", ".join(str(on("pause", number)) for number in (3, 4, 5, 6))
    assert (finding["cure_setting"], finding["cure_value"]) == ("skip_days", f"[{days}]")


def test_skipping_a_pause_restores_the_lift(built):
    skipped, times = built("pause_skipped"), TRIALS["pause"].log["viewed_at"][::VIEWS]
    skipped.assert_finds(0.65, 0.04)
    assert skipped.decision == "launch"
    assert skipped.summary()["sessions"] == np.sum((times < np.datetime64(day(3))) | (times >= np.datetime64(day(7))))
    assert {row["day"] for row in skipped.rows("results_by_day")} == {on("pause", n) for n in (0, 1, 2, 7, 8, 9)}


def test_a_pause_that_never_ends_does_not_hide_a_harm(built):
    diluted = built("switched_off")
    assert diluted.summary()["lift_upper"] < 0.3, "the ten days together are within the margin"
    assert (diluted.failed["paused_days"]["observed"], diluted.decision) == (7, "do not trust")
    for name in ("switched_off_skipped", "switched_off_ended"):
        built(name).assert_finds(0.65, 0.05)
        assert built(name).decision == "do not launch"


def test_a_launch_that_was_acted_on_stands_and_closes_with_stopped_on(built):
    spoilt, stopped = built("acted_on"), built("acted_on_stopped")
    assert (spoilt.decision, spoilt.rows("archive")) == ("do not trust", [])
    assert (spoilt.decided["cure_setting"], spoilt.decided["cure_value"]) == ("stopped_on", str(on("acted_on", 2)))

    stopped.assert_finds(0.3, 0.025)
    assert (stopped.decision, stopped.decided["decided_on"]) == ("launch", on("acted_on", 0))
    [archived], [experiment] = stopped.rows("archive"), stopped.rows("experiments")
    assert (archived["decision"], archived["standing"], archived["per"]) == ("launch", "better", "session")
    assert (experiment["status"], experiment["end_day"]) == ("closed", on("acted_on", 13))


def test_at_even_shares_a_few_creators_are_enough(built):
    [finding] = built("forty").rows("data_quality", check_name="few_effective_creators")
    assert 5 < finding["observed"] < 30
    assert (built("forty").summary()["verdict"], built("forty").decision) == ("increase", "launch")


@pytest.mark.parametrize(("percent", "limit"), [(70, 5), (30, 5), (29, 30), (10, 5 / 0.1)])
def test_the_limit_of_effective_creators_goes_by_the_smaller_share(built, percent, limit):
    [finding] = built(f"forty_at_{percent}").rows("data_quality", check_name="few_effective_creators")
    assert finding["threshold"] == pytest.approx(limit)


def test_the_standing_is_that_of_the_look_that_decided(built):
    harm = built("novelty_as_a_harm").summary()
    assert (harm["standing"], harm["decided_lift"]) == ("worse", pytest.approx(0.25, abs=0.08))
    assert harm["lift"] < 0.08


@pytest.mark.parametrize("name", ["unequal", "pause_skipped", "local_viewers_only", "novelty_stopped"])
def test_the_last_day_has_the_summarys_lift(built, name):
    last = max(built(name).rows("results_by_day"), key=lambda row: row["day"])
    for column in ("lift", "lift_lower", "lift_upper"):
        assert last[column] == pytest.approx(built(name).summary()[column], rel=1e-10)


def test_creators_who_respond_alike_have_the_same_launch_lift(built):
    """Each tier has half of the views, so half of the lift."""
    tiers = built("unequal").rows("segments", segment="tier")
    assert [row["lift"] for row in tiers] == pytest.approx([0.15, 0.15], abs=0.03)
    assert sum(row["lift"] for row in tiers) == pytest.approx(built("unequal").summary()["lift"])
    for row in tiers:
        assert 0.2 < row["launch_lift_lower"] < 0.3 < row["launch_lift_upper"] < 0.4


def test_the_direct_lift_is_the_truth_where_nothing_carries_over(built):
    row = built("unequal").summary()
    assert 0.25 < row["direct_lift_lower"] < 0.3 < row["direct_lift_upper"] < 0.35


@pytest.mark.parametrize("name", sorted(CASE.settings["spillover_experiments"].keys() - FLAWED))
def test_a_sound_experiment_fails_no_check(built, name):
    assert built(name).failed == {}


def as_table(designs):
    """The rows of the table of arms that say what these vars say."""
    return as_columns(
        [
            {"experiment": name, "arm": arm, "share": share, "start_day": design["start"], "end_day": design["end"]}
            | {key: str(design.get(key, "")) for key in ("sequential", "launch_to", "min_days", "stopped_on")}
            | {"skip_days": ",".join(map(str, design.get("skip_days", [])))}
            | {"only_sessions": "country=ID,MY" if "only_sessions" in design else ""}
            for name, design in designs.items()
            for arm, share in design["arms"].items()
        ]
    )


def test_the_five_keys_give_the_same_results_from_a_table_and_in_daily_runs(load_case):
    """The second run finds the first days spoilt, so it must take them from the stored sums."""
    trial = questions.one_countrys_viewers().only_listed(questions.CREATOR % 4 > 0)
    keys = {"launch_to": "enrolled", "only_sessions": {"country": ["ID", "MY"]}, "skip_days": [day(1), day(8)]}
    keys |= {"sequential": True, "min_days": 7, "stopped_on": day(9), "goals": None}
    case = questions_case(all_keys=replace(trial, readings={}).with_design(**keys))
    case = case.with_settings(goals={"value": {"better": "higher"}}, incremental=True, lookback_days=2)
    warehouse = load_case(replace(case, impressions=log_between(case, day(0), day(6))))
    warehouse.load("arms", as_table(case.settings["spillover_experiments"]))
    from_table = case.with_settings(experiments=None, experiment_arms="arms")
    experiment = BuiltExperiment(warehouse.table, "all_keys")

    warehouse.build(from_table.with_settings(today=day(6)).settings)
    assert (experiment.decision, experiment.summary()["standing"]) == ("keep running", "better")
    assert "this look has 5." in experiment.decided["reason"]

    warehouse.load("impressions", case.impressions)
    warehouse.query("update impressions set value = 1e6 where viewed_at < ?", [day(2)])
    warehouse.build(from_table.settings)
    assert (experiment.decision, experiment.decided["decided_on"]) == ("launch", day(7))
    assert_matches_reference(warehouse.table, case)


def test_a_crossover_that_resumes_while_its_arms_are_swapped_was_paused_too(run_case):
    views = Views.draw(16, days=6)
    trial = views.trial(0, swap_every_days=3, listed_arms="as_served")
    other_arms = np.where(views.arm == "hd", "control", "hd")
    trial = trial.reassigned(day(1), np.full(CREATORS, "")).reassigned(day(3), other_arms)
    case = one_after_another({"resumed": trial})
    case = case.with_settings(metrics={"value": "value"}, assignment_columns={"assigned_at": "assigned_at"})
    [finding] = where(run_case(case).table("data_quality"), check_name="paused_days")
    assert finding["cure_value"] == f"[{day(1)}, {day(2)}]"
