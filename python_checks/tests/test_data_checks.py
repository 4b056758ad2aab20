"""The dbt tests, the warnings and the verdicts, on experiments that each have their own days and one flaw."""

import re
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cache
from uuid import UUID

import numpy as np
import pytest

from python_checks.cases import Case
from python_checks.expected.compare import where
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.scenarios.daily import rows_of, with_rows

SESSIONS, VIEWS = 600, 4
METRICS = ["watch_time", "skips", "likes"]
TODAY = date(2026, 9, 1)
HISTORY = {"assigned_at": "assigned_at"}
MISMATCHES = {"sample_ratio_mismatch", "exposed_creator_mismatch", "exposure_mismatch"}
# The checks that each flaw must fail, and no others.
FLAWS = {
    "none": set(),
    "five_typos": {"unknown_arm"},
    "zero_share": {"invalid_probability"},
    "nan_after_midnight": {"non_finite_rewards"},
    "other_ids": {"no_exposed_creators", "few_creators_found"},
    "wrong_shares": MISMATCHES,
    "dropout": {"exposed_creator_mismatch", "exposure_mismatch"},
    "reacting_recommender": {"exposure_mismatch"},
    "one_in_two_arms": {"creators_in_two_arms"},
    "ten_in_two_arms": {"creators_in_two_arms", "many_creators_in_two_arms"},
    "resent": {"duplicates"},
    "anonymous": {"rows_left_out"},
    "null_watch_time": {"null_rewards"},
    "few_creators": {"few_effective_creators", "high_reach"},
    "no_days_before": {"empty_baseline"},
    "two_shares": {"invalid_probability"},
    "few_viewers": {"few_effective_viewers"},
    "four_typos": {"stray_arms"},
    "respelt_viewer": {"id_spellings"},
    "placeholder": {"placeholder_viewers"},
    "bot": {"dominant_sessions"},
    "stuck_view": {"extreme_rewards", "few_effective_creators"},
    "early_start": {"days_before_enrolment"},
    "late_joiners": {"late_assignments"},
    "treated_before": {"treated_history"},
    "long_views": {"split_sessions"},
    "swapped_joiners": {"joined_when_swapped"},
    "few_at_even_shares": {"high_reach"},
    "treated_come_first": {"opening_mismatch"},
    "pause": {"paused_days"},
    "late_activity": {"missing_activity"},
    # Its days are open, so it must come last. Most of them have not arrived.
    "running": {"before_planned_end", "missing_days"},
}
CHECKS = {path.stem.removeprefix("spillover_") for path in (PACKAGE_ROOT / "tests").glob("*.sql")} - {"late_rows"}
ERRORS = MISMATCHES | {
    *("invalid_design", "id_spellings", "incomplete_days", "paused_days", "unknown_arm", "many_creators_in_two_arms"),
    *("invalid_probability", "non_finite_rewards", "no_exposed_creators", "opening_mismatch", "joined_when_swapped"),
}
SEVERITIES = {check: "error" if check in ERRORS else "warning" for check in (*CHECKS, "null_creators")}
# Others belong to daily runs, tables of experiments or session segments, and null creators are merely counted.
TESTED_ELSEWHERE = {
    *("cut_sessions", "incomplete_days", "invalid_design", "doubtful_definition", "null_creators"),
    *(
        "changed_definition",
        "changed_inputs",
        "unseen_sessions",
        "creators_in_two_segments",
        "short_levels",
        "redefined",
    ),
}
TESTED_HERE = SEVERITIES.keys() - TESTED_ELSEWHERE


