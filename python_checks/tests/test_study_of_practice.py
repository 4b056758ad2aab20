"""The study's short cuts against the whole reference, and its command."""

import re
from dataclasses import replace

import numpy as np
import pytest

from python_checks.cases import Case
from python_checks.expected.compare import where
from python_checks.reference import analyze
from python_checks.reference.inference import critical_value
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.study.practice import outlook, reactions, segments
from python_checks.study.practice.__main__ import main
from python_checks.study.practice.analysis import HALF, Analysis, days_from_start, viewer_levels
from python_checks.study.practice.looks import boundaries
from python_checks.study.practice.rare_harm import lift_of_counts, lifts
from spillover.simulator import Schedule, World, simulate


def through_the_reference(log, experiment, columns_of_log=None, **settings):
    day = days_from_start(log.viewed_at)
    views = {"viewer_id": log.viewer, "visit": log.session, "creator_id": log.creator, "viewed_at": log.viewed_at}
    views |= {"watch_time": log.watch_time, "shown": log.shown} | (columns_of_log or {})
    if day.min() < 0:
        views["level"] = viewer_levels(log.viewer, day, log.watch_time, day < 0)
    arms = {"experiment": ["e"] * 30, "creator_id": np.arange(30), "arm": log.creator_arm, "at": log.assigned_at}
    arms["tier"] = segments.TIERS[np.arange(30) % len(segments.TIERS)]
    case = Case(views, arms, {}).with_settings(
        metrics={"w": "watch_time"}, experiments={"e": {"arms": HALF, "start": "2026-03-01", **experiment}}, **settings
    )
    return analyze(case.impressions, case.assignments, case.settings)


def test_the_lift_with_everything_on():
    schedule = Schedule(4, history_days=2, enrol_days=3, batches_per_day=48, swap_every_days=1)
    log = simulate(World(100, 30, 0.2, viewers=20, boost=0.25), HALF, 0, days=schedule)
    tables = through_the_reference(
        log,
        {"history_days": 2, "swap_every_days": 1},
        columns={"shown": "shown", "session_id": "visit"},
        assignment_columns={"assigned_at": "at"},
        features={"level": "level"},
    )
    [row] = tables["summary"]
    expected = [100 * row["lift"], 100 * (row["lift_upper"] - row["lift"]) / critical_value(0.05)]
    assert Analysis(log, swap_every_days=1).lift(True, True) == pytest.approx(expected, rel=1e-8)


def test_the_looks():
    log = simulate(World(100, 30, 0.2), HALF, 0, days=3)
    days = where(through_the_reference(log, {}, by_day=True, redraws=19)["results_by_day"], estimator="dq_dr")
    estimates = Analysis(log).outcomes_by_look(3) @ (4 * log.arm_index - 2)
    assert estimates == pytest.approx([row["estimate"] * row["sessions"] for row in days], rel=1e-8)
    assert boundaries(14) == pytest.approx([3.36] * 13 + [2.05], abs=0.005)


@pytest.mark.parametrize("ranker", ["favourites", "context"])
def test_the_shift_and_the_lifts_under_a_ranker(ranker):
    log = simulate(World(40, 30, 0.3, viewers=8, ranker=ranker), HALF, 0, days=Schedule(3, history_days=7))
    reading, levels = reactions.read_log(log), {"viewer_level_days": reactions.LEVEL_DAYS}
    feature = {"cure": reactions.curing_feature(log, Analysis(log).day)}
    for lift, allowance, settings in (
        (reading.plain, None, {}),
        (reading.with_levels, reactions.ALLOWANCE, levels),
        (reading.with_feature, reactions.ALLOWANCE, levels | {"features": {"cure": "cure"}}),
    ):
        experiment = {"history_days": 7, "shift_allowance": allowance}
        tables = through_the_reference(log, experiment, feature, columns={"session_id": "visit"}, **settings)
        [row] = tables["summary"]
        upper = lift.value + reactions.half_width(lift.std_error, reading.shift.value, allowance or 0)
        assert (lift.value, upper) == pytest.approx((100 * row["lift"], 100 * row["lift_upper"]), rel=1e-8)
    assert reading.shift.value == pytest.approx(100 * row["exposure_shift"], rel=1e-8)
    [check] = where(tables["data_quality"], check_name="exposure_mismatch")
    assert critical_value(check["observed"]) == pytest.approx(abs(reading.shift.value) / reading.shift.std_error)


