"""The sums that daily runs store are never lost or mixed without a word."""

import re
import shutil
from datetime import date, datetime

import pytest

from python_checks.cases.variants import HALF, THREE
from python_checks.expected.compare import KEYS, assert_matches_reference, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.harness import Warehouse
from python_checks.scenarios.daily import (
    LEDGER,
    SUMS_ONLY,
    assert_sums_match_reference,
    daily_case,
    day,
    has_late_rows,
    is_before,
    rows_of,
    since,
    store,
    stored_name,
    until,
    with_rows,
)

CASE = daily_case()
WATCH_TIME = stored_name("own_reward", "watch_time")


def stored_sums(warehouse):
    return warehouse.query("from int_spillover__creator_days order by all")


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("stored"))
    store(warehouse, until(CASE, day(4.5)))
    shutil.copy(warehouse.path, warehouse.folder / "first_run")
    return warehouse


@pytest.fixture
def stored(first_run):
    """Days 0 to 4 are stored, so the next run starts at day 3. One folder lets dbt reuse its parse."""
    shutil.copy(first_run.folder / "first_run", first_run.path)
    return first_run


def assert_stops(warehouse, message, case=CASE):
    before = stored_sums(warehouse)
    with pytest.raises(RuntimeError, match=re.escape(message)):
        warehouse.build(case.settings, up_to=LEDGER)
    assert stored_sums(warehouse) == before


def assert_dbt_stops(warehouse, flags, message, case=CASE):
    before = stored_sums(warehouse)
    assert message in warehouse.dbt(f"{SUMS_ONLY} {flags}", case.settings).errors
    assert stored_sums(warehouse) == before


def test_a_run_that_would_lose_days_stops(stored):
    since(CASE, day(3.1)).load_into(stored)
    assert_stops(stored, "2 stored day(s) from 2026-03-08 to 2026-03-09")


@pytest.mark.parametrize(
    ("oldest", "flag", "message"),
    [
        (day(0.1), "--full-refresh", "1 stored day(s) from 2026-03-06 to 2026-03-06"),
        (day(0), "--empty", "--empty and --sample would replace"),
    ],
)
def test_a_flag_that_would_lose_days_stops(stored, oldest, flag, message):
    since(CASE, oldest).load_into(stored)
    assert_dbt_stops(stored, flag, message)


def test_a_sample_builds_in_a_new_schema_and_settles_no_day(warehouse):
    CASE.load_into(warehouse)
    sample = '--sample={"start":"2026-03-06","end":"2026-03-08"}'
    result = warehouse.dbt(f"run --select +int_spillover__checked_days {sample}", CASE.settings)
    assert result.success, result.errors
    assert warehouse.query(f"select distinct is_incremental, computed_days from {LEDGER}") == [
        {"is_incremental": False, "computed_days": "[]"}
    ]


def test_days_may_expire_up_to_the_lookback(stored):
    since(CASE, day(3)).load_into(stored)
    stored.build(CASE.settings)
    assert_matches_reference(stored.table, CASE)


def test_behind_the_views_of_dbt_clone_the_days_are_copied_and_production_is_left_alone(stored):
    stored.query("create schema production")
    for table in ("creator_days", "session_lengths", "log_days"):
        name = f"int_spillover__{table}"
        stored.query(f"create table production.{name} as from {name}; drop table {name}")
        stored.query(f"create view {name} as from production.{name}")
    before = stored_sums(stored)
    since(CASE, day(3)).load_into(stored)
    assert stored.dbt(SUMS_ONLY, CASE.settings).success
    assert_sums_match_reference(stored, CASE)
    assert stored.query("from production.int_spillover__creator_days order by all") == before


def test_expiry_is_no_late_row_but_a_deleted_row_is(stored):
    since(CASE, day(1.5)).load_into(stored)
    stored.build(CASE.settings, up_to="int_spillover__late_days")
    assert not has_late_rows(stored)
    stored.query("delete from impressions where viewed_at between ? and ?", [day(2.5), day(2.6)])
    assert has_late_rows(stored)


