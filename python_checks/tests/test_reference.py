"""The reference against results from elsewhere, and against enumeration of all assignments."""

import itertools
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from scipy import stats

from python_checks.cases import kuairand_case, kuairand_folder, worked_case
from python_checks.expected.compare import assert_matches_expected_csv, where
from python_checks.reference import analyze
from python_checks.reference.contrast import Contrast
from python_checks.reference.credit import credit_rewards
from python_checks.reference.estimators import estimate_by_creator, point_estimate
from python_checks.reference.higher_orders import symmetric_polynomials
from python_checks.reference.inference import holm, mismatch_p_value
from python_checks.reference.pairs import exact_pair_variance, probed_pair_variance
from python_checks.reference.scores import score_plainly
from python_checks.reference.settings import Objective
from python_checks.reference.timeline import Timeline
from python_checks.study.enumeration import exact_effect, expectations


def tables_of(case):
    return analyze(case.impressions, case.assignments, case.settings)


def worked(**settings):
    return tables_of(worked_case().with_settings(**settings))


def test_worked_case():
    assert_matches_expected_csv(worked().get, worked_case().expected_csv)


@pytest.mark.skipif(kuairand_folder() is None, reason="SPILLOVER_KUAIRAND does not name the data's folder")
def test_kuairand():
    case = kuairand_case()
    assert_matches_expected_csv(tables_of(case).get, case.expected_csv)


def assignments_of(shares, units):
    for arms in itertools.product(range(shares.shape[-1]), repeat=units):
        arm = np.array(arms)
        yield arm, np.broadcast_to(shares, (units, shares.shape[-1]))[np.arange(units), arm].prod()


@pytest.mark.parametrize(
    ("p", "tau", "kappa", "expected"),
    [
        (0.5, 0.08, 0.04, [-1.344603, 4.566305, -1.348304, -1.348304, -1.342187]),
        (0.1, 0.08, 0.04, [-1.344603, 4.752255, -1.231522, -1.611445, -1.337192]),
        (0.1, 0.04, 0.02, [-0.638038, 2.388032, -0.607940, -0.703429, -0.637136]),
        (0.1, 0.5, 0.02, [25.618214, 29.850399, 26.717162, 25.523547, 25.619514]),
    ],
)
def test_expectations_when_treated_views_drain_energy(p, tau, kappa, expected):
    means = expectations(("ope", "naive", "dq", "dq_taylor", "dq_taylor2"), p, tau, kappa)
    assert means == pytest.approx(expected, abs=5e-7)
    assert exact_effect(tau, kappa) == pytest.approx(expected[0], abs=5e-7)


@pytest.fixture
def tangled():
    """Five creators over eight sessions, with ties and repeats, and three arms whose shares differ by creator."""
    rng = np.random.default_rng(0)
    timeline = Timeline(np.sort(rng.integers(8, size=50)), rng.integers(5, size=50), 5, rng.random(50) < 0.7)
    scores = score_plainly(credit_rewards(timeline, rng.exponential(size=50)))
    return scores, rng.dirichlet([4, 4, 4], size=5), np.array([0.2, 0.5, 0.3]), np.array([1, 0, 0])


@pytest.mark.parametrize("estimator", ["naive", "naive_dr", "dq", "dq_dr", "dq_taylor", "dq_taylor_dr", "ope_dr"])
def test_mean_and_variance_under_the_sharp_null(tangled, estimator):
    scores, shares, target, control = tangled
    mean = square = 0
    for arm, probability in assignments_of(shares, 5):
        value = point_estimate(estimator, scores, Contrast(arm, shares, target, control))
        mean, square = mean + probability * value, square + probability * value**2
    assert mean == pytest.approx(0, abs=1e-12)
    variance = estimate_by_creator(estimator, scores, Contrast(arm, shares, target, control)).variance
    assert variance == (None if estimator == "ope_dr" else pytest.approx(square, rel=1e-12))


def test_all_probes_together_give_the_exact_pair_variance(tangled):
    scores, shares, target, control = tangled
    contrast = Contrast(np.array([0, 1, 2, -1, 0]), shares, target, control)
    signs = np.array(list(itertools.product([-1.0, 1.0], repeat=10))).T.reshape(2, 5, -1)
    exact = exact_pair_variance(scores.pairs, contrast)
    assert probed_pair_variance(scores.pairs, contrast, signs) == pytest.approx(exact, rel=1e-12)


