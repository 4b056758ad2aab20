"""What the page and the terminal say about one experiment."""

import re
from datetime import date

import pytest

from python_checks.reference.decisions import DECIDED
from python_checks.tests.report.made_up import (
    END,
    check,
    creator,
    decision,
    experiment,
    page_of,
    printed,
    result,
    summary,
    tables_of,
    text_of,
)
from spillover.errors import ExitCode, UserError
from spillover.files.reading import Note
from spillover.report.axis import Axis
from spillover.report.scorecard import Score
from spillover.report.tables import Comparison

GOAL = {"better": "higher"}
FALL = [summary("decrease", -2)]


@pytest.fixture
def both(tmp_path):
    """The page's text and the terminal's."""
    return lambda tables, notes=(): (text_of(page_of(tables, tmp_path, notes)), printed(tables, notes))


def assert_in_order(text, *parts):
    assert re.search(".*".join(map(re.escape, parts)), text), text


def test_the_opening_then_goals_guardrails_and_the_rest_then_errors_first(both):
    summaries = [
        summary("inconclusive", 0.5, metric="a_like", mean=50),
        summary("increase", 4, metric="reports", better="lower", margin=0.02),
        summary("inconclusive", 0.25, metric="time", **GOAL),
        summary("decrease", -2, **GOAL),
    ]
    reason = "Significantly worse: watch_time. Harmed beyond the margin: reports."
    checks = [check(), check("unknown_arm", "error", "Who is x?")]
    for text in both(tables_of(summaries, decisions=[decision(reason=reason)], data_quality=checks)):
        assert_in_order(
            text,
            *("launch", "over", "1 Mar to 14 Mar 2026", "1,000 sessions", "90%, 180 creators", "10%, 20 creators"),
            *("do not launch", "14 Mar 2026"),
            f"{reason} watch_time -2.0% (-3.0% to -1.0%) reports +4.0% (+3.0% to +5.0%)",
            *("Control", "95% interval", "+0.25%", "-2.0%", "+9.0%", "worse"),
            *("reports", "beyond margin", "a_like", "50", "+1.0%", "-1.0% to +3.0%", "+18.0%", "inconclusive"),
            *("Who is x?", "Rows repeat."),
        )
        assert "time +0.25% (" not in text  # A goal, but no cause of the decision.


@pytest.mark.parametrize(
    ("verdict", "estimate", "columns", "reading"),
    [
        ("increase", 3, {}, ("increase", "", "plain")),
        ("increase", 3, {"better": "higher"}, ("better", "", "good")),
        ("increase", 3, {"better": "lower"}, ("worse", "", "bad")),
        ("decrease", -3, {"better": "lower", "margin": 0.0}, ("better", "within margin", "good")),
        ("decrease", -3, {"better": "higher", "margin": 0.05}, ("worse", "within margin", "plain")),
        ("decrease", -3, {"better": "higher", "margin": 0.03}, ("worse", "may be beyond margin", "warning")),
        ("decrease", -3, {"better": "higher", "margin": 0.01}, ("worse", "beyond margin", "bad")),
        ("decrease", -3, {"better": "higher", "margin": 0.01, "mean": -100}, ("worse", "beyond margin", "bad")),
        # A launch is three times the test: -12% to -6%.
        ("decrease", -3, {**GOAL, "margin": 0.05, "enrolled_share": 1 / 3}, ("worse", "beyond margin", "bad")),
        ("inconclusive", 0, {**GOAL, "margin": 0.05, "mean": 0}, ("inconclusive", "may be beyond margin", "warning")),
        ("do not trust", 3, {**GOAL, "margin": 0.05}, ("do not trust", "", "error")),
    ],
)
def test_good_and_bad_follow_better_and_the_margin(verdict, estimate, columns, reading):
    score = Score(Comparison(summary(verdict, estimate, **columns)))
    assert (score.verdict, score.standing, score.tone) == reading


def test_bars_margins_and_naive_share_one_axis(tmp_path):
    summaries = [
        summary("decrease", -2, naive=15, **GOAL),
        summary("decrease", -9, naive=0, metric="views", margin=0.05, **GOAL),
        summary("do not trust", 900, metric="wild"),
    ]
    rows = re.findall(r'<details class="score.*?</summary>', page_of(tables_of(summaries), tmp_path), re.DOTALL)

    def percents(pattern, row):
        # The values run from -10% to +15%, with 8% of that range to spare at each end.
        return [round(float(place) * 0.29 - 12, 1) for place in re.search(pattern, row).groups()]

    bar = r'<line x1="(\S+)%" x2="(\S+)%"[^>]*><circle cx="(\S+)%"'
    assert percents(bar, rows[0]) == [-3, -1, -2]
    assert percents(bar, rows[1]) == [-10, -8, -9]
    assert percents(r'<svg x="(\S+)%"', rows[0]) == [15]
    assert percents(r'class="margin" x1="(\S+)%"', rows[1]) == [-5]
    assert percents(r'class="harm" x="(\S+)%"', rows[1]) == [-12]
    assert "<circle" not in rows[2]


