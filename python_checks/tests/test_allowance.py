"""The shift in exposures and its allowance, on a feed that favours the treated in a different way every three days.

A session has three views. The treated creators' views are worth 30% more, and nothing carries over.
"""

from datetime import date, timedelta

import numpy as np
import pytest

from python_checks.cases import Case
from python_checks.expected.compare import assert_matches_reference, where

CREATORS, SESSIONS, VIEWS, FIRST_DAY = 240, 500, 3, date(2026, 3, 1)
# From each day on: how much more often a treated creator is picked for a session's first slot, and for the others.
BOOSTS = {0: (0, 0), 8: (0.25, 0.25), 11: (0.8, 0.8), 14: (0.7, -0.2)}
DAYS, SHIFT = 17, 2 * 0.25 / 2.25


def day(number):
    return str(FIRST_DAY + timedelta(number))


def three_days_from(start, **keys):
    days = {
        "start": day(start),
        "end": day(start + 2),
        "history_days": start,
        "skip_days": list(map(day, range(8, start))),
    }
    return {"arms": {"control": 0.5, "hd": 0.5}} | days | keys


EXPERIMENTS = {
    "refused": three_days_from(8, shift_allowance=0),
    "allowed": three_days_from(8),
    "wary": three_days_from(8, shift_allowance=2),
    "sequential": three_days_from(8, sequential=True),
    "three_arms": three_days_from(8, arms={"control": 0.5, "hd": 0.25, "uhd": 0.25}),
    "too_large": three_days_from(11),
    "openings": three_days_from(14),
    "weak_levels": three_days_from(6, end=day(10), skip_days=[day(6), day(7)]),
    "quiet": three_days_from(5, goals={}),
}


@pytest.fixture(scope="module")
def case():
    rng, (days, session, slot) = (
        np.random.default_rng(0),
        (each.ravel() for each in np.indices((DAYS, SESSIONS, VIEWS))),
    )
    boost = np.array([BOOSTS[max(first for first in BOOSTS if first <= each)] for each in range(DAYS)])[
        days, 1 * (slot > 0)
    ]
    is_treated = rng.random(len(days)) < (1 + boost) / (2 + boost)
    log = {
        "viewer_id": session,
        "creator_id": 2 * rng.integers(CREATORS // 2, size=len(days)) + is_treated,
        "viewed_at": np.datetime64(f"{FIRST_DAY}T20", "us") + days.astype("m8[D]") + slot.astype("m8[m]"),
        "country": np.where(session % 2, "br", "id"),
        "watch": (1 + session / SESSIONS) * rng.gamma(50, 0.02, len(days)) * (1 + 0.3 * is_treated * (days >= 8)),
    }
    creators = np.arange(CREATORS)
    arms = {name: np.where(creators % 2, "hd", "control") for name in EXPERIMENTS}
    arms["three_arms"] = np.where(creators % 4 == 3, "uhd", arms["three_arms"])
    listed = {
        "experiment": np.repeat(list(arms), CREATORS),
        "creator_id": np.tile(creators, len(arms)),
        "arm": np.concatenate(list(arms.values())),
        "tier": np.tile(np.where(creators < 80, "big", "small"), len(arms)),
    }
    return Case(log, listed, {}).with_settings(
        metrics={"watch": "watch"},
        goals={"watch": {"better": "higher"}},
        experiments=EXPERIMENTS,
        estimators=["dq_dr"],
        session_segments={"country": "country"},
        creator_segments={"tier": "tier"},
        by_day=True,
        redraws=19,
        viewer_level_days=7,
        shift_allowance=0.25,
        today=day(DAYS),
    )


@pytest.fixture(scope="module")
def built(case, run_case):
    return run_case(case)


def one(built, table, name, **keys):
    [row] = where(built.table(table), experiment=name, **keys)
    return row


def errors(built, name):
    rows = where(built.table("data_quality"), experiment=name, failed=True, severity="error")
    return {row["check_name"]: row for row in rows}


def test_the_reference_agrees(case, built):
    assert_matches_reference(built.table, case)


@pytest.mark.parametrize(("name", "shift"), [("refused", SHIFT), ("allowed", SHIFT), ("quiet", 0)])
def test_the_shift_is_given_with_or_without_an_allowance(built, name, shift):
    row = one(built, "summary", name)
    assert row["exposure_shift_lower"] < shift < row["exposure_shift_upper"] < shift + 0.2


def test_without_an_allowance_the_cure_is_one(built):
    error = errors(built, "refused")["exposure_mismatch"]
    assert (error["cure_setting"], error["cure_value"]) == ("shift_allowance", "0.25")
    assert "recommender that learns" in error["message"] and error["cure"] in error["message"]
    assert "ghost rows" in error["message"]
    assert one(built, "summary", "refused")["allowance"] is None


def test_the_allowance_widens_the_lift_in_place_of_refusing(built):
    plain, allowed = (one(built, "summary", name) for name in ("refused", "allowed"))
    allowance = 0.25 * plain["exposure_shift"]
    assert errors(built, "allowed") == {}
    assert allowed["allowance"] == pytest.approx(allowance)
    assert allowed["lift_lower"] == pytest.approx(plain["lift_lower"] - allowance)
    assert allowed["lift_upper"] == pytest.approx(plain["lift_upper"] + allowance)
    assert allowed["direct_lift_upper"] == pytest.approx(plain["direct_lift_upper"])
    assert allowed["lift_lower"] < 0.3 < allowed["lift_upper"]
    decision = one(built, "decisions", "allowed")
    assert decision["decision"] == "launch"
    for words in (f"{plain['exposure_shift']:.1%} more exposures", f"by {100 * allowance:.1f} points", "assumes"):
        assert words in decision["reason"]


def test_a_lift_within_the_allowance_is_no_evidence(built):
    row = one(built, "summary", "wary")
    assert row["holm_p_value"] < 0.001
    assert (row["verdict"], row["finding"], row["standing"]) == ("inconclusive", "within_allowance", "open")


def test_a_stop_keeps_the_allowance_of_its_look(built):
    row, decided_on = one(built, "summary", "sequential"), one(built, "decisions", "sequential")["decided_on"]
    then = one(built, "results_by_day", "sequential", day=decided_on)
    assert row["allowance"] != row["decided_allowance"] == then["allowance"]
    assert row["decided_lift_lower"] == pytest.approx(then["lift_lower"])


@pytest.mark.parametrize(
    ("name", "check", "words"),
    [
        ("too_large", "exposure_mismatch", "up to 30%"),
        ("weak_levels", "exposure_mismatch", "need 7 days with rows before the start, and have 6"),
        ("openings", "opening_mismatch", "larger than the shift"),
    ],
)
def test_what_an_allowance_does_not_cover(built, name, check, words):
    assert words in errors(built, name)[check]["message"]
    assert one(built, "decisions", name)["decision"] == "do not trust"
