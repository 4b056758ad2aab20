"""What the page and the terminal say about one experiment."""

import re
from datetime import date

import pytest

from python_checks.reference.decisions import DECIDED
from python_checks.tests.report.made_up import (
    END,
    assert_in_order,
    check,
    creator,
    decision,
    experiment,
    lifts,
    page_of,
    printed,
    result,
    summary,
    tables_of,
    text_of,
)
from spillover.errors import ExitCode, UserError
from spillover.notes import Note
from spillover.report.axis import Axis
from spillover.report.contents import Comparison
from spillover.report.readout import readouts
from spillover.report.scorecard import Score

GOAL = {"better": "higher"}
GUARDRAIL = {"better": "higher", "margin": 0.05}
FALL = [summary("decrease", -2)]


def test_the_opening_then_goals_guardrails_and_the_rest_then_errors_first(both):
    summaries = [
        summary("inconclusive", 0.5, metric="a_like", mean=50),
        summary("increase", 4, metric="reports", better="lower", margin=0.02, standing="breached"),
        summary("inconclusive", 0.25, metric="time", standing="open", **GOAL),
        summary("decrease", -2, standing="worse", **GOAL),
    ]
    reason = "Significantly worse: watch_time. Harmed beyond the margin: reports."
    checks = [check(), check("unknown_arm", "error", "Who is x?")]
    for text in both(tables_of(summaries, decisions=[decision(reason=reason)], data_quality=checks)):
        assert_in_order(
            text,
            *("launch", "over", "1 Mar to 14 Mar 2026", "1,000 sessions", "90%, 180 creators", "10%, 20 creators"),
            *("do not launch", "14 Mar 2026"),
            f"{reason} watch_time -2.0% (-3.0% to -1.0%) reports +4.0% (+3.0% to +5.0%)",
            *("Control", "95% interval", "+0.25%", "-2.0%", "+9.0%", "+8.0% to +10.0%", "worse"),
            *(
                "reports",
                "breached",
                "beyond margin",
                "a_like",
                "50",
                "+1.0%",
                "-1.0% to +3.0%",
                "+18.0%",
                "inconclusive",
            ),
            *("Who is x?", "Rows repeat."),
        )
        assert "time +0.25% (" not in text  # A goal, but no cause of the decision.


@pytest.mark.parametrize(
    ("verdict", "columns", "reading"),
    [
        ("increase", {}, ("increase", "", "plain")),
        ("increase", GOAL, ("increase", "", "plain")),  # Archived by an earlier release, so without a standing.
        ("inconclusive", {**GOAL, "standing": "better"}, ("better", "", "good")),
        ("increase", {"better": "lower", "standing": "worse"}, ("worse", "", "bad")),
        ("inconclusive", {**GOAL, "standing": "open"}, ("open", "no clear change", "plain")),
        ("inconclusive", {**GUARDRAIL, "standing": "safe"}, ("safe", "within its 5% margin", "good")),
        ("decrease", {**GUARDRAIL, "standing": "unproven"}, ("unproven", "may be beyond margin", "warning")),
        ("decrease", {**GUARDRAIL, "standing": "breached"}, ("breached", "beyond margin", "bad")),
        ("inconclusive", {**GOAL, "standing": "untrusted"}, ("do not trust", "", "error")),
        ("do not trust", {}, ("do not trust", "", "error")),
    ],
)
def test_a_row_shows_the_standing_or_else_the_verdict(verdict, columns, reading):
    score = Score(Comparison(summary(verdict, 3, **columns)))
    assert (score.verdict, score.verdict_note, score.tone) == reading


@pytest.mark.parametrize(
    ("word", "is_sequential", "standings", "causes"),
    [
        ("launch", False, "better open safe", "better safe"),
        ("do not launch", False, "better worse safe unproven breached", "worse breached"),
        ("no evidence", False, "open safe unproven", "open unproven"),
        ("no evidence", False, "better open safe unproven", "unproven"),
        ("keep running", True, "open safe", "open"),
        ("keep running", False, "open safe", ""),
        ("do not trust", False, "better untrusted", ""),
    ],
)
def test_a_card_of_an_earlier_release_finds_its_causes_by_their_standings(word, is_sequential, standings, causes):
    summaries = [summary("increase", 3, metric=name, standing=name, **GOAL) for name in standings.split()]
    reason = f"Read the warnings for: {', '.join(standings.split())}."
    tables = tables_of(
        summaries, decisions=[decision(word, reason)], experiments=[experiment(is_sequential=is_sequential)]
    )
    assert {cause.standing for cause in readouts(tables)[0].decisions[0].causes} == set(causes.split())


