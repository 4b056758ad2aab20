"""with_events, unmatched_events and with_viewer_level on DuckDB, in one run of a host project."""

import pytest

from python_checks.running.harness import Warehouse
from python_checks.scenarios.prepared_logs import check_prepared_logs

BY_HAND = """
    with log as (
        select *, timestamp '2026-03-01' + days * interval 1 day as viewed_at, 'c' as creator_id
        from (values (7, 0, 10), (7, 1, 30), (7, 1, 30), (8, 1, 5), (7, 2, 999), (8, 2, 9), (9, 2, 9))
            as t (viewer_id, days, w)
    ),
    taps as (select '7' as viewer_id, timestamp '2026-03-02' as event_at from range(2)),
    tapped as ({{ spillover.with_events('log', 'taps', {'tap_count': 1}) }})
    select * from ({{ spillover.with_viewer_level('tapped', {'level': 'w'}, '2026-03-03') }})
"""
WRONG_CALLS = {
    "with_events('raw_views', none, {'a': 1})": "`with_events: events` is missing",
    "with_events('raw_views', 'e')": "`with_events: sums` is missing",
    "with_events('raw_views', 'e', ['a'])": "`with_events: sums` is ['a']. Give a mapping",
    "with_events('raw_views', 'e', {'a b': 1})": "has the name `a b`",
    "with_events('raw_views', 'e', {'a': 1}, event_columns={'at': 't'})": "unknown key `at`",
    "unmatched_events('raw_views', 'e', gap_minutes=-1)": "`unmatched_events: gap_minutes` is -1",
    "with_viewer_level('raw_views', {'a': 1})": "`with_viewer_level: start` is missing",
    "with_viewer_level('raw_views', {'a': 1}, '2026-03-01', 0)": "`with_viewer_level: history_days` is 0",
    "with_viewer_level('raw_views', {'a': 1}, '2026-03-01', timezone='UTC+8')": "is UTC+8. Give an IANA name",
    "with_viewer_level('raw_views', {'slot': 1}, '2026-03-01')": 'Ambiguous reference to column name "slot"',
    "with_events('raw_views', 'raw_views', {'watch_time': 1}, {}, {'event_at': 'ended_at'})": 'name "watch_time"',
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("prepare"))
    # Under `execute`, a wrong call fails its own model and not the parsing of all.
    wrong = {
        f"wrong_{number}": f"{{% if execute %}}{{{{ spillover.{call} }}}}{{% endif %}}"
        for number, call in enumerate(WRONG_CALLS)
    }
    return warehouse, check_prepared_logs(warehouse, wrong | {"by_hand": BY_HAND})


def test_the_macros_nest_and_match_arithmetic(run):
    warehouse, _ = run
    rows = warehouse.query("select viewer_id, sum(tap_count) as taps, sum(level) as level from by_hand group by 1")
    mean = (10 + 30 + 5) / 3
    assert {row["viewer_id"]: (row["taps"], row["level"]) for row in rows} == {
        7: (2, pytest.approx((10 + 30 - 2 * mean) / 3)),
        8: (0, (5 - mean) / 2),
        9: (0, 0),
    }


@pytest.mark.parametrize(("number", "message"), list(enumerate(WRONG_CALLS.values())))
def test_a_wrong_argument_is_named(run, number, message):
    _, result = run
    assert message in result.errors.split(f"wrong_{number}: ")[1].split("\nwrong_")[0]