@pytest.mark.parametrize("start", [0, 1])
def test_a_day_that_lost_its_first_rows_has_not_expired_while_the_day_before_is_there(warehouse, start):
    """With the later start, the ledger does not know the day before."""
    case = CASE.with_settings(experiments={"half": HALF | {"start": day(start).date()}})
    case.load_into(warehouse)
    warehouse.build(case.settings, up_to=LEDGER)
    warehouse.query("delete from impressions where viewed_at >= ? and viewed_at < ?", [day(1), day(1.1)])
    warehouse.build(case.settings, up_to="int_spillover__late_days")
    assert [row["log_day"] for row in warehouse.query("from int_spillover__late_days")] == [day(1).date()]
    warehouse.build(case.settings, up_to="int_spillover__late_days", full_refresh=True)
    warehouse.build(case.settings, up_to="int_spillover__late_days")
    assert not has_late_rows(warehouse)


def test_deleting_the_first_rows_of_a_recent_day_is_a_correction_and_old_days_are_not_written(stored):
    old_rows = "from int_spillover__creator_days where session_day < ? order by all"
    stored.query("comment on table int_spillover__creator_days is 'never rebuilt'")
    before = stored.query(old_rows, [day(3)])
    corrected = with_rows(
        CASE, [row for row in rows_of(CASE) if is_before(row, day(3)) or not is_before(row, day(3.1))]
    )
    assert len(rows_of(corrected)) < len(rows_of(CASE))
    corrected.load_into(stored)
    assert stored.dbt(SUMS_ONLY, CASE.settings).success
    [counts] = stored.query("select sum(log_rows) as log_rows from int_spillover__log_days")
    assert counts["log_rows"] == len(rows_of(corrected))
    assert stored.query(old_rows, [day(3)]) == before
    assert stored.query("select table_name from duckdb_tables() where comment = 'never rebuilt'")


def test_sums_that_an_earlier_run_computed_are_not_stored_under_a_later_plan(stored):
    stored.build(CASE.settings, up_to="int_spillover__run_plan")
    assert "built by an earlier run" in stored.dbt("run --select int_spillover__creator_days", CASE.settings).errors


def test_another_format_version_stops(stored):
    stored.query("update int_spillover__log_days set format_version = 99")
    assert_stops(stored, "format version 99")


def test_keep_refreshes_the_days_that_the_log_still_holds(stored):
    rows = rows_of(CASE)
    late = next(row for row in rows if None not in row.values()) | {"viewer_id": "late", "viewed_at": day(2.5)}
    with_rows(CASE, [*rows_of(since(CASE, day(0.5))), late]).load_into(stored)
    stored.build(CASE.with_settings(expired_days="keep").settings, full_refresh=True)
    assert_matches_reference(stored.table, with_rows(CASE, [*rows, late]))


def test_turning_daily_runs_off_needs_discard_once_days_have_expired(stored):
    remaining = since(CASE, day(1.5)).with_settings(incremental=False)
    remaining.load_into(stored)
    assert_stops(stored, "2 stored day(s)", remaining)
    stored.build(remaining.with_settings(expired_days="discard").settings)
    assert_matches_reference(stored.table, remaining)


@pytest.mark.parametrize(
    "change",
    [{"impressions": "main.impressions"}, {"session_gap_minutes": 10}, {"timezone": "Asia/Kolkata"}],
    ids=str,
)
def test_changed_settings_cannot_keep_expired_days(stored, change):
    since(CASE, day(1)).load_into(stored)
    assert_stops(stored, "stored with other settings", CASE.with_settings(expired_days="keep", **change))


def test_estimators_that_read_impressions_need_all_of_an_experiments_days(stored):
    later = {"half": {"arms": {"control": 0.5, "treatment": 0.5}, "start": day(1).date()}}
    case = CASE.with_settings(estimators=["ope"], experiments=later)
    since(CASE, day(1)).load_into(stored)
    stored.build(case.settings, up_to=LEDGER)
    since(CASE, day(1.5)).load_into(stored)
    assert_stops(stored, "2026-03-07, a day of half", case)