@pytest.mark.parametrize(
    ("values", "is_relative", "labels"),
    [
        ([-0.03, 0.17], True, "0 +5% +10% +15%"),
        ([0.0007], True, "0 +0.02% +0.04% +0.06%"),
        ([-300, None], False, "-300 -200 -100 0"),
        ([None], True, "-1% -0.5% 0 +0.5% +1%"),
    ],
)
def test_ticks_are_round(values, is_relative, labels):
    assert [label for _, label in Axis.over(values, is_relative).ticks] == labels.split()


@pytest.mark.parametrize(
    ("case", "settings", "sentence"),
    [
        (("decrease", -2, 9), {}, "Launching hd would lower watch_time per session by 2.0%."),
        (("increase", 2, 9, 10_000), {}, "Launching hd would raise watch_time per session by 0.020%."),
        (("increase", 2, 9, -100), {}, "Launching hd would raise watch_time per session by 2."),
        (("increase", 2, 9, -100), {}, "+1 to +3 +9 increase"),
        (("increase", 2, 9, 0), {}, "Launching hd would raise watch_time per session by 2."),
        (("increase", 2, 9, 0), {}, "in the metric's own unit: watch_time."),
        (("increase", 2, 9), {"spillover_trajectory": "viewer"}, "would raise watch_time per viewer by 2.0%."),
        (("increase", 2, 9), {"spillover_ratio_metrics": {"watch_time": {}}}, "would raise watch_time by 2.0%."),
        (("inconclusive", 0.5, 9), {}, "The test cannot tell whether hd raises or lowers watch_time per session."),
        (("do not trust", 2, 9), {}, "Do not trust the result for hd on watch_time per session."),
        (("decrease", -2, 9, 100, 0.5), {}, "by 2.0%. A full launch would lower it by about 4.0%."),
        (("decrease", -2, 9, 100, 0.5), {}, "at launch -4.0% -6.0% to -2.0%"),
        (("decrease", -2, 9, -100, 0.5), {}, "at launch -4 -6 to -2"),
        (("decrease", -2, 9, 100, 0.5), {}, "Only 50.0% of views were in the experiment."),
        (("inconclusive", 1.1, 9), {}, "Inconclusive although the interval leaves out 0: watch_time."),
    ],
)
def test_sentences(both, case, settings, sentence):
    for text in both(tables_of([summary(*case)], settings)):
        assert sentence in text.replace("Naive +9", "+9")


def test_a_plain_result_has_no_caveat(both):
    page, terminal = both(tables_of([summary("inconclusive", 0.9)]))
    assert terminal.endswith("+9.0% inconclusive")
    assert "A row opens its details. Health All checks of the data passed." in page
    assert "reliably finds a change of 1.4%" in page


@pytest.mark.parametrize("status", ["over", "closed"])
def test_a_stop_shows_the_figures_of_its_own_day(both, status):
    then = {f"decided_{name}": value for name, value in summary("decrease", -4).items() if name in DECIDED}
    tables = tables_of(
        [summary("inconclusive", -0.5, look_alpha=0.04, **GOAL, **then)],
        experiments=[experiment(status=status, is_sequential=True)],
        decisions=[decision(decided_on=date(2026, 3, 4))],
    )
    for text in both(tables):
        assert_in_order(text, "4 Mar 2026", "watch_time. watch_time -4.0% (-5.0% to -3.0%) Metric", "96% interval")
        assert "The decision on hd stands from an earlier look." in text


def test_a_running_crossover_with_looks(both):
    look = {"look_alpha": 0.001, "boundary": 3.0, "relative_boundary": 0.03}
    running = {"last_day": date(2026, 3, 2), "days_left": 12, "is_sequential": True, "swap_every_days": 2}
    tables = tables_of(
        [summary("inconclusive", -0.5, look_alpha=0.001)],
        {"spillover_by_day": True},
        experiments=[experiment(status="running", **running)],
        results_by_day=[result(-2, day=date(2026, 3, day), **look) for day in (1, 2)],
    )
    page, terminal = both(tables)
    for text in page, terminal:
        assert_in_order(text, "data to 2 Mar 2026", "12 days left", "99.9% interval", "at 0.10%", "every 2 days")
    assert "2 Mar 2026 -2.0% 3.0% (0.10%)" in page
    assert "reliably finds" not in page


def test_details_are_shares_of_controls_mean_like_the_lift(both):
    """Control has 100 and hd 20, so the observed mean is 60: the tables' own relative figures say -133%."""
    segment = {"segment_kind": "creator", "segment": "tier", "segment_value": None}
    tables = tables_of(
        [summary("decrease", -80, session_mean=60.0)],
        {"spillover_by_day": True, "spillover_creator_segments": {"tier": "tier"}},
        results_by_day=[result(-80, 60, day=END, warnings="warning: high_reach: Much.")],
        segments=[result(-80, 60, **segment)],
    )
    page, _ = both(tables)
    assert_in_order(page, "Read with care. High reach: 2026-03-14.", "-80.0% -81.5% to -78.5%", "(missing) -80.0%")
    assert "133" not in page


