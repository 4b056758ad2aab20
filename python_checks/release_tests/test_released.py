"""What was written against each release, and what it stored, really built with it."""

import random
import shutil
from dataclasses import replace
from datetime import timedelta

import pytest

from python_checks.cases import messy_case
from python_checks.cases.variants import BREAKDOWNS, HALF, LATE, METRICS, SEQUENTIAL, STRATA
from python_checks.expected.compare import KEYS, assert_matches_reference, assert_same_rows, where
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.released import RELEASES, released_package
from python_checks.running.selections import cut_at_write
from python_checks.scenarios.daily import (
    LEDGER,
    STORED_TABLES,
    SUMS_ONLY,
    assert_sums_match_reference,
    daily_case,
    day,
    since,
    until,
)
from python_checks.scenarios.releases import every_option
from python_checks.scenarios.upgrades import checks_since, store_with_release, upgrade_scenario

TABLES = KEYS | {"settings": ("setting",), "impressions": ("viewer_id", "creator_id", "viewed_at", "metric")}
REWORDED = ("warnings", "message", "reason", "cure")
# These were relative to the mean of all sessions, and are relative to control's.
RESCALED = ("lift", "naive_lift", "interference", "interference_std_error", "detectable_lift", "launch_lift")
BOUNDS = ("lift_lower", "lift_upper", "launch_lift_lower", "launch_lift_upper")
# The comparisons here in which an arm has a share below 0.3.
UNEVEN = {("three", "uhd"), ("three", "mix")}


@pytest.mark.parametrize(("version", "left_as_twin"), [(1, True), (2, False), (3, False), (4, False)])
def test_stored_sums_carry_on_after_the_log_has_expired(warehouse, version, left_as_twin):
    upgrade_scenario(warehouse, version, left_as_twin)


def test_a_migration_may_be_cut_off_or_meet_a_clone_and_switch_levels_on(warehouse):
    """Format 2 needs the sums and the ledger rewritten. The log has lost days 0 to 2, and so cannot stand in."""
    case = daily_case()
    store_with_release(warehouse, until(case, day(5.5)), version=2)
    since(case, day(3)).load_into(warehouse)
    released = shutil.copy(warehouse.path, warehouse.folder / "released.duckdb")
    for write in range(2, 9):
        shutil.copy(released, warehouse.path)
        with cut_at_write(write, STORED_TABLES):
            warehouse.build(case.settings, up_to="int_spillover__migration")
        warehouse.build(case.settings, up_to=LEDGER)
        assert_sums_match_reference(warehouse, case)

    shutil.copy(released, warehouse.path)
    warehouse.query("create schema production")
    for name in STORED_TABLES:
        warehouse.query(f"create table production.{name} as from {name}; drop table {name}")
        warehouse.query(f"create view {name} as from production.{name}")
    before = [warehouse.query(f"from production.{name} order by all") for name in STORED_TABLES]
    result = warehouse.dbt(SUMS_ONLY, case.with_settings(viewer_level_days=2).settings)
    assert result.success, result.errors
    assert [warehouse.query(f"from production.{name} order by all") for name in STORED_TABLES] == before
    warehouse.build(case.settings)
    assert_matches_reference(warehouse.table, case, checks_since(2))


def test_an_upgrade_under_other_settings_stops_and_can_be_repeated_under_the_old_ones(warehouse):
    case = daily_case()
    store_with_release(warehouse, until(case, day(4.5)), version=1)
    since(case, day(2)).load_into(warehouse)
    with pytest.raises(RuntimeError, match="stored with other settings"):
        warehouse.build(case.with_settings(session_gap_minutes=10).settings, up_to=LEDGER)
    warehouse.build(case.settings, up_to=LEDGER)
    assert_sums_match_reference(warehouse, case, has_lengths=False)


def test_an_upgrade_may_add_a_metric_and_drop_a_holdout_and_it_finds_old_damage(warehouse):
    later = {"start": day(2).date()}
    case = daily_case(experiments={"half": HALF | {"baseline_fit": "holdout"}})
    store_with_release(warehouse, until(case, day(5.5)), version=2)
    warehouse.query("delete from int_spillover__creator_days where session_day = ? and rowid % 2 = 0", [day(0)])

    case = case.with_settings(
        metrics={"watch_time": "watch_time", "likes": "likes"},
        experiments={"half": HALF, "later": HALF | later | {"metrics": ["watch_time"]}},
    )
    since(case, day(3)).load_into(warehouse)
    warehouse.build(case.settings)
    findings = where(warehouse.table("data_quality"), check_name="incomplete_days")
    assert {(row["experiment"], row["metric"], row["message"].split(".")[0]) for row in findings} == {
        ("half", None, "1 day(s) are incomplete: 2026-03-06"),
        ("half", "likes", "3 day(s) are incomplete: 2026-03-07, 2026-03-08, 2026-03-09"),
    }
    only_later = case.with_settings(experiments={"later": case.settings["spillover_experiments"]["later"]})
    assert_matches_reference(lambda name: where(warehouse.table(name), experiment="later"), only_later, checks_since(2))


