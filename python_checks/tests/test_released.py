"""What was written against each release, and what it stored, really built with it."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from python_checks.cases import VARIANTS, messy_case
from python_checks.cases.variants import BREAKDOWNS, HALF, LATE, METRICS, SEQUENTIAL, STRATA
from python_checks.expected.compare import KEYS, assert_matches_reference, assert_same_rows, where
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.released import CHECKS_SINCE_VERSION_3, released_package, upgrade_scenario
from python_checks.scenarios.daily import daily_case, day, since, store, until

TABLES = KEYS | {"settings": ("setting",), "impressions": ("viewer_id", "creator_id", "viewed_at", "metric")}
REWORDED = ("warnings", "message", "reason")
# These were relative to the mean of all sessions, and are relative to control's.
RESCALED = ("lift", "naive_lift", "interference", "interference_std_error", "detectable_lift", "launch_lift")
BOUNDS = ("lift_lower", "lift_upper", "launch_lift_lower", "launch_lift_upper")


@pytest.mark.parametrize(("version", "left_as_twin"), [(1, True), (2, False)])
def test_stored_sums_carry_on_after_the_log_has_expired(warehouse, version, left_as_twin):
    upgrade_scenario(warehouse, version, left_as_twin)


def test_an_upgrade_may_add_a_metric_and_drop_a_holdout_and_it_finds_old_damage(warehouse):
    later = {"start": day(2).date()}
    case = daily_case(experiments={"half": HALF | {"baseline_fit": "holdout"}})
    warehouse.project = released_package(warehouse.folder / "released", version=2)
    store(warehouse, until(case, day(5.5)))
    warehouse.query("delete from int_spillover__creator_days where session_day = ? and rowid % 2 = 0", [day(0)])

    warehouse.project = PACKAGE_ROOT
    case = case.with_settings(
        metrics={"watch_time": "watch_time", "likes": "likes"},
        experiments={"half": HALF, "later": HALF | later | {"metrics": ["watch_time"]}},
    )
    since(case, day(3)).load_into(warehouse)
    warehouse.run(case.settings)
    findings = where(warehouse.table("data_quality"), check_name="incomplete_days")
    assert {(row["experiment"], row["metric"], row["message"].split(".")[0]) for row in findings} == {
        ("half", None, "1 day(s) are incomplete: 2026-03-06"),
        ("half", "likes", "3 day(s) are incomplete: 2026-03-07, 2026-03-08, 2026-03-09"),
    }
    only_later = case.with_settings(experiments={"later": case.settings["spillover_experiments"]["later"]})
    assert_matches_reference(
        lambda name: where(warehouse.table(name), experiment="later"), only_later, CHECKS_SINCE_VERSION_3
    )


def every_option():
    """The same for the release and for now. The log lacks the first weeks of `no_history`."""
    experiments = {name: VARIANTS["everything"]["experiments"][name] for name in ("three", "later")}
    case = messy_case(14, "everything", viewers=25).with_settings(
        experiments=experiments | {"no_history": HALF | {"start": "2026-02-01"}},
        estimators=["naive", "dq_dr", "dq_taylor"],
        columns={"ended_at": "ended_at"},
        batch_rows=300,
    )
    return case, case


def exposure_log():
    """For the release, corrected by hand: one row a creator, dated on their first whole day. For now, as logged."""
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


@pytest.mark.parametrize(("version", "cases"), [(1, every_option), (2, every_option), (2, exposure_log)])
def test_every_row_and_column_of_the_results_stays_but_for_the_corrections(warehouse, version, cases):
    old_case, case = cases()
    old_case.load_into(warehouse)
    warehouse.project = released_package(warehouse.folder / "released", version)
    warehouse.run(old_case.settings)
    built = {row["name"] for row in warehouse.query("show tables")}
    released = {name: warehouse.table(name) for name in TABLES if f"spillover__{name}" in built}
    case.load_into(warehouse)
    warehouse.project = PACKAGE_ROOT
    warehouse.run(case.settings)

    for row in released["summary"]:
        correct(row, warehouse)
    # There are more checks and settings now, and since version 1 unknown_arm lets a stray creator pass.
    changed = {"spillover_thresholds", *(["unknown_arm"] if version == 1 else [])}
    for name, rows in released.items():
        now = warehouse.table(name)
        assert list(now[0])[: len(rows[0])] == list(rows[0]), name
        kinds = {kind_of(row) for row in rows} - changed
        expected = [{key: row[key] for key in row if key not in REWORDED} for row in rows if kind_of(row) in kinds]
        # Where there is history, exposures are tested against it.
        for row in where(expected, experiment="later", check_name="exposure_mismatch"):
            del row["observed"]
        keys = [key for key in TABLES[name] if key in rows[0]]
        assert_same_rows([row for row in now if kind_of(row) in kinds], expected, keys)


def correct(row, warehouse):
    """Applies the corrections to a released row of the summary. The lift's new interval is held to the reference."""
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


def kind_of(row):
    return row.get("check_name") or row.get("setting")
