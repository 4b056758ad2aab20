"""Bots and stuck views: the warning names them, and its cure, pasted, restores the interval."""

import re

import numpy as np
import pytest

from python_checks.cases.trials import HALVES, Trial, one_after_another
from python_checks.expected.compare import where
from python_checks.reference.outliers import suggested_horizon
from spillover.simulator import World, simulate, with_bots

SESSIONS, CREATORS, DAYS = 10_000, 2000, 10
STUCK_MINUTES = 3 * 24 * 60


@pytest.fixture(scope="module")
def trials():
    run = simulate(World(SESSIONS, CREATORS, tau=0.2), HALVES, seed=0, days=DAYS)
    unequal = simulate(World(SESSIONS, CREATORS, tau=0.2, skewed=True, viewers=3000), HALVES, seed=0, days=DAYS)
    clean, is_middle_row = Trial.of(run, DAYS), np.arange(len(run.viewer)) == len(run.viewer) // 2
    return {
        "clean": clean,
        "unequal": Trial.of(unequal, DAYS),
        "one_bot": Trial.of(with_bots(run, 1, DAYS // 2, seed=0), DAYS),
        "many_bots": Trial.of(with_bots(run, 36, DAYS // 2, seed=0, views=500), DAYS),
        "shared_id": clean.with_log(viewer_id=np.where(run.viewer % 5 == 0, -1, run.viewer)),
        "stuck": clean.with_log(watch_time=np.where(is_middle_row, STUCK_MINUTES, run.watch_time)),
    }


@pytest.fixture(scope="module")
def flawed(trials, run_case):
    metrics = {"watch_time": "watch_time", "days": "watch_time / 14400"}
    return run_case(one_after_another(trials).with_settings(metrics=metrics))


@pytest.fixture(scope="module")
def cured(trials, flawed, run_case):
    objective, horizon = re.search(
        r"Set spillover_objective: (\w+) and spillover_horizon: (\d+)", message(flawed, "one_bot", "dominant_sessions")
    ).groups()
    capped = message(flawed, "stuck", "extreme_rewards", metric="watch_time").split("spillover_metrics.watch_time: ")[1]
    case = one_after_another({name: trials[name] for name in ("one_bot", "many_bots", "stuck")})
    metrics = {"watch_time": "watch_time", "capped": capped}
    return run_case(case.with_settings(objective=objective, horizon=int(horizon), metrics=metrics))


def message(warehouse, experiment, check, **more):
    [row] = where(warehouse.table("data_quality"), experiment=experiment, check_name=check, failed=True, **more)
    return row["message"]


def width(warehouse, experiment, metric="watch_time"):
    [row] = where(warehouse.table("summary"), experiment=experiment, metric=metric)
    return row["lift_upper"] - row["lift_lower"]


def test_each_check_fires_on_its_own_cause_alone(flawed):
    failed = {(row["experiment"], row["check_name"]) for row in where(flawed.table("data_quality"), failed=True)}
    assert {pair for pair in failed if pair[1] in ("dominant_sessions", "extreme_rewards")} == {
        *((name, "dominant_sessions") for name in ("one_bot", "many_bots", "shared_id")),
        ("stuck", "extreme_rewards"),
    }
    assert "clean" not in dict(failed)


def test_the_longest_session_and_the_views_that_the_horizon_keeps_are_named(trials, flawed):
    lengths = np.bincount(trials["one_bot"].log["viewer_id"])
    horizon = suggested_horizon(lengths)
    kept = np.floor(1000 * np.minimum(lengths, horizon).sum() / lengths.sum()) / 10
    assert message(flawed, "one_bot", "dominant_sessions").endswith(
        f'The longest, of viewer "{SESSIONS}", has 5000 views. Set spillover_objective: finite_horizon and '
        f"spillover_horizon: {horizon}, which keeps {kept}% of the views."
    )
    assert 'viewer "-1"' in message(flawed, "shared_id", "dominant_sessions")


@pytest.mark.parametrize(("metric", "unit", "size"), [("watch_time", 1, "4320"), ("days", 14400, "0.3000")])
def test_the_extreme_value_and_a_cap_of_50_typical_ones_are_named_in_plain_digits(trials, flawed, metric, unit, size):
    text = message(flawed, "stuck", "extreme_rewards", metric=metric)
    assert text.startswith(f"One value of {metric}, of size {size},")
    typical = np.sort(trials["stuck"].log["watch_time"])[:-1].mean() / unit
    assert float(re.search(r"> ([\d.]+) then", text)[1]) == float(f"{50 * typical:.2g}")


@pytest.mark.parametrize(
    ("name", "metric"), [("one_bot", "watch_time"), ("many_bots", "watch_time"), ("stuck", "capped")]
)
def test_the_cure_narrows_the_interval_and_ends_the_warning(flawed, cured, name, metric):
    assert width(cured, name, metric) < width(flawed, name) / 2
    assert where(cured.table("summary"), experiment=name, metric=metric)[0]["warnings"] is None


@pytest.mark.parametrize(("name", "metric"), [("one_bot", "watch_time"), ("stuck", "capped")])
def test_the_cured_interval_is_near_the_clean_one(flawed, cured, name, metric):
    """Dozens of bots stay noisier than this, since each keeps its views up to the horizon."""
    assert width(cured, name, metric) <= 1.3 * width(flawed, "clean") < width(flawed, name)
