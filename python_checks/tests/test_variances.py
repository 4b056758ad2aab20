"""Each variance against all assignments of a log that no arm changes, as one experiment per assignment."""

import itertools
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from python_checks.cases import Case
from python_checks.cases.variants import ALL_ESTIMATORS
from python_checks.expected.compare import where

ARMS = ("control", "hd", "uhd")
SHARES = np.array([[0.5, 0.3, 0.2], [0.1, 0.6, 0.3], [0.7, 0.1, 0.2]])
ASSIGNMENTS = {"".join(map(str, arms)): arms for arms in itertools.product(range(len(ARMS)), repeat=len(SHARES))}
WITH_VARIANCE = ["naive", "naive_dr", "dq", "dq_dr", "dq_taylor", "dq_taylor_dr"]


@pytest.fixture(scope="module")
def enumerated(run_case):
    """Ties, repeats and a creator outside the experiment. A fit on the day before leaves three creators a residual."""
    rng, views = np.random.default_rng(0), 120
    log = {
        "viewer_id": rng.integers(8, size=views),
        "creator_id": rng.integers(len(SHARES) + 1, size=views),
        "viewed_at": [
            datetime(2026, 3, 1 + view % 2) + timedelta(minutes=int(rng.integers(9))) for view in range(views)
        ],
        "watch_time": rng.exponential(size=views),
    }
    listed = {
        "experiment": [name for name in ASSIGNMENTS for _ in SHARES],
        "creator_id": list(range(len(SHARES))) * len(ASSIGNMENTS),
        "arm": [ARMS[arm] for arms in ASSIGNMENTS.values() for arm in arms],
    } | {f"{arm}_share": np.tile(shares, len(ASSIGNMENTS)) for arm, shares in zip(ARMS, SHARES.T, strict=True)}
    design = {
        "arms": {arm: f"{arm}_share" for arm in ARMS},
        "targets": {"mix": {"control": 0.2, "hd": 0.5, "uhd": 0.3}},
        "start": "2026-03-02",
        "baseline_fit": "before",
        "history_days": 1,
    }
    activity = {"creator_id": [0, 1, 2, 0, 1], "day": [date(2026, 3, day) for day in (1, 1, 1, 2, 2)]}
    return run_case(
        Case(log, listed, {}, activity=activity | {"posts": [1, 2, 4, 3, 9]}).with_settings(
            creator_metrics={"posts": "posts"},
            metrics={"watch_time": "watch_time", "views": 1},
            ratio_metrics={"per_view": {"numerator": "watch_time", "denominator": "views"}},
            experiments=dict.fromkeys(ASSIGNMENTS, design),
            estimators=ALL_ESTIMATORS,
            pair_variance="exact",
        )
    )


def moments(rows, column):
    assert len(rows) == len(ASSIGNMENTS)
    chances = [SHARES[np.arange(len(SHARES)), ASSIGNMENTS[row["experiment"]]].prod() for row in rows]
    values = np.array([row[column] for row in rows])
    return chances @ values, np.sqrt(chances @ values**2)


COMPARISONS = [{"metric": metric, "arm": arm} for metric in ("watch_time", "per_view") for arm in ("hd", "uhd", "mix")]


@pytest.mark.parametrize("estimator", ALL_ESTIMATORS)
def test_estimates_have_mean_zero_and_the_stated_spread(enumerated, estimator):
    results = enumerated.table("results")
    for comparison in COMPARISONS:
        rows = where(results, estimator=estimator, **comparison)
        mean, spread = moments(rows, "estimate")
        assert abs(mean) < 1e-10 * spread
        stated = pytest.approx(spread, rel=1e-10) if estimator in WITH_VARIANCE else None
        assert [row["std_error"] for row in rows] == [stated] * len(rows)


@pytest.mark.parametrize("arm", ["hd", "uhd", "mix"])
def test_a_creator_metric_has_mean_zero_and_the_stated_spread(enumerated, arm):
    rows = where(enumerated.table("results"), metric="posts", arm=arm)
    mean, spread = moments(rows, "estimate")
    assert abs(mean) < 1e-10 * spread
    assert [row["std_error"] for row in rows] == pytest.approx([spread] * len(rows), rel=1e-10)


def test_the_interference_has_the_stated_spread(enumerated):
    """The summary divides it by control's mean, which varies with the assignment."""
    gaps = enumerated.query("from int_spillover__look_results where estimator = 'interference'")
    for comparison in COMPARISONS:
        mean, spread = moments(where(gaps, **comparison), "estimate")
        assert abs(mean) < 1e-10 * spread
        with_lift = [row for row in where(enumerated.table("summary"), **comparison) if row["lift"] is not None]
        assert with_lift
        for row in with_lift:
            [gap] = where(gaps, experiment=row["experiment"], **comparison)
            assert row["interference"] * row["control_mean"] == pytest.approx(gap["estimate"], rel=1e-10)
            assert row["interference_std_error"] * row["control_mean"] == pytest.approx(spread, rel=1e-10)