def test_a_changed_metric_rebuilds_every_day(stored):
    changed = CASE.with_settings(metrics={"watch_time": "likes"})
    changed.load_into(stored)
    stored.build(changed.settings)
    assert_matches_reference(stored.table, changed)


def incomplete_days(warehouse):
    """The days that each finding names, as numbers, by experiment and metric."""
    return {
        (row["experiment"], row["metric"]): [
            (date.fromisoformat(text) - day(0).date()).days for text in re.findall(r"\d{4}-\d\d-\d\d", row["message"])
        ]
        for row in where(warehouse.table("data_quality"), check_name="incomplete_days", severity="error", failed=True)
    }


def assert_results_match(warehouse, case, **values):
    expected = where(analyze(case.impressions, case.assignments, case.settings)["results"], **values)
    assert expected
    # Holm's adjustment also counts the metrics that are not compared.
    expected = [{key: row[key] for key in row if key != "holm_p_value"} for row in expected]
    assert_same_rows(where(warehouse.table("results"), **values), expected, KEYS["results"])


def test_days_that_disagree_are_computed_again_or_named_and_left_out(stored):
    stored.query("delete from int_spillover__creator_days where session_day = ? and sessions = 0", [day(0)])
    stored.query("update int_spillover__creator_days set fingerprint = 'other' where session_day = ?", [day(2)])
    stored.query(f"update int_spillover__creator_days set {WATCH_TIME} = 0 where session_day = ?", [day(2)])
    case = CASE.with_settings(experiments={"half": HALF, "three": THREE | {"start": day(1).date()}})
    since(case, day(1)).load_into(stored)
    stored.build(case.settings)
    assert incomplete_days(stored) == {("half", None): [0]}
    assert_results_match(stored, case, experiment="three")
    [summary] = where(stored.table("summary"), experiment="half")
    assert (summary["verdict"], summary["reason"][:22]) == ("do not trust", "error: incomplete_days")
    assert {row["sessions"] for row in stored.table("summary")} == {summary["sessions"]}

    stored.query("delete from int_spillover__creator_days where session_day = ? and sessions = 0", [day(3)])
    assert stored.dbt("run --select int_spillover__slice_sums+", case.settings).success
    assert "changed since they were checked" in where(stored.table("summary"), experiment="three")[0]["reason"]


def test_without_its_ledger_no_expired_day_is_dropped(stored):
    old_rows = "from int_spillover__creator_days where session_day < ? order by all"
    before = stored.query(old_rows, [day(2)])
    stored.query("drop table int_spillover__log_days")
    since(CASE, day(1.2)).load_into(stored)
    stored.build(CASE.settings)
    assert stored.query(old_rows, [day(2)]) == before
    assert incomplete_days(stored) == {("half", None): [0, 1], ("three", None): [0, 1]}


def test_a_metric_and_a_holdout_come_and_go_although_days_have_expired(stored):
    """`likes` sorts before `watch_time`, and so takes its number."""
    held = {"baseline_fit": "holdout"}
    case = CASE.with_settings(
        metrics={"watch_time": "watch_time", "likes": "likes"},
        experiments={"half": HALF, "three": THREE | held | {"start": day(2).date()}, "later": HALF | held},
    )
    since(case, day(1)).load_into(stored)
    stored.build(case.settings)
    assert incomplete_days(stored) == {("half", "likes"): [0, 1], ("later", "likes"): [0, 1], ("later", None): [0, 1]}
    assert_results_match(stored, case, experiment="three")
    assert_results_match(stored, case, experiment="half", metric="watch_time", estimator="dq")

    since(CASE, day(4)).load_into(stored)
    stored.build(CASE.settings)
    assert_matches_reference(stored.table, CASE)


def test_steps_that_were_built_for_another_plan_or_other_settings_are_refused(stored):
    # The views of a second run read only the lookback, so they do not suit a full refresh.
    stored.build(CASE.settings, up_to=LEDGER)
    no_views = "--exclude config.materialized:view"
    assert_dbt_stops(stored, f"--full-refresh {no_views}", 'needed_rows" was built by an earlier run')
    changed = CASE.with_settings(metrics={"watch_time": "likes"})
    assert_dbt_stops(stored, no_views, 'impressions" was built by an earlier run, or with other settings', changed)