def test_the_differences_of_segments():
    arms = {"control": 0.7, "hd": 0.3}
    log = simulate(World(100, 30, 0.2), arms, 0)
    device = {"device": segments.DEVICES[log.viewer % len(segments.DEVICES)]}
    by = {"session_segments": {"device": "device"}, "creator_segments": {"tier": "tier"}}
    rows = where(through_the_reference(log, {"arms": arms}, device, **by)["segments"], estimator="dq_dr")
    rows.sort(key=lambda row: (row["segment"], row["segment_value"]))
    difference, std_error = segments.differences(log, 0.3)[0].T
    assert difference == pytest.approx([row["difference"] for row in rows], rel=1e-8)
    assert difference + critical_value(0.05) * std_error == pytest.approx([row["difference_upper"] for row in rows])
    assert segments.any_differs(np.array([[2.3, 2.3, 2.3], [0, 0, 2.4]])).tolist() == [False, True]


def test_the_outlook():
    log = simulate(World(70, 30, 0.2, skewed=True, viewers=10), HALF, 0, days=Schedule(7, history_days=2))
    tables = through_the_reference(log, {"history_days": 2}, columns={"session_id": "visit"}, by_day=True, redraws=19)
    half, now = outlook.noise_after(log, (3, 7))
    multiplier = critical_value(0.05) + critical_value(0.4)  # for a power of 80%
    assert {row["days"]: row["detectable_lift"] for row in tables["outlook"]} == pytest.approx(
        {days: multiplier * outlook.projected(half, now, 7, days) for days in (14, 28)}
    )


def test_the_lift_of_counts():
    log = simulate(World(100, 30, 0.2), HALF, 0)
    events, rows = np.random.default_rng(0).poisson(0.3, len(log.viewer)), np.arange(len(log.viewer))
    [row] = through_the_reference(replace(log, viewer=rows, watch_time=events), {})["summary"]
    lift = lift_of_counts(np.bincount(log.creator), np.bincount(log.creator, events), log.arm_index, np.full(2, 0.5))
    half_width = critical_value(0.05) * lift.std_error
    assert (lift.value, lift.value + half_width) == pytest.approx((row["lift"], row["lift_upper"]))


def test_the_interval_of_a_rare_harm_in_a_small_arm_covers_at_least_93_percent():
    values, _, std_errors = np.array(lifts((0.9, 0.1), (0, 0.3), runs=2000)).T
    assert np.mean(np.abs(values - 0.3) <= critical_value(0.05) * std_errors) >= 0.93


def test_viewer_levels():
    day = np.array([-2, -1, -1, -1, 0, 0, 0])
    levels = viewer_levels(np.array([0, 0, 0, 1, 0, 1, 2]), day, np.array([10.0, 20, 10, 5, 99, 99, 99]), day < 0)
    assert levels == pytest.approx([0, 0, 0, 0, (40 - 30) / 3, (5 - 15) / 2, 0])


def test_the_command_rewrites_its_own_tables_only(tmp_path, monkeypatch):
    monkeypatch.delenv("SPILLOVER_KUAIRAND", raising=False)
    monkeypatch.setattr(segments, "RUNS_PER_SEED", 1)
    tiny = {label: replace(world, sessions=350, creators=50, viewers=25) for label, world in reactions.WORLDS.items()}
    monkeypatch.setattr(reactions, "WORLDS", tiny)
    published = (PACKAGE_ROOT / "docs" / "study.md").read_text()
    (tmp_path / "study.md").write_text(published)
    main(["--seeds", "2", "--docs", str(tmp_path)])
    page = (tmp_path / "study.md").read_text()
    slots = re.compile(r"<!-- practice: .*?<!-- end -->", re.DOTALL)
    assert slots.sub("", page) == slots.sub("", published)
    assert len(set(slots.findall(page)) - set(slots.findall(published))) == 15