def test_a_goal_that_decided_a_launch_is_nowhere_called_inconclusive(both):
    tables = tables_of([summary("inconclusive", 2, standing="better", **GOAL)], decisions=[decision("launch")])
    page, terminal = both(tables)
    assert "Launching hd would raise watch_time per session by 2.0%." in page
    assert not re.search("inconclusive|cannot tell|No clear change", page + terminal)


def test_no_evidence_says_what_is_still_open(both):
    tables = tables_of([summary("inconclusive", 0.5, standing="open", **GOAL)], decisions=[decision("no evidence")])
    for text in both(tables):
        assert_in_order(text, "Still open: watch_time +0.50% (-0.50% to +1.5%)", "not mean that there is no effect")


@pytest.mark.parametrize("second", ["launch", "no evidence"])
def test_two_arms_that_may_launch_were_not_compared(both, second):
    summaries = [summary("increase", 3, arm=arm) for arm in ("hd", "uhd")]
    for text in both(tables_of(summaries, decisions=[decision("launch"), decision(second, arm="uhd")])):
        assert ("hd and uhd were each compared with control, and not with each other." in text) == (second == "launch")


def test_the_opening_has_the_first_day_and_what_narrows_the_question(both):
    keys = {
        "launch_to": " Enrolled",
        "only_sessions": {"country": ["ID", "MY"], "device": "phone"},
        "skip_days": ["2026-03-05", "2026-03-04"],
        "min_days": 7,
        "stopped_on": "2026-03-09",
    }
    row = experiment(keys=keys, start_day=None, first_day=date(2026, 3, 2))
    for text in both(tables_of([summary("decrease", -2, enrolled_share=0.5)], experiments=[row])):
        assert_in_order(
            text,
            *(
                "2 Mar to 14 Mar 2026",
                "to the enrolled creators only",
                "with country ID or MY and device phone",
            ),
            *("Skipped days: 4 Mar, 5 Mar.", "at least 7 days", "stopped on 9 Mar 2026"),
            *("A full launch to the enrolled creators would", "at launch are for the enrolled creators"),
        )


@pytest.mark.parametrize(
    ("arms", "shown"),
    [
        ({"hd": 10, "control": 90, "old": 0}, "control (90%, 180 creators); hd (10%, 20 creators)"),
        ({"hd": "10 %", "control": "90%"}, "control (90%, 180 creators); hd (10%, 20 creators)"),
        ({"hd": "share", "control": "1 - share"}, "control (180 creators); hd (20 creators)"),
    ],
)
def test_shares_in_any_form(arms, shown):
    assert f"Arms: {shown} Launching" in printed(tables_of(FALL, experiments=[experiment(arms=arms)]))


def bars_of(summaries, folder):
    return re.findall(r'<details class="score.*?</summary>', page_of(tables_of(summaries), folder), re.DOTALL)


def test_bars_margins_and_direct_lifts_share_one_axis(tmp_path):
    summaries = [
        summary("decrease", -2, direct=14, **GOAL),
        summary("decrease", -9, direct=0, metric="views", **GUARDRAIL),
        summary("do not trust", 20, metric="wild"),
    ]
    rows = bars_of(summaries, tmp_path)

    def percents(pattern, row):
        # The values run from -10% to +15%, with 8% of that range to spare at each end.
        return [round(float(place) * 0.29 - 12, 1) for place in re.search(pattern, row).groups()]

    bar = r'<line x1="(\S+)%" x2="(\S+)%"[^>]*><circle cx="(\S+)%"'
    assert percents(bar, rows[0]) == [-3, -1, -2]
    assert percents(bar, rows[1]) == [-10, -8, -9]
    assert percents(r'"direct"><line x1="(\S+)%" x2="(\S+)%"[^>]*><svg x="(\S+)%"', rows[0]) == [13, 15, 14]
    assert percents(r'class="margin" x1="(\S+)%"', rows[1]) == [-5]
    assert percents(r'class="harm" x="(\S+)%"', rows[1]) == [-12]
    assert "<circle" not in rows[2]


def test_a_noisy_guardrail_runs_off_the_edge(tmp_path):
    goal = summary("increase", 2, direct=2, **GOAL)
    noisy = summary("inconclusive", 40, direct=2, half_width=150, metric="reports", better="lower", margin=0.5)
    (alone,), (beside, guardrail) = bars_of([goal], tmp_path), bars_of([goal, noisy], tmp_path)
    assert beside == alone
    assert 'x1="0%" x2="100%"' in guardrail
    assert guardrail.count('class="beyond"') == 2
    assert "<circle" not in guardrail  # On the edge it would read as a smaller lift.
    assert "-110.0% to +190.0%" in guardrail


