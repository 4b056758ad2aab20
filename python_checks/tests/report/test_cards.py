"""A card never says more than its figures."""

import re
from datetime import date, timedelta

import pytest

from python_checks.reference.decisions import DECIDED
from python_checks.tests.report.made_up import (
    END,
    START,
    assert_in_order,
    check,
    decision,
    experiment,
    lifts,
    page_of,
    summary,
    tables_of,
)
from spillover.notes import Note

GOAL = {"better": "higher"}
GUARDRAIL = {"metric": "likes", "better": "higher", "margin": 0.02}
OTHER = experiment("other")  # A second experiment brings the index.


@pytest.mark.parametrize("is_supported", [False, True])
def test_an_early_stop_has_the_latest_figure_beside_its_own(both, is_supported):
    then = {f"decided_{name}": value for name, value in summary("increase", 52.4).items() if name in DECIDED}
    latest = {"latest_standing": "better" if is_supported else "open"}
    row = summary(
        "inconclusive", 4 if is_supported else -0.8, standing="better", is_cause=True, **GOAL, **then, **latest
    )
    stop = decision("launch", "It stands.", decided_on=date(2026, 3, 4), is_still_supported=is_supported)
    page, terminal = both(tables_of([row], experiments=[experiment(is_sequential=True)], decisions=[stop]))
    for text in page, terminal:
        assert_in_order(text, "On 4 Mar: watch_time +52.4%", "Latest, to 14 Mar: watch_time")
        assert ("no longer support this stop" in text) != is_supported
        assert bool(re.search(r"-0\.80% .* open .*was better on 4 Mar", text)) != is_supported
    assert ("✓ better" in page) == ("Launching hd" in page) == is_supported


@pytest.mark.parametrize("goal", [{"standing": "better", "is_cause": False, **GOAL}, {}])
def test_a_running_test_without_early_looks_has_no_verdict_yet(both, goal):
    running = experiment(status="running", days_left=7, last_day=date(2026, 3, 7), read_on=date(2026, 3, 8))
    decisions = [decision("keep running", "It runs until 2026-03-14.")] if goal else []
    for text in both(tables_of([summary("increase", 9, **goal)], experiments=[running], decisions=decisions)):
        assert_in_order(text, "running", "7 days left", "+9.0%", "too early")
        assert not re.search("better|increase|Launching", text)


@pytest.mark.parametrize("word", ["no evidence", "keep running"])
def test_a_gain_behind_an_unproven_guardrail_is_no_flat_test(both, word):
    rows = [
        summary("increase", 15, standing="better", is_cause=False, **GOAL),
        summary("inconclusive", -1.5, standing="unproven", is_cause=True, **GUARDRAIL),
    ]
    for text in both(tables_of(rows, decisions=[decision(word)])):
        assert_in_order(text, "Already better: watch_time +15.0%", "Still open: likes -1.5%", "a margin of 2%")
        assert "no effect" not in text
    for text in both(tables_of(rows, decisions=[decision(word)], experiments=[experiment(), OTHER])):
        assert "better: watch_time; still open: likes" in text


def test_a_safe_guardrail_leads_with_its_margin(both):
    page, terminal = both(tables_of([summary("decrease", -0.5, half_width=0.2, standing="safe", **GUARDRAIL)]))
    assert "safe within its 2% margin Within its margin: a fall of more than 2% in likes per session is ruled" in page
    assert "within its 2% margin" in terminal
    assert "would lower" not in page + terminal


def test_a_note_about_one_experiment_stays_with_it(both):
    tables = tables_of([], experiments=[experiment(), OTHER])
    page, terminal = both(tables, [Note("Some joined late.", is_warning=True, experiment="Other ")])
    assert page.count("Some joined late.") == terminal.count("1 warning") == 1
    assert_in_order(page, "Health of other", "Some joined late.")


