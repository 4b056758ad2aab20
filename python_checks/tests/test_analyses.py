"""The queries in analyses/, compiled by dbt and run on the results of a messy log."""

import numpy as np
import pytest

from python_checks.cases import messy_case
from python_checks.expected.compare import COMPARISON, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.harness import PACKAGE_ROOT

CASE = messy_case(30)


@pytest.fixture(scope="module")
def analyses(run_case):
    warehouse = run_case(CASE)
    assert warehouse.dbt("compile --select resource_type:analysis", CASE.settings).success
    compiled = warehouse.folder / "target" / "compiled" / "spillover" / "analyses"
    return {
        path.stem.removeprefix("spillover_"): warehouse.query((compiled / path.name).read_text())
        for path in (PACKAGE_ROOT / "analyses").glob("*.sql")
    }


@pytest.fixture(scope="module")
def reference():
    return analyze(CASE.impressions, CASE.assignments, CASE.settings)


def keys_of(row):
    return {key: row[key] for key in COMPARISON}


def test_naive_beside_dq(analyses, reference):
    expected = [
        keys_of(row) | {"dq_lift": row["lift"], "cannibalized_share": 1 - row["lift"] / row["naive_lift"]}
        for row in reference["summary"]
    ]
    assert_same_rows(analyses["naive_beside_dq"], expected, COMPARISON)


def test_variance_drivers(analyses, reference):
    expected = []
    for result in reference["summary"]:
        top = sorted(where(reference["creators"], **keys_of(result)), key=lambda row: -row["variance_share"])[:10]
        shares = np.cumsum([row["variance_share"] for row in top])
        expected += [
            keys_of(row)
            | {"place": place + 1, "creator_id": row["creator_id"], "cumulative_variance_share": shares[place]}
            | {"estimate_without_creator": result["estimate"] - row["contribution"]}
            for place, row in enumerate(top)
        ]
    assert_same_rows(analyses["variance_drivers"], expected, (*COMPARISON, "place"))


def test_reward_by_step(analyses, reference):
    rows, [result, *_] = analyses["reward_by_step"], reference["results"]
    assert rows[0]["step"] == 0
    assert rows[0]["sessions"] == result["sessions"]
    assert rows[0]["reward_per_session_from_here"] == pytest.approx(result["session_mean"])
    assert rows[0]["reward_per_session"] + rows[1]["reward_per_session_from_here"] == pytest.approx(
        result["session_mean"]
    )
