"""Sessions of every length, with every kind of tie and duplicate."""

from datetime import timedelta

import pytest

from python_checks.cases import messy_case
from python_checks.cases.variants import HALF, METRICS
from python_checks.expected.compare import assert_matches_reference
from python_checks.scenarios.daily import day, rows_of, with_rows

LENGTHS = [1, 2, 129, 400]
SETTINGS = {
    "plain": {},
    "position": {"columns": {"position": "slot"}, "batch_rows": 300},
    "wide": {
        **METRICS,
        "columns": {"session_id": "visit_id"},
        "trajectory": "viewer_day",
        "features": {"predicted": "predicted"},
        "session_segments": {"country": "country"},
        "experiments": {"half": HALF | {"baseline_fit": "holdout"}},
        "holdout_share": 0.3,
    },
}


def session(rows, length):
    """The messy log's creators and values, nulls included, 20 seconds apart and across a midnight."""
    return [
        row | {"viewed_at": day(1.99) + timedelta(seconds=20 * step), "visit_id": None}
        for step, row in enumerate(rows[-length:])
    ]


def flawed(views):
    """A session as it was logged, then with each flaw."""
    first, last = views[0], views[-1]
    yield views
    yield views[::-1]
    yield [*views, first, first, last]
    yield [*views, last | {"creator_id": "c1"}, last | {"creator_id": "c2", "slot": 7}, last]
    yield [*views, last | {"watch_time": 1000.0}]
    yield [*views[:-1], last | {"watch_time": None}, last | {"watch_time": -5.0}]
    yield [*views, last | {"creator_id": None}, last | {"creator_id": None, "watch_time": 3.0}]
    yield [*views, last | {"visit_id": "other", "predicted": 9.0}, last | {"country": "aa"}]


def case_with_every_flaw(settings):
    case = messy_case(12).with_settings(**SETTINGS[settings])
    rows = rows_of(case)
    added = [
        view | {"viewer_id": f"{length} rows, flaw {number}"}
        for length in LENGTHS
        for number, views in enumerate(flawed(session(rows, length)))
        for view in views
    ]
    return with_rows(case, rows + added)


@pytest.mark.parametrize("settings", SETTINGS)
def test_every_kind_of_session_matches_the_reference(load_case, settings):
    case = case_with_every_flaw(settings)
    warehouse = load_case(case)
    # Only dbt computes in batches.
    (warehouse.run if "batch_rows" in SETTINGS[settings] else warehouse.build)(case.settings)
    assert_matches_reference(warehouse.table, case)


def test_rounding_never_passes_for_a_spent_reward(run_case):
    """Only each session's last creator earns, so the sum of what was spent before any exposure is exactly 0."""
    case = messy_case(12)
    logged = rows_of(case)
    rows = [
        view
        | {"viewer_id": f"{length} rows", "creator_id": f"c{min(step, length // 2)}"}
        | {"watch_time": (0.1 + step / 7) * (step >= length // 2)}
        for length in [*range(1, 40), *LENGTHS[2:]]
        for step, view in enumerate(session(logged, length))
    ]
    sums = run_case(with_rows(case, rows)).query("select spent_1, reward_to_go_1 from int_spillover__new_creator_days")
    assert {row["spent_1"] for row in sums} == {0}
    assert all(row["reward_to_go_1"] > 0 for row in sums)