@pytest.mark.parametrize(
    ("values", "is_relative", "labels"),
    [
        ([-0.03, 0.17], True, "0 +5% +10% +15%"),
        ([0.0007], True, "0 +0.04%"),
        ([-300, None], False, "-300 -200 -100 0"),
        ([None], True, "-1% -0.5% 0 +0.5% +1%"),
    ],
)
def test_ticks_are_round_and_leave_room_for_their_labels(values, is_relative, labels):
    assert [label for _, label in Axis.over(values, is_relative).ticks if label] == labels.split()


@pytest.mark.parametrize(
    ("case", "settings", "sentence"),
    [
        (("decrease", -2, 9), {}, "Launching hd would lower watch_time per session by 2.0%."),
        (("increase", 2, 9, 10_000), {}, "Launching hd would raise watch_time per session by 0.020%."),
        (("increase", 2, 9, -100), {}, "Launching hd would raise watch_time per session by 2."),
        (("increase", 2, 9, -100), {}, "+1 to +3 +9 +8 to +10 increase"),
        (("increase", 2, 9, 0), {}, "Launching hd would raise watch_time per session by 2."),
        (("increase", 2, 9, 0), {}, "in the metric's own unit: watch_time."),
        (("increase", 2, 9), {"spillover_ratio_metrics": {"watch_time": {}}}, "would raise watch_time by 2.0%."),
        (("inconclusive", 0.5, 9), {}, "The test cannot tell whether hd raises or lowers watch_time per session."),
        (("do not trust", 2, 9), {}, "Do not trust the result for hd on watch_time per session."),
        (("decrease", -2, 9, 100, 0.5), {}, "by 2.0%. A full launch would lower it by about 4.0%."),
        (("decrease", -2, 9, 100, 0.5), {}, "at launch -4.0% -6.0% to -2.0%"),
        (("decrease", -2, 9, -100, 0.5), {}, "at launch -4 -6 to -2"),
        (("decrease", -2, 9, 100, 0.5), {}, "Only 50.0% of views were in the experiment."),
        (("inconclusive", 1.1, 9), {}, "No clear change although the interval leaves out 0: watch_time."),
    ],
)
def test_sentences(both, case, settings, sentence):
    for text in both(tables_of([summary(*case)], settings)):
        assert sentence in text.replace("Direct +9", "+9")


def test_a_plain_result_has_no_caveat(both):
    page, terminal = both(tables_of([summary("inconclusive", 0.9)]))
    assert terminal.endswith("inconclusive Direct counts only the treated views, as an ordinary A/B tool would.")
    assert "A row opens its details. Health of launch All checks of the data passed." in page
    assert "reliably finds a change of 1.4%" in page


@pytest.mark.parametrize(("per", "words"), [("viewer_day", "viewer-day"), ("impression", "view")])
def test_the_summary_says_what_a_mean_is_over(both, per, words):
    for text in both(tables_of([summary("increase", 2, per=per)])):
        assert f"would raise watch_time per {words} by 2.0%." in text


@pytest.mark.parametrize(("status", "standing"), [("over", "worse"), ("closed", "worse"), ("closed", None)])
def test_a_stop_shows_the_figures_of_its_own_day(both, status, standing):
    then = {f"decided_{name}": value for name, value in summary("decrease", -4).items() if name in DECIDED}
    tables = tables_of(
        [summary("inconclusive", -0.5, look_alpha=0.04, standing=standing, **GOAL, **then)],
        experiments=[experiment(status=status, is_sequential=True)],
        decisions=[decision(decided_on=date(2026, 3, 4))],
    )
    for text in both(tables):
        assert_in_order(text, "On 4 Mar: watch_time -4.0% (-5.0% to -3.0%) Latest, to 14 Mar: watch_time -0.50%")
        assert_in_order(text, "96% interval", "-0.50%", "inconclusive", "was worse on 4 Mar" if standing else "")
        assert "The decision on hd stands from an earlier look." in text


def test_a_running_crossover_with_looks(both):
    look = {"look_alpha": 0.001, **lifts("lift", -2, half_width=4)}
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
    assert "2 Mar 2026 -2.0% -6.0% to +2.0% 99.9%" in page
    assert "reliably finds" not in page


