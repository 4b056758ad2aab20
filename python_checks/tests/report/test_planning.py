"""Planning in the page and the terminal."""

import re

import pytest

from python_checks.tests.report.made_up import END, START, assert_in_order, check, page_of, result, summary, tables_of

SETTINGS = {"spillover_planning": {"shares": [0.1, 0.5]}}
DESIGNS = {("crossover", 0.5): 0.28, ("fixed", 0.1): 1.4, ("fixed", 0.5): 0.84}


def planning(metric="watch_time", mean=100):
    """The detectable lift is each design's figure over the days."""
    return [
        result(0, metric=metric, design=design, treated_share=share, days=days, power=0.9, is_projected=days > 14)
        | {"detectable_effect": 100 * size / days, "relative_detectable_effect": size / days if mean else None}
        | {"first_day": START, "last_day": END, "sessions": 100 * days if days <= 14 else None}
        for (design, share), size in DESIGNS.items()
        for days in (*range(1, 15), 28, 56)
    ]


def test_planning_says_what_it_rests_on_and_marks_what_is_projected(both):
    page, terminal = both(tables_of([], SETTINGS, experiments=[], planning=planning()))
    for text in page, terminal:
        assert_in_order(text, "14 days, 1 Mar to 14 Mar 2026", "1,400 sessions", "200 creators", "power 90%")
    assert page.startswith("Planning")
    assert "10% treated 50% treated crossover 1 day 140.0% 84.0% 28.0% 7 days 20.0% 12.0% 4.0%" in page
    assert "28 days, projected 5.0% 3.0% 1.0%" in page
    assert "14 days 28 days* 56 days* 10% treated 140.0% 20.0% 10.0% 5.0% 2.5%" in terminal


def test_each_metric_has_a_chart_with_a_line_for_each_design(tmp_path):
    page = page_of(tables_of([], SETTINGS, experiments=[], planning=planning() + planning("net", mean=0)), tmp_path)
    assert "net <small>in its own unit" in page
    rehearsed, projected = (re.findall(rf'"{kind}" points="(.*?)"', page) for kind in ("rehearsed", "projected"))
    assert len(rehearsed) == len(projected) == 2 * len(DESIGNS)
    days, heights = zip(*(map(float, point.split(",")) for point in projected[0].split()), strict=True)
    assert days == (14, 28, 56)
    assert heights == pytest.approx([heights[0], heights[0] / 2, heights[0] / 4], abs=0.1)


def test_planning_and_its_checks_stand_apart_from_the_experiment(both, tmp_path):
    checks = [check(experiment="(planning)")]
    tables = tables_of([summary("decrease", -2)], SETTINGS, planning=planning(), data_quality=checks)
    assert_in_order(both(tables)[0], "All checks", "Planning", "crossover", "Rows repeat.")
    assert 'href="#planning"' in page_of(tables, tmp_path).partition("</nav>")[0]