def test_the_index_tells_no_data_from_a_broken_split(both):
    month_later = END + timedelta(days=30)
    experiments = [
        experiment("empty", "running", days_left=14, last_day=None, sessions=0, read_on=month_later),
        experiment("split", is_sequential=True),
    ]
    rows = [
        summary("do not trust", None, None, experiment="empty", sessions=0, root_check="no_exposed_creators"),
        summary("do not trust", 2, experiment="split", root_check="sample_ratio_mismatch"),
    ]
    decisions = [decision("do not trust", experiment=name) for name in ("empty", "split")]
    page, terminal = both(tables_of(rows, experiments=experiments, decisions=decisions))
    for text in page.partition("All experiments")[0], terminal:
        assert_in_order(text, "empty awaiting data", "no data", "split over", "sequential", "sample ratio mismatch")
    assert "14 days not yet in the data" in page
    assert "days left" not in page


def test_a_reference_that_is_not_called_control_is_named(both):
    row = experiment(control_arm="hd")
    for text in both(tables_of([summary("decrease", -2, arm="control", control_arm="hd")], experiments=[row])):
        assert_in_order(text, "hd is the reference", "Launching control in place of hd would lower", "Reference")


def test_a_first_day_shows_no_empty_figures(both):
    first = experiment(status="running", is_sequential=True, days_left=14, last_day=None, sessions=0, read_on=START)
    row = summary("inconclusive", None, None, sessions=0, standing="open", is_cause=True, **GOAL)
    for text in both(tables_of([row], experiments=[first], decisions=[decision("keep running")])):
        assert "no data yet" in text
        assert not re.search(r"n/a \(?n/a|Still open|cannot tell|●", text)


def test_untrusted_rows_have_no_key_and_their_card_no_figure(both):
    rows = [summary("do not trust", 2, enrolled_share=0.5, standing="untrusted", is_cause=True, **GUARDRAIL)]
    page, _ = both(tables_of(rows, decisions=[decision("do not trust")], data_quality=[check("unknown_arm", "error")]))
    assert not re.search("[●○◇┆]", page)
    assert "likes" not in page.partition("Metric")[0]


def shifted(size, half_width, **columns):
    return summary("increase", 6, **lifts("exposure_shift", size, half_width=half_width), **columns)


@pytest.mark.parametrize(("half_width", "history_days"), [(2, None), (8, None), (8, 7)])
def test_the_shift_and_whether_a_reaction_can_be_ruled_out(both, half_width, history_days):
    rows = [shifted(4, half_width, is_shift_unclear=half_width > 5)]
    for text in both(tables_of(rows, experiments=[experiment(history_days=history_days)])):
        assert f"Shift in exposures against control: hd +4.0% ({4 - half_width:+}.0% to +{4 + half_width}.0%)." in text
        assert ("a reaction of the recommender cannot be ruled out" in text) == (half_width > 5)
        assert ("history_days would" in text) == (half_width > 5 and not history_days)
        assert "warning" not in text


def test_a_wide_interval_that_leaves_out_zero_is_called_a_shift(both):
    assert all("seem to have shifted" in text for text in both(tables_of([shifted(14, 6, is_shift_unclear=True)])))


def test_the_allowance_is_drawn_apart_from_the_noise(both, tmp_path):
    """The lift's interval is 6% give or take 4 points, 3 of them the allowance. A launch doubles all three."""
    row = summary("increase", 6, None, enrolled_share=0.5, half_width=4, allowance=0.03, **lifts("exposure_shift", 24))
    tables = tables_of([row])
    assert all("out by 3.0 points for hd" in text for text in both(tables))
    ends = re.findall(r'<line (class="allowance" )?x1="(\S+)%" x2="(\S+)%" y1', page_of(tables, tmp_path))
    # The axis runs from 0 to +20%, with 8% of that to spare at each end.
    drawn = [(bool(kind), *(round(float(x) * 0.232 - 1.6) for x in places)) for kind, *places in ends]
    assert drawn == [(True, 5, 2), (True, 7, 10), (False, 5, 7), (True, 10, 4), (True, 14, 20), (False, 10, 14)]
