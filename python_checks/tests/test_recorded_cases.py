"""The SQL against a separate implementation's results, and the worked log against arithmetic."""

import json
from datetime import date, datetime

import pytest

from python_checks.cases import kuairand_case, kuairand_folder, rollout_case, worked_case
from python_checks.cases.trials import Trial, one_after_another
from python_checks.expected.compare import assert_matches_expected_csv, assert_matches_reference, where


@pytest.fixture(scope="module")
def worked(run_case):
    return run_case(worked_case())


def test_worked_case(worked):
    assert_matches_expected_csv(worked.table, worked_case().expected_csv)
    assert_matches_reference(worked.table, worked_case())


@pytest.mark.skipif(kuairand_folder() is None, reason="SPILLOVER_KUAIRAND does not name the data's folder")
def test_kuairand(run_case):
    case = kuairand_case()
    warehouse = run_case(case)
    assert_matches_expected_csv(warehouse.table, case.expected_csv)
    assert {row["check_name"] for row in where(warehouse.table("data_quality"), failed=True)} <= {
        *("duplicates", "few_effective_creators")
    }


def test_a_staggered_start(run_case):
    case = rollout_case("staggered")
    warehouse = run_case(case)
    assert_matches_expected_csv(warehouse.table, case.expected_csv)
    [row] = warehouse.table("summary")
    assert (row["enrolled_share"], row["launch_lift"]) == pytest.approx((18 / 56, row["lift"] * 56 / 18))


def test_ghost_rows_and_a_crossover(run_case):
    readings = {name: rollout_case(name) for name in ("ranking", "crossover")}
    trials = {
        name: Trial(case.impressions, case.assignments, case.settings["spillover_experiments"]["hd"])
        for name, case in readings.items()
    }
    results = run_case(one_after_another(trials).with_settings(columns={"shown": "shown"})).table("results")
    for name, case in readings.items():
        rows = [row | {"experiment": "hd"} for row in where(results, experiment=name)]
        assert_matches_expected_csv({"results": rows}.get, case.expected_csv)


def test_impressions_view(worked):
    rows = worked.query("""
        select list((creator_id, step, is_exposure, reward, spent, reward_to_go) order by step, creator_id) as steps
        from spillover__impressions where metric = 'watch_time'
        group by session_id order by min(viewer_id), min(viewed_at)
    """)
    assert [row["steps"] for row in rows] == [
        # A repeat is no exposure, and a gap of exactly 30 minutes ends no session.
        [
            ("a", 0, True, 30, 0, 105),
            ("b", 1, True, 10, 30, 75),
            ("a", 2, False, 20, 40, 65),
            ("x", 3, True, 40, 60, 45),
            ("c", 4, True, 5, 100, 5),
        ],
        [("d", 0, True, 60, 0, 75), ("e", 1, True, 15, 60, 15)],
        # A tie shares its step and its reward to go.
        [
            ("c", 0, True, 25, 0, 130),
            ("f", 0, True, 35, 0, 130),
            (None, 2, True, 12, 60, 70),
            ("007", 3, True, 8, 72, 58),
            ("7", 4, True, 50, 80, 50),
        ],
        # Duplicates merge into their largest value, and a null counts as 0.
        [("b", 0, True, 45, 0, 85), ("d", 1, True, 0, 45, 40), ("e", 2, True, 18, 45, 40), ("f", 3, True, 22, 63, 22)],
        [("x", 0, True, 70, 0, 70)],
        [("7", 0, True, 9, 0, 69), ("a", 1, True, 33, 9, 60), ("c", 2, True, 27, 42, 27)],
    ]


def test_a_session_belongs_to_the_day_on_which_it_starts(worked):
    [row] = where(worked.table("impressions"), viewer_id="v2", creator_id="7", metric="views")
    assert (row["viewed_at"], row["session_day"]) == (datetime(2026, 3, 2, 0, 6), date(2026, 3, 1))


def test_settings_table_shows_what_was_given_and_the_defaults(worked):
    shown = {row["setting"]: json.loads(row["value"]) for row in worked.table("settings")}
    assert shown.items() >= (worked_case().settings | {"spillover_alpha": 0.05, "spillover_timezone": "UTC"}).items()
    assert shown["spillover_batch_rows"] == 16_000_000 // (3 + len(shown["spillover_metrics"]))


def test_what_is_switched_off_is_not_built(worked):
    built = {row["table_name"] for row in worked.query("select table_name from information_schema.tables")}
    assert {name.removeprefix("spillover__") for name in built if name.startswith("spillover__")} == {
        *("summary", "decisions", "experiments", "results", "data_quality", "creators", "impressions", "settings"),
        "arm_pairs",
    }
    assert not built & {"int_spillover__redraws", "int_spillover__creator_history"}