def test_days_and_segments_have_the_tables_lifts(both):
    """Control has 100 and hd 20, so the observed mean is 60, of which the estimate would be -133%."""
    tier = {"segment_kind": "creator", "segment": "tier", "segment_value": None} | lifts("launch_lift", -30, 40)
    device = {
        "segment_kind": "session",
        "segment": "device",
        "segment_value": "tv",
        **dict.fromkeys(lifts("launch_lift", 0)),
    }
    tables = tables_of(
        [summary("decrease", -80, session_mean=60.0)],
        {"spillover_by_day": True, "spillover_creator_segments": {"tier": "tier"}},
        results_by_day=[result(-80, day=END, session_mean=60.0, warnings="warning: high_reach: Much.")],
        segments=[result(-30, session_mean=60.0, **tier), result(-10, 20, session_mean=15.0, **device)],
    )
    assert_in_order(
        both(tables)[0],
        *("High reach, so read these with care: 2026-03-14.", "-80.0% -81.5% to -78.5%", "tv -50.0% -55.0% to -45.0%"),
        *("Lift at launch", "Part of the lift", "(missing) -75.0% -77.5% to -72.5% -30.0%"),
    )


@pytest.mark.parametrize("lift_columns", ["absent", "of a negative mean"])
def test_days_and_segments_without_usable_lifts_are_in_the_metrics_unit(both, lift_columns):
    row = result(-8, -20, day=END, segment_kind="session", segment="device", segment_value="tv")
    row = {name: value for name, value in row.items() if lift_columns != "absent" or "lift" not in name}
    settings = {"spillover_by_day": True, "spillover_session_segments": {"device": "device"}}
    page, _ = both(tables_of(FALL, settings, results_by_day=[row], segments=[row]))
    assert_in_order(page, "14 Mar 2026 -8 -9.5 to -6.5", "tv -8 -9 to -7", "In the metric's own unit.")


def test_a_look_without_a_lift_has_the_interval_of_its_own_level(both):
    tables = tables_of(
        [summary("decrease", -8, mean=-20)],
        {"spillover_by_day": True},
        experiments=[experiment(is_sequential=True)],
        results_by_day=[result(-8, -20, day=END, look_alpha=0.001, boundary=3.0)],
    )
    assert "14 Mar 2026 -8 -11 to -5 99.9%" in both(tables)[0]


def test_the_chart_by_day_names_its_first_and_last_day(tmp_path):
    by_day = [result(-2, day=date(2026, 3, day)) for day in range(1, 15)]
    page = page_of(tables_of(FALL, {"spillover_by_day": True}, results_by_day=by_day), tmp_path)
    assert re.findall(r">(\d+) Mar</text>", page) == ["1", "8", "14"]


def test_the_estimator_behind_the_lift_is_marked_and_each_is_explained(both):
    assert_in_order(
        both(tables_of(FALL))[0],
        *("dq_dr gives the lift the rest of the session, less a baseline -2", "dq the rest of the session, without"),
        *("naive only the treated views, without", "naive_dr only the treated views, less a baseline"),
    )


def test_an_untrusted_result_is_marked_in_each_part_of_its_details(tmp_path):
    row = result(-8, day=END, segment_kind="session", segment="device", segment_value="tv")
    settings = {"spillover_by_day": True, "spillover_session_segments": {"device": "device"}}
    parts = {"results_by_day": [row], "segments": [row], "creators": [creator("star", 0.4)]}
    page = page_of(tables_of([summary("do not trust", -2)], settings, **parts), tmp_path)
    for heading in ("By day", "Variance by creator", "By device", "own unit"):
        assert f"{heading} ! do not trust" in text_of(page)
    assert not re.search("<circle|<polyline", page)


def test_details_keep_to_the_largest_segments_and_creators(both):
    segment = {"segment_kind": "session", "segment": "country"}
    tables = tables_of(
        FALL,
        {"spillover_session_segments": {"country": "country"}},
        segments=[result(i, segment_value=f"land{i}", sessions=100 + i, **segment) for i in range(24)],
        creators=[creator("star", 0.4), *(creator(f"c{i:02}", 0.02) for i in range(30))],
    )
    page, _ = both(tables)
    assert_in_order(page, "would report +9.0%", "star", "bring 58.0%", "land23", "land12", "12 of 24 values")
    assert "land11" not in page


def test_only_a_failed_error_check_changes_the_exit_code():
    passed = check("unknown_arm", "error", None, failed=False)
    assert tables_of(FALL, data_quality=[check(), passed]).exit_code == ExitCode.DONE
    assert tables_of(FALL, data_quality=[check("unknown_arm", "error")]).exit_code == ExitCode.DATA_CHECK_FAILED


