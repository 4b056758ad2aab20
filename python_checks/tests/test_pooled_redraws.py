"""Beyond 1,000 creators the small ones are redrawn in pools, and only results that decide get more draws."""

import json
from dataclasses import replace

import numpy as np
import pytest

from python_checks.cases.many_creators import many_creators
from python_checks.expected.compare import assert_matches_reference, where
from python_checks.expected.described import assert_columns_are_described
from spillover.project.host_project import _follow
from spillover.terminal.progress import Step

HALVES = {"control": 0.5, "treatment": 0.5}
THIRDS = {"control": 0.4, "treatment": 0.3, "other": 0.3}
FOUR_DAYS = {"start": "2026-03-01", "end": "2026-03-04"}


def with_a_large_effect():
    """Sixty creators, of whom the odd ones are treated and watched three times as long."""
    case = many_creators()
    creators = np.arange(3000) % 60
    impressions = {column: values[:3000] for column, values in case.impressions.items()}
    impressions |= {"creator_id": creators, "watch_time": impressions["watch_time"] * (1 + 2 * (creators % 2))}
    designs = {
        "fixed": {"arms": HALVES},
        "sequential": {"arms": HALVES, "sequential": True, **FOUR_DAYS},
    }
    assignments = {
        "experiment": [name for name in designs for _ in range(60)],
        "creator_id": list(range(60)) * 2,
        "arm": list(HALVES) * 60,
    }
    return replace(case, impressions=impressions, assignments=assignments).with_settings(
        experiments=designs, goals={"watch_time": {"better": "higher"}}, redraws="auto"
    )


@pytest.fixture(scope="module")
def pooled(run_case):
    return run_case(many_creators())


@pytest.fixture(scope="module")
def automatic(run_case):
    return run_case(with_a_large_effect())


def test_p_values_bands_and_false_positive_rates_are_the_references(pooled):
    assert_matches_reference(pooled.table, many_creators())
    assert_columns_are_described(pooled)


def test_a_draw_costs_no_more_than_the_large_creators_and_the_pools(pooled):
    for table, keys, most in [("large_creators", "", 1000), ("pools", ", slice_number", 256)]:
        rows = pooled.query(
            f"select count(*) as units from int_spillover__{table} group by comparison_number, metric_number {keys}"
        )
        assert 0.9 * most < max(row["units"] for row in rows) <= most


def test_a_number_of_draws_holds_for_every_result(pooled):
    assert pooled.query("select distinct draws from int_spillover__redrawn_results") == [{"draws": 199}]


def test_automatic_draws_give_the_references_figures(automatic):
    assert_matches_reference(automatic.table, with_a_large_effect())
    assert where(automatic.table("settings"), setting="spillover_redraws")[0]["value"] == '"auto"'


def test_only_dq_dr_at_strict_looks_gets_more_draws(automatic):
    """Four metrics at the level 0.05 / 15 have the threshold 1 / 1200, which 999 draws could not reach."""
    assert automatic.query("""
        select distinct experiment, estimator, draws from int_spillover__look_results where draws <> 999
    """) == [{"experiment": "sequential", "estimator": "dq_dr", "draws": 5 * 1200 - 1}]
    [decision] = where(automatic.table("decisions"), experiment="sequential")
    assert decision["decision"] == "launch" and str(decision["decided_on"]) < FOUR_DAYS["end"]


@pytest.mark.parametrize(
    ("exact_test", "expected"),
    [
        # 5 / threshold - 1, where alpha is 1 / 1000. A goal counts as a metric, and the parts of a ratio do not.
        (True, {"arms": 5 * 8 * 1000 - 1, "own": 5 * 2 * 1000 - 1, "one_day": 5 * 4 * 1000 - 1, "year": 1_000_000}),
        (False, dict.fromkeys(["arms", "own", "one_day", "year"], 5 * 1000 - 1)),
    ],
)
def test_automatic_draws_follow_each_experiments_strictest_threshold(load_case, exact_test, expected):
    designs = {
        "arms": {"arms": THIRDS},
        "own": {"arms": HALVES, "metrics": ["likes_per_second"], "goals": {"stalls": {"better": "lower"}}},
        "one_day": {"arms": HALVES, "sequential": True, "start": "2026-03-03", "end": "2026-03-03"},
        "year": {"arms": HALVES, "sequential": True, "start": "2026-03-01", "end": "2027-03-01"},
    }
    assignments = {
        "experiment": [name for name in designs for _ in range(60)],
        "creator_id": list(range(60)) * len(designs),
        "arm": list(HALVES) * 30 * len(designs),
    }
    case = replace(with_a_large_effect(), assignments=assignments).with_settings(
        experiments=designs, alpha=0.001, exact_test=exact_test, today="2026-03-05"
    )
    warehouse = load_case(case)
    warehouse.build(case.settings, up_to="int_spillover__redrawn_results")
    rows = warehouse.query("""
        select experiment, min(draws) as fewest, max(draws) as most from int_spillover__redrawn_results
        join stg_spillover__comparisons using (comparison_number)
        join stg_spillover__experiments using (experiment_number)
        group by experiment
    """)
    assert {row["experiment"]: row["most"] for row in rows} == expected
    assert {row["fewest"] for row in rows} == {5 * 1000 - 1}


def test_draws_that_are_neither_a_number_nor_auto_are_refused(warehouse):
    with pytest.raises(RuntimeError, match=r"`spillover_redraws` is many\. Give a whole number, or auto"):
        warehouse.build(many_creators().with_settings(redraws="many").settings, up_to="stg_spillover__definitions")


def test_the_progress_line_names_the_draws_while_they_run():
    progress = Step("dbt run")

    def events():
        for name, data in [
            ("LogStartLine", {"index": 60, "total": 73, "node_info": {"node_name": "int_spillover__redraws"}}),
            ("JinjaLogInfo", {"msg": "spillover: up to 5999 draws of the arms"}),
        ]:
            yield json.dumps({"info": {"name": name}, "data": data})
        shown.append(progress.detail)

    shown = []
    _follow(events(), progress)
    assert shown == ["60 of 73, int_spillover__redraws: up to 5999 draws of the arms"]