def test_symmetric_polynomials_are_sums_over_subsets(tangled):
    timeline, weight = tangled[0].timeline, np.array([0, 100, 1, 2.5, 0.3])
    polynomials = symmetric_polynomials(timeline, weight, 5)
    for row in range(timeline.size):
        others = set(timeline.unit[timeline.trajectory_first[row] : timeline.moment_last[row] + 1]) - {
            timeline.unit[row]
        }
        x = [weight[unit] - 1 for unit in others]
        expected = [sum(np.prod(subset) for subset in itertools.combinations(x, degree)) for degree in range(6)]
        assert polynomials[:, row] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("objective", "own", "to_go", "count"),
    [
        (Objective(), [5, 2, 13], [20, 19, 13], 1),
        (Objective("discounted", discount=0.5), [2, 1, 1.625], [4.625, 3.625, 1.625], 1),
        (Objective("finite_horizon", horizon=3), [5, 2, 0], [7, 6, 0], 1),
        (Objective("average", horizon=2), [-5, -3, 8], [-7 + 7, 4, 8], 4),
    ],
)
def test_objectives_on_one_session(objective, own, to_go, count):
    timeline = Timeline(np.zeros(4, dtype=int), np.array([0, 1, 0, 2]), 3)
    credit = credit_rewards(timeline, np.array([1.0, 2, 4, 13]), objective)
    assert (credit.own.tolist(), credit.to_go.tolist(), credit.count) == (own, to_go, count)


def test_holm_steps_down_and_skips_nulls():
    assert holm([0.04, None, 0.01, 0.03, 0.9]) == pytest.approx([0.09, None, 0.04, 0.09, 0.9])


def test_mismatch_of_counts_is_pearsons_test():
    arm, shares = np.repeat([0, 1, 2], [60, 30, 10]), np.tile([0.7, 0.2, 0.1], (100, 1))
    pearson = stats.chisquare([60, 30, 10], [70, 20, 10]).pvalue
    assert mismatch_p_value(arm, shares, np.ones(100)) == pytest.approx(pearson)


def test_checks_count_the_flaws_of_the_worked_log():
    rows = where(worked()["data_quality"], experiment="half")
    observed = {(row["check_name"], row["metric"]): row["observed"] for row in rows}
    assert observed["duplicates", None] == 2 / 22
    assert observed["rows_left_out", None] == 2 / 24
    assert observed["null_rewards", "watch_time"] == 1 / 22
    assert observed["null_creators", None] == 1


def test_breakdowns_agree_with_the_total():
    tables = worked(
        by_day=True,
        ratio_metrics={"per_view": {"numerator": "watch_time", "denominator": "views"}},
        session_segments={"viewer": "viewer_id"},
        creator_segments={"name": "creator_id"},
    )
    for metric in ("watch_time", "per_view"):
        keys = {"experiment": "three", "metric": metric, "arm": "hd"}
        [total] = where(tables["results"], **keys, estimator="dq_dr")
        [last_day] = where(tables["results_by_day"], **keys, estimator="dq_dr", day=date(2026, 3, 2))
        parts = where(tables["segments"], **keys, estimator="dq_dr", segment_kind="creator")
        assert last_day["estimate"] == pytest.approx(total["estimate"])
        assert sum(row["estimate"] for row in parts) == pytest.approx(total["estimate"])
        assert sum(row["contribution"] for row in where(tables["creators"], **keys)) == pytest.approx(total["estimate"])
    keys = {"experiment": "three", "metric": "watch_time", "arm": "hd", "estimator": "dq"}
    parts = where(tables["segments"], **keys, segment_kind="session")
    [total] = where(tables["results"], **keys)
    assert sum((row["estimate"] or 0) * row["sessions"] for row in parts) == pytest.approx(total["estimate"] * 6)


def test_the_aa_check_needs_no_assignments_and_holds_its_level():
    rng = np.random.default_rng(0)
    log = {
        "viewer_id": rng.integers(500, size=3000),
        "creator_id": rng.integers(300, size=3000),
        "viewed_at": [datetime(2026, 3, 1) + timedelta(seconds=i) for i in range(3000)],
        "watch_time": rng.exponential(size=3000),
    }
    settings = worked_case().settings | {"spillover_aa_check": True, "spillover_redraws": 4000}
    rows = where(analyze(log, None, settings)["aa_check"], metric="watch_time")
    assert len(rows) == 12
    for row in rows:
        assert row["false_positive_rate"] == pytest.approx(0.05, abs=4 * np.sqrt(0.05 * 0.95 / 4000))


def test_a_product_that_overflows_is_null():
    timeline = Timeline(np.zeros(5000, dtype=int), np.arange(5000), 5000)
    scores = score_plainly(credit_rewards(timeline, np.ones(5000)))
    contrast = Contrast(np.ones(5000, dtype=int), np.array([0.5, 0.5]), np.array([0, 1]), np.array([1, 0]))
    assert point_estimate("ope", scores, contrast) is None


def test_days_without_data_give_rows_of_nulls():
    tables = worked(experiments={"half": {"arms": {"control": 0.5, "treatment": 0.5}, "start": "2027-01-01"}})
    assert {(row["estimate"], row["session_mean"], row["sessions"]) for row in tables["results"]} == {(None, None, 0)}