def flawed_experiment(flaw):
    """Treatment doubles `watch_time`, halves `skips` and leaves `likes` alone."""
    number = list(FLAWS).index(flaw)
    rng, day = np.random.default_rng(number), datetime(2026, 3, 1) + timedelta(days=3 * number)
    creators = 24 if flaw in ("few_creators", "few_at_even_shares") else 400
    share = 0.25 if flaw == "few_creators" else 0.5
    treated = np.arange(creators) < creators * (0.7 if flaw == "wrong_shares" else share)
    popularity = 1 + treated * (flaw == "reacting_recommender")
    popularity[: 120 * (flaw == "dropout")] = 0
    seen = [rng.choice(creators, VIEWS, p=popularity / popularity.sum()).tolist() for _ in range(SESSIONS)]
    log = [
        {
            "viewer_id": str(session % 5 if flaw == "few_viewers" else session),
            "creator_id": creator,
            "viewed_at": day + timedelta(hours=23, minutes=58 + view, milliseconds=session),
            "watch_time": rng.uniform(1, 2) * (1 + treated[creator]),
            "skips": rng.uniform(1, 2) / (1 + treated[creator]),
            "likes": rng.uniform(1, 2),
            "served": "hd" if treated[creator] else "control",
        }
        for session in range(SESSIONS)
        for view, creator in enumerate(sorted(seen[session]) if flaw == "treated_come_first" else seen[session])
    ]
    listed = [
        {"experiment": flaw, "creator_id": creator + 1000 * (flaw == "other_ids"), "share": share}
        | {"arm": "hd" if treated[creator] else "control", "assigned_at": day}
        for creator in range(creators)
    ]
    if flaw == "long_views":
        log = [
            row | {"viewed_at": row["viewed_at"] - timedelta(minutes=40 * (n % VIEWS + 1))} for n, row in enumerate(log)
        ]
    last_view = {"nan_after_midnight": {"watch_time": np.nan}, "null_watch_time": {"watch_time": None}}
    log[-1] |= (last_view | {"stuck_view": {"watch_time": 4320.0}}).get(flaw, {})
    uuid, eve = str(UUID(int=0xABC)), day - timedelta(days=1)
    log += {
        "resent": [log[0]],
        "anonymous": [log[0] | {"viewer_id": None}],
        "respelt_viewer": [log[0] | {"viewer_id": spelling} for spelling in (uuid, uuid.upper())],
        "placeholder": [log[0] | {"viewer_id": "undefined"}],
        "bot": [row | {"viewer_id": "bot"} for row in log[:100]],
    }.get(flaw, [])
    if flaw in ("early_start", "late_joiners", "treated_before", "swapped_joiners", "pause", "late_activity"):
        log += [row | {"viewed_at": row["viewed_at"] - timedelta(days=1)} for row in log[:400]]
    for row in listed[: {"four_typos": 4, "five_typos": 5}.get(flaw, 0)]:
        row["arm"] = "dh"
    listed[0] |= {"zero_share": {"share": 0.0}, "treated_before": {"assigned_at": eve}}.get(flaw, {})
    listed[0] |= {"assigned_at": eve} if flaw in ("late_joiners", "swapped_joiners") else {}
    listed += [row | {"arm": "control"} for row in listed[: {"one_in_two_arms": 1, "ten_in_two_arms": 10}.get(flaw, 0)]]
    listed += [listed[0] | {"share": 0.4}] * (flaw == "two_shares")
    if flaw == "pause":
        listed += [
            row | change for row in listed for change in ({"assigned_at": None}, {"arm": "", "assigned_at": eve})
        ]
    if flaw == "late_activity":
        listed = [row | {"assigned_at": eve} for row in listed]
    design = {
        "metrics": METRICS,
        "arms": {"control": "1 - share", "hd": "share"},
        "start": day.date(),
        "end": day.date(),
    }
    design |= {
        "no_days_before": {"baseline_fit": "before", "history_days": 1},
        "few_viewers": {"unit": "impression", "logged_arm": "served", "arms": {"control": 0.5, "hd": 0.5}},
        "early_start": {"start": eve.date()},
        "late_joiners": {"start": eve.date(), "default_arm": "control", "arms": {"control": 0.5, "hd": 0.5}},
        "treated_before": {"history_days": 1},
        "swapped_joiners": {"start": eve.date(), "swap_every_days": 1, "arms": {"control": 0.5, "hd": 0.5}},
        "pause": {"start": eve.date()},
        "late_activity": {"start": eve.date(), "metrics": [*METRICS, "posts"]},
        "running": {"end": TODAY},
    }.get(flaw, {})
    return log, listed, design


