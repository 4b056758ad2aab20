"""The SQL against the reference on seeded logs, under every setting that changes a number."""

import time
from dataclasses import replace
from itertools import cycle

import duckdb
import pytest

from python_checks.cases import VARIANTS, messy_case
from python_checks.cases.variants import HALF
from python_checks.expected.compare import assert_matches_reference
from python_checks.expected.described import assert_columns_are_described
from python_checks.scenarios.daily import day, rows_of, with_rows


@pytest.mark.parametrize(("seed", "variant"), list(enumerate(name for name in VARIANTS if name != "default")))
def test_every_table_matches_the_reference(run_case, seed, variant):
    case = messy_case(seed, variant)
    warehouse = run_case(case)
    assert_matches_reference(warehouse.table, case)
    assert_columns_are_described(warehouse)


def test_copies_of_an_impression_id_may_differ_in_any_column(run_case):
    columns = {"impression_id": "view_id", "session_id": "visit_id", "position": "slot"}
    case = messy_case(13).with_settings(columns=columns)
    changes = [
        {column: value}
        for column, values in {
            "viewer_id": ["v0", "v9", None],
            "creator_id": ["c0", "c9", None],
            "viewed_at": [day(0), day(5), None],
            "visit_id": ["s0", "s9", None],
            "slot": [0, 9, None],
        }.items()
        for value in values
    ]
    rows = rows_of(case)
    case = with_rows(case, rows + [row | change for row, change in zip(rows[::3], cycle(changes))])
    assert_matches_reference(run_case(case).table, case)


def test_a_segment_that_only_held_out_viewers_have_gets_no_row(run_case):
    case = messy_case(12, viewers=12).with_settings(
        experiments={"half": HALF | {"baseline_fit": "holdout"}},
        session_segments={"viewer": "viewer_id"},
        holdout_share=0.3,
    )
    warehouse = run_case(case)
    assert_matches_reference(warehouse.table, case)
    assert 0 < len({row["segment_value"] for row in warehouse.table("segments")}) < 12


def test_planning_and_the_aa_check_need_no_assignments(run_case):
    case = replace(messy_case(10), assignments=None).with_settings(aa_check=True, planning={"shares": [0.8]})
    warehouse = run_case(case)
    assert_matches_reference(warehouse.table, case)
    assert warehouse.table("results") == warehouse.table("summary") == []


@pytest.fixture
def machine_in_hawaii(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "Pacific/Honolulu")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.usefixtures("machine_in_hawaii")
@pytest.mark.parametrize(
    ("zone", "in_utc", "order"),
    [("UTC", " at time zone 'UTC'", "viewed_at desc"), ("Asia/Kathmandu", "", "creator_id")],
)
def test_row_order_and_the_zones_of_machine_and_connection_do_not_matter(load_case, zone, in_utc, order):
    case = messy_case(11).with_settings(timezone=zone, columns={"ended_at": "ended_at"}, by_day=True, redraws=19)
    warehouse = load_case(case)
    warehouse.query(f"""
        create or replace table impressions as
        select * replace (viewed_at{in_utc} as viewed_at, ended_at{in_utc} as ended_at)
        from impressions order by {order}
    """)
    # While this connection is open, the others of this process share its settings.
    with duckdb.connect(warehouse.path) as connection:
        connection.execute("set global timezone = 'Pacific/Chatham'")
        assert warehouse.query("select current_setting('timezone') as zone") == [{"zone": "Pacific/Chatham"}]
        warehouse.build(case.settings)
    assert_matches_reference(warehouse.table, case)