def test_an_old_plan_replaces_no_day_that_has_expired_since(stored):
    since(CASE, day(2)).load_into(stored)
    assert_dbt_stops(stored, "--exclude int_spillover__run_plan", 'run_plan" was built by an earlier run')


def test_format_version_5_is_unchanged(warehouse):
    """Users' warehouses hold this layout. To change it, raise format_version() and migrate what they have stored."""
    times = [datetime(2026, 3, 1, 23, 50), datetime(2026, 3, 2, 0, 10)]
    log = {"viewer_id": ["v", "v"], "creator_id": ["a", "b"], "viewed_at": times, "seconds": [3, 4], "guess": [5, None]}
    warehouse.load("impressions", log)
    settings = {
        "spillover_incremental": True,
        "spillover_metrics": {"seconds": "seconds"},
        "spillover_features": {"guess": "guess"},
        "spillover_session_segments": {"first_creator": "creator_id"},
        "spillover_planning": {"shares": [0.5]},
    }
    warehouse.build(settings, up_to=LEDGER)

    def columns(table, order):
        rows = warehouse.query(f"from int_spillover__{table} where {order} is not null order by {order}")
        return {(name, *(row[name] for row in rows)) for name in rows[0]}

    fingerprint = ("fingerprint", *["5cecdcf32c3a9571cddfcc5623911575"] * 2)
    assert columns("creator_days", "creator_id") == {
        ("session_day", date(2026, 3, 1), date(2026, 3, 1)),
        ("is_holdout", False, False),
        ("segment_1", "a", "a"),
        ("creator_id", "a", "b"),
        ("sessions", 1, 0),
        ("impressions", 1, 1),
        ("exposures", 1, 1),
        ("openings", 1, 0),
        ("steps", 0, 1),
        ("credited_steps", 0, 0),
        ("feature_1", 5, 0),
        ("own_reward_783e8e29", 3, 4),
        ("reward_to_go_783e8e29", 7, 4),
        ("spent_783e8e29", 0, 3),
        fingerprint,
    }
    assert columns("log_days", "log_day") == {
        ("log_day", date(2026, 3, 1), date(2026, 3, 2)),
        ("null_creators", 0, 0),
        ("null_reward_783e8e29", 0, 0),
        ("non_finite_reward_783e8e29", 0, 0),
        ("null_feature_1", 1, 0),
        ("non_finite_feature_1", 0, 0),
        ("log_rows", 1, 1),
        ("left_out_rows", 0, 0),
        ("session_rows", 2, 0),
        ("first_at", 1772409000_000000, 1772410200_000000),
        fingerprint,
        ("format_version", 5, 5),
        ("is_incremental", True, True),
        ("carried_in_rows", 0, 0),
        ("carried_out_rows", 0, 0),
        ("computed_days", *['[["0001-01-01", "9999-12-31"]]'] * 2),
        ("ghost_rows", 0, 0),
        ("placeholder_rows", 0, 0),
        ("placeholder_id", None, None),
        ("viewer_spellings", None, None),
        ("largest_reward_783e8e29", 4, None),
        ("absolute_reward_783e8e29", 7, None),
        ("squared_reward_783e8e29", 25, None),
        ("nonzero_rewards_783e8e29", 2, None),
        ("last_at", 1772409000_000000, 1772410200_000000),
        ("resumed_sessions", 0, 0),
        ("handed_sessions", 0, 0),
        ("sum_rows", 2, 0),
        ("sum_sessions", 1, 0),
        ("sum_impressions", 2, 0),
        ("length_rows", 1, 0),
        ("basis", *["cdfbd2bbc91a6b0e701982eec11bb329"] * 2),
        ("holdout_share", None, None),
        ("day_number", 20513, 20514),
    }
    assert columns("session_lengths", "session_day") == {
        ("session_day", date(2026, 3, 1)),
        ("session_length", 2),
        ("sessions", 1),
        ("cut_sessions", 0),
        ("viewer_id", "v"),
        ("first_at", 1772409000_000000),
    }