def flawed_case(flaws):
    logs, lists, designs = zip(*map(flawed_experiment, flaws), strict=True)
    log, listed = (
        {name: [row[name] for rows in parts for row in rows] for name in parts[0][0]} for parts in (logs, lists)
    )
    return Case(log, listed, {}).with_settings(
        metrics={name: name for name in METRICS},
        experiments=dict(zip(flaws, designs, strict=True)),
        today=TODAY,
    )


@pytest.fixture(scope="module")
def flawed(load_case):
    """The tables and the result of a real `dbt build`, which also runs the dbt tests."""
    case = flawed_case(list(FLAWS))
    first_day = case.settings["spillover_experiments"]["late_activity"]["start"]
    activity = {"creator_id": list(range(400)), "day": [first_day] * 400, "posts": [0, 1, 2, 3] * 100}
    case = replace(case, activity=activity).with_settings(
        assignment_columns=HISTORY,
        goals={"skips": {"better": "lower", "margin": 0.05}},
        creator_metrics={"posts": "posts"},
    )
    warehouse = load_case(case)
    return cache(warehouse.table), warehouse.dbt("build", case.settings)


def test_every_check_has_a_flaw():
    assert set().union(*FLAWS.values()) == TESTED_HERE


def test_the_docs_list_every_check_with_its_severity():
    page = (PACKAGE_ROOT / "docs" / "checks.md").read_text()
    assert dict(re.findall(r"^\| `(\w+)` \| (error|warning) \|", page, re.MULTILINE)) == SEVERITIES


@pytest.mark.parametrize("check", sorted(TESTED_HERE))
def test_the_dbt_test_fires_at_its_severity(flawed, check):
    table, result = flawed
    assert result.statuses[f"spillover_{check}"] == {"error": "fail", "warning": "warn"}[SEVERITIES[check]]
    assert {row["severity"] for row in where(table("data_quality"), check_name=check)} == {SEVERITIES[check]}


def test_a_failed_check_fails_the_build_but_stops_no_model(flawed):
    _, result = flawed
    assert not result.success
    assert {status for name, status in result.statuses.items() if "spillover__" in name} == {"success"}


@pytest.mark.parametrize(("flaw", "checks"), FLAWS.items())
def test_a_flaw_fails_its_checks_and_shows_in_the_warnings(flawed, flaw, checks):
    table, _ = flawed
    failed = where(table("data_quality"), experiment=flaw, failed=True)
    assert {row["check_name"] for row in failed} == checks

    failed = [check for check in failed if check["metric"] != "posts"]
    rows = where(table("results"), experiment=flaw, metric="watch_time")
    assert len(rows) == 4
    for row in rows:
        notes = [note for note in (row["warnings"] or "").split(" | ") if note and "no_estimate" not in note]
        assert set(notes) == {"{severity}: {check_name}: {message}".format(**check) for check in failed}
        severities = [note.split(":")[0] for note in notes]
        assert severities == sorted(severities)


@pytest.mark.parametrize(("flaw", "checks"), FLAWS.items())
def test_errors_and_few_creators_overrule_the_verdict(flawed, flaw, checks):
    [row] = where(flawed[0]("summary"), experiment=flaw, metric="watch_time")
    causes = [check for check in checks if SEVERITIES[check] == "error"] + ["exact_test"] * (flaw == "few_creators")
    assert (row["verdict"] == "do not trust") == bool(causes)
    assert all(cause in row["reason"] for cause in causes)


def test_verdicts_follow_the_effect(flawed):
    verdicts = {row["metric"]: row["verdict"] for row in where(flawed[0]("summary"), experiment="none")}
    assert verdicts == {"watch_time": "increase", "skips": "decrease", "likes": "inconclusive"}


def test_a_flaw_of_one_metric_leaves_the_others_alone(flawed):
    [row] = where(flawed[0]("summary"), experiment="nan_after_midnight", metric="skips")
    assert (row["verdict"], row["warnings"]) == ("decrease", None)