def test_health_leaves_out_estimators_that_decide_nothing(both):
    checks = [check(estimator=name, message=f"Few for {name}.") for name in ("naive", "dq", "dq_dr")]
    results = [result(-2), result(None, estimator="ope", warnings="warning: weight_overflow: Too large.")]
    page, terminal = both(tables_of(FALL, data_quality=checks, results=results))
    for text in page, terminal:
        assert re.findall(r"Few for \w+|Too large", text) == ["Few for dq_dr"]
    assert "Weight overflow, so read these with care: ope." in page


@pytest.mark.parametrize("root", ["error: unknown_arm: Who is x?", "warning: few_creators_found: Hardly any."])
def test_health_leads_with_the_root_cause(root):
    checks = [
        check("exposure_mismatch", "error"),
        check("unknown_arm", "error", "Who is x?"),
        check("duplicates"),
        check("few_creators_found", message="Hardly any."),
    ]
    untrusted = summary("do not trust", 2, reason=f"{root} | error: exposure_mismatch: Rows repeat.")
    (readout,) = readouts(tables_of([untrusted], data_quality=checks))
    assert [problem.check for problem in readout.problems[:2]] == [root.split(": ")[1], "exposure_mismatch"]


def test_creators_have_their_own_rows_and_their_own_health(both):
    spoiled, strays = "error: exposure_mismatch: More views.", "warning: stray_arms: Who is x?"
    posts = {"metric": "posts", "per": "creator", "standing": "better", "arm_creators": 25, "warnings": strays}
    tables = tables_of(
        [
            summary("increase", 32, direct=None, **posts, **GOAL),
            summary("do not trust", 2, reason=spoiled, warnings=f"{spoiled} | {strays}"),
        ],
        decisions=[decision("launch")],
        data_quality=[check("exposure_mismatch", "error", "More views."), check("stray_arms", message="Who is x?")],
        creators=[creator("star", 0.4, metric="posts") | {"exposures": None}],
    )
    page, terminal = both(tables)
    for text in page, terminal:
        assert_in_order(
            text,
            *("10%, 20 creators", "posts +32.0%", "Viewers' metrics, per session", "1 error, 1 warning", "watch_time"),
            *("do not trust", "Creators' own activity, per creator", " 1 warning", "posts", "better"),
            *("viewers' metrics only", "More views.", "Who is x?"),
        )
        assert text.count("metrics only") == 1
        assert not re.search("Direct|Exposures", text.partition("Creators' own")[2])
    assert "In this test, hd raised posts per creator by 32.0%, against control." in page
    assert "Launching" not in page + terminal
    assert "taking views from the others" in terminal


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
    assert printed(tables_of(FALL, data_quality=checks, experiments=[experiment(), experiment("b")])).endswith(
        "(launch)"
    )


def test_stale_and_missing_tables():
    by_day = [result(-2, day=END)]
    assert tables_of(FALL, {"spillover_by_day": True}, results_by_day=by_day).comparisons[0].by_day
    assert not tables_of(FALL, {"spillover_by_day": False}, results_by_day=by_day).comparisons[0].by_day
    assert "spillover__results_by_day is switched on" in printed(tables_of(FALL, {"spillover_by_day": True}))
    with pytest.raises(UserError, match=r"spillover__summary has not been built.*dbt run"):
        tables_of(FALL, summary=None)


def test_an_aa_check_without_assignments(both):
    rates = {"alpha": 0.05, "false_positive_rate": 0.06, "monte_carlo_error": 0.007}
    tables = tables_of(
        [], {"spillover_aa_check": True}, experiments=[], aa_check=[result(0, **rates)], data_quality=[check()]
    )
    assert_in_order(both(tables)[0], "launch", "no verdict", "Rows repeat.", "watch_time hd dq_dr 6.0% 0.70%")


@pytest.mark.parametrize("status", ["closed", "invalid"])
def test_a_closed_result_is_not_mixed_with_a_later_one_of_its_name(both, status):
    closed = experiment(status=status, closed_on=END, problem="The closed one stands.")
    tables = tables_of(FALL, experiments=[closed], results=[result(77)], creators=[creator("newcomer", 1.0)])
    page, _ = both(tables)
    assert_in_order(page, "1 Mar to 14 Mar 2026", "The closed one stands.", "would lower")
    assert "+77" not in page
    assert "newcomer" not in page


def test_a_name_cannot_steer_the_terminal():
    assert "\x1b" not in printed(tables_of([summary("decrease", -2, arm="\x1b[2J")]))
