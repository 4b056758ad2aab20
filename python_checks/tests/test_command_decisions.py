"""Small experiments that invite a wrong decision or wrong advice. Each printed cure is pasted, and must work."""

import shlex
from pathlib import Path

import pytest

from python_checks.running.command import analyze
from spillover.terminal.shell import OPTION

CASES = Path(__file__).parents[1] / "cases/decisions"


@pytest.fixture
def run(tmp_path):
    def run_case(case, cure=()):
        """A pasted --column replaces the one of its name."""
        words = shlex.split((CASES / case / "command").read_text())[2:]
        if cure and "=" in cure[1]:
            key = cure[1].partition("=")[0]
            for place in [place for place, word in enumerate(words) if word.startswith(f"{key}=")]:
                del words[place - 1 : place + 1]
        return analyze(CASES / case, [*words, *cure], tmp_path / ("cured" if cure else "out"))

    return run_case


def figures(outcome, estimator, *columns):
    (row,) = (row for row in outcome.results if (row["metric"], row["estimator"]) == ("minutes", estimator))
    return pytest.approx([float(row[column]) for column in columns or ["estimate"]], abs=1e-6)


def advised(outcome, *flags):
    """The one value that the summary gives to any of these flags."""
    options = {tuple(shlex.split(found)) for found in OPTION.findall(outcome.printed)}
    (cure,) = (words for words in options if words[0] in flags and len(words) == 2)
    return cure


def failed(outcome):
    return {row["check_name"] for row in outcome.rows("from spillover__data_quality where failed")}


def test_the_hours_before_an_evening_start_do_not_count(run):
    outcome = run("evening-start")
    (decision,) = outcome.rows("from spillover__decisions")
    assert decision["decision"] != "launch"
    # Each view is a session of its own, so Naive is the whole effect: twice the arms' difference, over all sessions.
    (row,) = outcome.rows("""
        select 2 * sum(if(arm = 'hd', 1, -1) * metric_minutes) filter (day(viewed_at) = 5) / count(*) as second_day
        from input_impressions join input_assignments using (creator_id)
    """)
    assert figures(outcome, "naive") == [row["second_day"]]


def test_a_sign_in_that_splits_sessions_gets_a_cure(run):
    split = run("login-mid-session")
    assert "split_sessions" in failed(split)
    cured = run("login-mid-session", advised(split, "--column"))
    assert figures(cured, "dq", "estimate", "sessions") == [-5, 16]
    assert "split_sessions" not in failed(cured)


@pytest.mark.parametrize(
    ("case", "dq", "naive", "creators"), [("empty-arm-rows", -5, 0.5, 12), ("sticky-ramp", 3.291667, 0.125, 16)]
)
def test_an_exposure_log_works_as_it_is(run, case, dq, naive, creators):
    outcome = run(case)
    assert outcome.code == 0
    assert figures(outcome, "dq", "estimate", "creators") == [dq, creators]
    assert figures(outcome, "naive") == [naive]
    assert not failed(outcome) & {"creators_in_two_arms", "stray_arms"}


def test_a_holdout_is_put_outside(run):
    unknown = run("holdout-arm")
    assert unknown.code == 3
    cure = advised(unknown, "--outside-arms")
    assert cure == ("--outside-arms", "holdout")
    cured = run("holdout-arm", cure)
    assert cured.code == 0
    assert (figures(cured, "dq"), figures(cured, "naive")) == ([-3.5], [0.625])


def test_a_shipped_winner_ends_the_experiment(run):
    cure = advised(run("winner-shipped"), "--start", "--end")
    assert cure == ("--end", "2026-05-07")
    cured = run("winner-shipped", cure)
    assert cured.code == 0
    assert figures(cured, "dq") == [-5]


def test_a_new_draw_leaves_out_the_rows_before_it(run):
    moved = run("rerandomised")
    assert moved.code == 3
    cured = run("rerandomised", advised(moved, "--start", "--end", "--assignment-column"))
    assert cured.code == 0
    assert not failed(cured) & {"creators_in_two_arms", "many_creators_in_two_arms"}
    # Of the twelve, one is drawn again only during the last day.
    assert figures(cured, "dq", "creators") == [11]


def test_a_harm_that_never_occurred_is_unproven(run):
    outcome = run("zero-guardrail")
    (decision,) = outcome.rows("from spillover__decisions")
    assert (outcome.code, decision["decision"]) == (0, "no evidence")
    assert "takedowns" in decision["reason"]
    assert "never occurred" in decision["reason"]
    assert "do not trust" not in outcome.printed