def exposure_log():
    """For version 2, corrected by hand: one row a creator, dated on their first whole day. Since then, as logged."""
    draw, by_hand, logged = random.Random(0), [], []
    experiments = {"strata": STRATA | LATE, "swapped": HALF | SEQUENTIAL | {"swap_every_days": 1}}
    for name, design in experiments.items():
        for creator in range(80):
            start, hour = day(draw.choice([0, 2, 2, 3])), draw.choice([0, 1, 18])
            row = {"experiment": name, "creator_id": f"c{creator}", "arm": draw.choice(list(design["arms"]))}
            row |= {"tier": draw.choice(["big", "small"]), "hd_share": 0.5, "control_share": 0.5}
            by_hand.append(row | {"assigned_at": start + timedelta(days=hour > 1)})
            row["assigned_at"] = start + timedelta(hours=hour)
            again = {"assigned_at": row["assigned_at"] + timedelta(hours=2)}
            # Before the start a later row would be the one that enrols.
            changes = [{"arm": None}, {"tier": "a new one", "hd_share": 0.25}] if start >= day(2) else [{"arm": None}]
            logged += [row, row | again | draw.choice(changes)]
    case = messy_case(viewers=60).with_settings(
        **METRICS | BREAKDOWNS,
        experiments=experiments,
        columns={"shown": "was_shown"},
        assignment_columns={"assigned_at": "assigned_at"},
        creator_segments={"tier": "tier"},
        goals={"watch_time": {"better": "higher"}},
        today="2026-03-20",
    )
    return [
        replace(case, assignments={key: [row[key] for row in rows] for key in rows[0]}) for rows in (by_hand, logged)
    ]


@pytest.mark.parametrize("version", RELEASES)
def test_the_results_of_every_option_stay(built_by_release, version):
    assert_results_stay(built_by_release(version), every_option(version), version)


@pytest.mark.parametrize("version", [2, 3])
def test_the_results_of_an_exposure_log_stay(warehouse, version):
    by_hand, logged = exposure_log()
    (by_hand if version == 2 else logged).load_into(warehouse)
    warehouse.project = released_package(warehouse.folder / "released", version)
    warehouse.run(logged.settings)
    warehouse.project = PACKAGE_ROOT
    assert_results_stay(warehouse, logged, version)


def assert_results_stay(warehouse, case, version):
    """Builds over a release's tables. Every row and column of the results stays, but for the corrections."""
    built = {row["name"] for row in warehouse.query("show tables")}
    released = {name: warehouse.table(name) for name in TABLES if f"spillover__{name}" in built}
    case.load_into(warehouse)
    warehouse.build(case.settings)

    for row in released["summary"] if version < 3 else []:
        correct_lift(row, warehouse)
    correct_warnings(released)
    correct_empty_ratio(released.get("segments", []))
    # There are more checks and settings now, and since version 1 unknown_arm lets a stray creator pass.
    changed = {"spillover_thresholds", *(["unknown_arm"] if version == 1 else [])}
    for name, rows in released.items():
        now = warehouse.table(name)
        assert list(now[0])[: len(rows[0])] == list(rows[0]), name
        kinds = {kind_of(row) for row in rows} - changed
        expected = [{key: row[key] for key in row if key not in REWORDED} for row in rows if kind_of(row) in kinds]
        # Where there is history, exposures are tested against it.
        for row in where(expected, experiment="later", check_name="exposure_mismatch") if version < 3 else []:
            del row["observed"]
        keys = [key for key in TABLES[name] if key in rows[0]]
        assert_same_rows([row for row in now if kind_of(row) in kinds], expected, keys)


def correct_lift(row, warehouse):
    """Corrects a row of the summary from before version 3. The lift's new interval is held to the reference."""
    comparison = {key: row[key] for key in KEYS["summary"]}
    [now] = where(warehouse.table("summary"), **comparison)
    [result] = where(warehouse.table("results"), estimator="dq_dr", **comparison)
    has_lift = now["control_mean"] is not None and now["control_mean"] * result["session_mean"] > 0
    for column in row.keys() & RESCALED:
        row[column] = row[column] * result["session_mean"] / now["control_mean"] if has_lift else None
    row.update({column: now[column] for column in row.keys() & BOUNDS})
    if row["experiment"] == "no_history":
        row["verdict"] = "do not trust"
    elif row["verdict"] in ("increase", "decrease") and now["lift_lower"] <= 0 <= now["lift_upper"]:
        row["verdict"] = "inconclusive"


def correct_warnings(tables):
    """Even shares need fewer creators now, and to join a crossover on a swapped day is an error."""
    for row in where(tables["data_quality"], check_name="few_effective_creators"):
        if (row["experiment"], row["arm"]) not in UNEVEN:
            row.update(threshold=5, failed=row["observed"] is not None and row["observed"] < 5)
    for row in where(tables["data_quality"], check_name="joined_when_swapped"):
        row["severity"] = "error"
    distrusted = {"verdict": "do not trust", "decision": "do not trust"}
    distrusted |= {"cure_setting": "listed_arms", "cure_value": "as_served"}
    for row in where([*tables["summary"], *tables.get("decisions", [])], experiment="swapped"):
        row.update({column: distrusted[column] for column in row.keys() & distrusted})
        row.update({column: None for column in row if column.startswith("decided_")})


def correct_empty_ratio(segments):
    """Arm `uhd` has no big creator, and a ratio without a denominator in one arm now has no lift."""
    for row in where(segments, experiment="three", arm="uhd", metric="likes_per_view", segment_value="big"):
        row.update({column: None for column in row if column.startswith(("lift", "launch_lift"))})


def kind_of(row):
    return row.get("check_name") or row.get("setting")
