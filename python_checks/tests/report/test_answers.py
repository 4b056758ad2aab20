"""Which arm, which segment, and how many more days."""

import pytest

from python_checks.tests.report.made_up import assert_in_order, decision, experiment, lifts, result, summary, tables_of

GOAL = {"better": "higher"}
TWO_GAINS = [summary("increase", size, arm=arm, standing="better", **GOAL) for arm, size in (("hd", 8), ("uhd", 26))]


def pairs(size, verdicts):
    return [
        result(0, arm=arm, other_arm=other, verdict=verdict, **lifts("lift", sign * size))
        for arm, other, sign, verdict in zip(("uhd", "hd"), ("hd", "uhd"), (1, -1), verdicts, strict=True)
    ]


def test_the_best_arm_comes_first_with_its_lead(both):
    decisions = [decision("launch", is_best=False, beaten_by="uhd"), decision("launch", arm="uhd", is_best=True)]
    page, terminal = both(tables_of(TWO_GAINS, decisions=decisions, arm_pairs=pairs(17, ["increase", "decrease"])))
    for text in page, terminal:
        assert_in_order(
            text, "uhd is best", "than hd on a goal", "uhd against hd: watch_time +17.0% (+16.0% to +18.0%)"
        )
        assert "hd against uhd" not in text
    assert_in_order(page, "✓ launch uhd best", "✓ launch hd decided", "Arm against arm", "uhd hd +17.0%")


def test_arms_that_cannot_be_told_apart(both):
    decisions = [decision("launch", arm=a, is_best=False, tied_with=b) for a, b in (("hd", "uhd"), ("uhd", "hd"))]
    for text in both(tables_of(TWO_GAINS, decisions=decisions, arm_pairs=pairs(0.5, ["inconclusive"] * 2))):
        assert "No arm is clearly best. hd and uhd cannot be told apart on any goal. uhd against hd" in text


def test_pairs_of_arms_that_are_gone_are_left_out(both):
    assert "uhd" not in both(tables_of(TWO_GAINS[:1], arm_pairs=pairs(17, ["increase", "decrease"])))[0]


def with_segments(differing, **others):
    """The smallest of 20 countries has a lift of 12%, and all other values 5%."""
    values = [("country", f"land{i}", 100 + i) for i in range(20)] + [("app", "ios", 900), ("app", "web", 900)]
    rows = [
        result(12 if value == "land0" else 5, segment_kind="session", segment=name, segment_value=value, sessions=size)
        | lifts("difference", 7 if value == "land0" else 0)
        | {"differs": value in differing, "difference_p_value": 0.002}
        for name, value, size in values
    ]
    return tables_of([summary("increase", 5)], {"spillover_session_segments": {"a": "b"}}, segments=rows, **others)


def test_a_segment_that_differs_leads_however_small_it_is(both):
    page, terminal = both(with_segments(["land0"]))
    for text in page, terminal:
        assert_in_order(text, "country land0: watch_time +12.0% (+11.0% to +13.0%), against +5.0% overall", "Metric")
    assert_in_order(page, "By country", "land0 +12.0%", "differs +7.0% +6.0% to +8.0%, p 0.002", "land19", "By app")


def test_no_segment_differs(both):
    for text in both(with_segments([])):
        assert "No segment clearly differs from the overall lift. Tested: app and country." in text
    for text in both(with_segments(["land0"], experiments=[experiment(status="running", days_left=3)])):
        assert "differs" not in text


@pytest.mark.parametrize(
    ("word", "helps", "sentence"),
    [
        ("keep running", True, "after 10 days, this test should find a change in watch_time of 4.0% or more."),
        (
            "no evidence",
            True,
            "A new test of 14 days should find a change in watch_time of 3.0% or more, and one of 28 days 2.0%.",
        ),
        ("no evidence", False, "More days would hardly help with watch_time: even a new test of 28 days would find"),
    ],
)
def test_the_outlook_of_an_undecided_arm(both, word, helps, sentence):
    outlook = [
        result(0, horizon=horizon, days=float(days), days_so_far=7, more_days_help=helps, detectable_lift=size)
        for horizon, days, size in (("planned end", 10, 0.04), ("twice", 14, 0.03), ("four times", 28, 0.02))
        if word == "keep running" or horizon != "planned end"
    ]
    rows = [summary("inconclusive", 0.5, standing="open", is_cause=True, **GOAL)]
    tables = tables_of(
        rows,
        {"spillover_by_day": True},
        decisions=[decision(word)],
        outlook=outlook,
        results_by_day=[result(None, day=None)],
    )
    for text in both(tables):
        assert sentence in text
