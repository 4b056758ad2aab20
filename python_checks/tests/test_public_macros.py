"""The public macros, called from a project's own models, against arithmetic and SciPy."""

import numpy as np
import pytest
from scipy import stats

from python_checks.cases import worked_case
from python_checks.running.examples import examples
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.host import Host

Z = np.concatenate([np.linspace(-37, 9.5, 4001), [-1e-200, -1e-12, 0, 1e-12, 40, 1e300]])
PROBABILITIES = np.concatenate([np.logspace(-300, -1, 600), np.linspace(0.001, 0.999, 999), 1 - np.logspace(-15, -1)])
STATISTICS, DEGREES = (grid.ravel() for grid in np.meshgrid([0, *np.logspace(-8, 3.1, 200)], np.arange(1, 13)))

THREE = "{'uhd': 0.1, 'control': 0.7, 'HD': 0.2}"
STRATA = "{'control': '1 - hd_share', 'hd': 'hd_share'}"
MODELS = {
    "cdf": "select z, {{ spillover.normal_cdf('z') }} as lower, {{ spillover.normal_cdf('0 - z') }} as upper from zs",
    "quantile": "select p, {{ spillover.normal_quantile('p') }} as z from ps",
    "edges": """select
        {{ spillover.normal_cdf('null') }} as cdf_of_null, {{ spillover.normal_quantile('null') }} as of_null,
        {{ spillover.normal_quantile(0) }} as of_zero, {{ spillover.normal_quantile(1) }} as of_one""",
    "tail": "select *, {{ spillover.chi_square_tail('statistic', 'degrees', 12) }} as p from statistics",
    "to_go": """select
        {{ spillover.reward_to_go('reward', 'session', 'moment') }} as by_moment,
        {{ spillover.reward_to_go('reward', ['session'], ['moment', 'slot']) }} as by_slot
        from steps order by number""",
    "weights": f"""select
        {{{{ spillover.importance_weight('arm', {THREE}, 'hd') }}}} as plain,
        {{{{ spillover.importance_weight('arm', {THREE}, {{'control': 0.5, 'uhd': 0.5}}) }}}} as mixed,
        {{{{ spillover.importance_weight('arm', {STRATA}, 'control') }}}} as by_stratum
        from creators order by y""",
    "variances": f"""select
        {{{{ spillover.variance('y', 3, {THREE}, 'hd') }}}} as plain,
        {{{{ spillover.variance('y', 3, {THREE}, {{'control': 0.5, 'uhd': 0.5}}, control='hd') }}}} as mixed,
        {{{{ spillover.variance('y', 'count(*)', {STRATA}, 'hd') }}}} as by_stratum
        from creators""",
}
Y, HD_SHARE = np.array([1, 2, 60_000, 2**31 - 1]), np.array([0.5, 0.25, 0.2, 0.1])


@pytest.fixture(scope="module")
def columns(tmp_path_factory):
    inputs = {"spillover_impressions": "impressions", "spillover_assignments": "assignments"}
    case = worked_case()
    host = Host(tmp_path_factory.mktemp("host"), {"local": str(PACKAGE_ROOT)}, {"vars": case.settings | inputs})
    steps = {"session": [1, 1, 1, 1, 1, 2], "moment": [1, 2, 2, 2, 3, 1], "slot": [1, 1, 2, 3, 1, 1]}
    for table, content in {
        "zs": {"z": Z},
        "ps": {"p": PROBABILITIES},
        "statistics": {"statistic": STATISTICS, "degrees": DEGREES},
        "steps": steps | {"reward": [1, 2, 4, 8, None, 16], "number": list(range(6))},
        "creators": {"arm": ["control", " hd", "UHD", None], "y": Y.tolist(), "hd_share": HD_SHARE},
        "impressions": case.impressions,
        "assignments": case.assignments,
    }.items():
        host.warehouse.load(table, content)
    [*_, example] = examples("sql", (PACKAGE_ROOT / "docs" / "macros.md").read_text())
    for name, sql in (MODELS | {"documented": example}).items():
        host.write(f"models/{name}.sql", sql)
    host.warehouse.query("""
        create table session_views as
        from (values (1, 1, 'a', 30), (1, 2, 'b', 10), (2, 1, 'b', 20))
            as t (session_id, viewed_at, creator_id, watch_time);
        create table creator_arms as from (values ('a', 'hd'), ('b', 'control')) as t (creator_id, arm)
    """)
    for command in ("deps", "run --select package:host"):
        result = host.dbt(command)
        assert result.success, result.errors

    def read(model):
        rows = host.warehouse.query(f"from {model}")
        return {column: [row[column] for row in rows] for column in rows[0]}

    return read


def test_normal_cdf_keeps_its_relative_accuracy_in_the_tail(columns):
    cdf = columns("cdf")
    assert cdf["lower"] == pytest.approx(stats.norm.cdf(cdf["z"]), rel=1e-12, abs=0)
    assert cdf["upper"] == pytest.approx(stats.norm.sf(cdf["z"]), rel=1e-12, abs=0)


def test_normal_quantile(columns):
    quantile = columns("quantile")
    assert quantile["z"] == pytest.approx(stats.norm.ppf(quantile["p"]), rel=1e-13, abs=1e-15)


def test_what_has_no_value_is_null(columns):
    assert list(columns("edges").values()) == [[None]] * 4


def test_chi_square_tail(columns):
    tail = columns("tail")
    assert tail["p"] == pytest.approx(stats.chi2.sf(tail["statistic"], tail["degrees"]), rel=1e-11, abs=0)


def test_reward_to_go_is_shared_by_ties(columns):
    assert columns("to_go") == {"by_moment": [15, 14, 14, 14, 0, 16], "by_slot": [15, 14, 12, 8, 0, 16]}


def test_importance_weight_is_1_outside_the_design(columns):
    assert columns("weights") == {
        "plain": pytest.approx([0, 1 / 0.2, 0, 1]),
        "mixed": pytest.approx([0.5 / 0.7, 0, 0.5 / 0.1, 1]),
        "by_stratum": pytest.approx([1 / 0.5, 0, 1, 1]),
    }


def test_variance(columns):
    squares = Y.astype(float) ** 2
    assert columns("variances") == {
        "plain": pytest.approx([(1 / 0.7 + 1 / 0.2) * squares.sum() / 9], rel=1e-12),
        "mixed": pytest.approx([(0.25 / 0.7 + 1 / 0.2 + 0.25 / 0.1) * squares.sum() / 9], rel=1e-12),
        "by_stratum": pytest.approx([squares @ (1 / HD_SHARE + 1 / (1 - HD_SHARE)) / 16], rel=1e-12),
    }


def test_the_documented_example(columns):
    estimate, std_error = (40 / 0.2 - 30 / 0.8) / 2, np.sqrt((1 / 0.2 + 1 / 0.8) * (40**2 + 30**2)) / 2
    assert columns("documented") == {
        "estimate": pytest.approx([estimate]),
        "half_width": pytest.approx([stats.norm.ppf(0.975) * std_error]),
        "p_value": pytest.approx([2 * stats.norm.sf(estimate / std_error)]),
    }