def test_safe_guardrails_are_enough_if_there_is_no_goal(flawed):
    decisions = {row["experiment"]: (row["decision"], row["reason"]) for row in flawed[0]("decisions")}
    assert decisions["none"][0] == decisions["four_typos"][0] == "launch"
    assert decisions["none"][1].startswith("Within the margin: skips.")
    assert decisions["four_typos"][1] == decisions["none"][1] + " Read the warnings in the summary for skips."
    assert decisions["five_typos"][0] == "do not trust"
    assert decisions["nan_after_midnight"][0] == "launch"


def test_thresholds_move_the_limits_and_the_exact_test_restores_a_verdict(run_case):
    flaws = ["wrong_shares", "ten_in_two_arms", "resent", "anonymous", "null_watch_time", "few_at_even_shares"]
    thresholds = dict.fromkeys(("duplicate_share", "left_out_share", "null_reward_share"), 0.001)
    thresholds |= {"two_arm_share": 0.03, "sample_ratio_p_value": 0, "exposure_p_value": 0, "reach": 0.5}
    thresholds |= {"effective_creators": 40, "effective_creators_per_arm": 25}
    warehouse = run_case(flawed_case(flaws).with_settings(thresholds=thresholds, exact_test=True))
    failed = where(warehouse.table("data_quality"), failed=True)
    assert {(row["experiment"], row["check_name"], row["threshold"]) for row in failed} == {
        ("ten_in_two_arms", "creators_in_two_arms", 0),
        ("few_at_even_shares", "few_effective_creators", 25 / 0.5),
    }
    [row] = where(warehouse.table("summary"), experiment="few_at_even_shares", metric="watch_time")
    assert row["verdict"] == "increase"
    assert "The exact test allows for that" in row["warnings"]
    assert "spillover_exact_test" not in row["warnings"]


@pytest.fixture(scope="module")
def few_draws(run_case):
    """One day of data, read on the next: as it is, as the first of three days, and as the last of two."""
    case = flawed_case(["none"])
    rows = rows_of(case)
    case = with_rows(case, rows + [row | {"viewed_at": row["viewed_at"] - timedelta(days=1)} for row in rows])
    design = case.settings["spillover_experiments"]["none"]
    designs = {
        "none": design,
        "early": design | {"sequential": True, "end": "2026-03-03"},
        "last": design | {"sequential": True, "start": "2026-02-28"},
    }
    listed = {column: values * 3 for column, values in case.assignments.items()}
    listed["experiment"] = [name for name in designs for _ in case.assignments["arm"]]
    settings = {"experiments": designs, "today": "2026-03-02", "goals": {"watch_time": {"better": "higher"}}}
    return run_case(replace(case, assignments=listed).with_settings(exact_test=True, redraws=19, **settings))


@pytest.mark.parametrize(
    ("look", "level", "verdict", "decision"),
    [("early", 0.05 / 10, "inconclusive", "keep running"), ("last", 0.04, "do not trust", "do not trust")],
)
def test_too_few_draws_spoil_only_the_last_look(few_draws, look, level, verdict, decision):
    [row] = where(few_draws.table("summary"), experiment=look, metric="watch_time")
    assert (row["verdict"], row["look_alpha"]) == (verdict, pytest.approx(level))
    assert f"Raise spillover_redraws to {round(3 / level)}." in row["reason"]
    [row] = where(few_draws.table("decisions"), experiment=look)
    assert row["decision"] == decision
    assert (row["cure_setting"], row["cure"] in row["reason"]) == ("spillover_redraws", True)


def test_too_few_draws_for_the_comparisons_are_not_called_inconclusive(few_draws):
    [row] = where(few_draws.table("summary"), experiment="none", metric="watch_time")
    assert (row["p_value"], row["holm_p_value"]) == pytest.approx((1 / 20, 3 / 20))
    assert row["verdict"] == "do not trust"
    assert "spillover_redraws" in row["reason"]