def test_details_keep_to_the_largest_segments_and_creators(both):
    segment = {"segment_kind": "session", "segment": "country"}
    tables = tables_of(
        FALL,
        {"spillover_session_segments": {"country": "country"}},
        segments=[result(i, segment_value=f"land{i}", sessions=100 + i, **segment) for i in range(24)],
        creators=[creator("star", 0.4), *(creator(f"c{i:02}", 0.02) for i in range(30))],
    )
    page, _ = both(tables)
    assert_in_order(page, "is 11.0 percentage points", "star", "bring 58.0%", "land23", "land12", "12 largest of 24")
    assert "land11" not in page


def test_only_a_failed_error_check_changes_the_exit_code():
    passed = check("unknown_arm", "error", None, failed=False)
    assert tables_of(FALL, data_quality=[check(), passed]).exit_code == ExitCode.DONE
    assert tables_of(FALL, data_quality=[check("unknown_arm", "error")]).exit_code == ExitCode.DATA_CHECK_FAILED


def test_a_warning_says_when_it_is_not_about_the_headline():
    def about(*estimators):
        return printed(tables_of(FALL, data_quality=[check(estimator=estimator) for estimator in estimators]))

    assert about("naive", "dq").endswith("Rows repeat. (only for dq, naive)")
    assert about("naive", "dq_dr").endswith("Rows repeat.")


def test_health_gives_each_cause_once(both):
    failed = "error: unknown_arm: Who is x?"
    summaries = [
        summary("do not trust", 2, metric="a", reason=failed, warnings=f"{failed} | warning: no_variation: b | c"),
        summary("do not trust", 2, metric="b", reason="A few creators carry the result."),
    ]
    checks = [check("unknown_arm", "error", "Who is x?"), check("few_creators_found", message="Hardly any.")]
    for text in both(tables_of(summaries, data_quality=checks), [Note("Few are found.", True, "few_creators_found")]):
        causes = ("Who is x?", "b | c (a)", "A few creators carry the result. (b)", "Few are found.", "Hardly any.")
        assert [text.count(cause) for cause in causes] == [1, 1, 1, 1, 0]


def test_a_check_that_covers_only_some_days_is_a_note(both):
    checks = [check(name, message="3 days are not covered.", failed=False) for name in ("a", "b")]
    page, terminal = both(tables_of(FALL, data_quality=checks))
    assert terminal.endswith("note: a, b: 3 days are not covered.")
    assert "All checks" not in page


def test_stale_and_missing_tables():
    by_day = [result(-2, day=END)]
    assert tables_of(FALL, {"spillover_by_day": True}, results_by_day=by_day).comparisons[0].by_day
    assert not tables_of(FALL, {"spillover_by_day": False}, results_by_day=by_day).comparisons[0].by_day
    assert "spillover__results_by_day is switched on" in printed(tables_of(FALL, {"spillover_by_day": True}))
    with pytest.raises(UserError, match=r"spillover__summary has not been built.*dbt run"):
        tables_of(FALL, summary=None)


def test_planning_and_its_checks_stand_apart_from_the_experiment(both):
    row = result(0, treated_share=0.5, days=7, detectable_effect=1.0, relative_detectable_effect=0.01)
    others = {
        "planning": [row | {"design": "crossover"}, row | {"design": "fixed"}],
        "data_quality": [check(experiment="(planning)")],
    }
    settings = {"spillover_planning": {"shares": [0.5]}}
    page, _ = both(tables_of(FALL, settings, **others))
    assert_in_order(page, "All checks", "Planning", "fixed arms 50.0% 7 1.0%", "crossover", "Rows repeat.")
    page, terminal = both(tables_of([], settings, experiments=[], **others))
    assert page.startswith("Planning")
    assert terminal == "The report has the planning or A/A figures. warning: duplicates: Rows repeat."


def test_an_aa_check_without_assignments(both):
    rates = {"alpha": 0.05, "false_positive_rate": 0.06, "monte_carlo_error": 0.007}
    tables = tables_of(
        [], {"spillover_aa_check": True}, experiments=[], aa_check=[result(0, **rates)], data_quality=[check()]
    )
    assert_in_order(both(tables)[0], "launch", "no verdict", "Rows repeat.", "watch_time hd dq_dr 6.0% 0.70%")


def test_a_closed_result_is_not_mixed_with_a_reopened_one(both):
    closed = experiment(status="closed", problem="The closed one stands.")
    tables = tables_of(FALL, experiments=[closed], results=[result(77)], creators=[creator("newcomer", 1.0)])
    page, _ = both(tables)
    assert "The closed one stands." in page
    assert "+77" not in page
    assert "newcomer" not in page


def test_a_name_cannot_steer_the_terminal():
    assert "\x1b" not in printed(tables_of([summary("decrease", -2, arm="\x1b[2J")]))
