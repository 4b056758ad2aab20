import json
import re

import numpy as np
import pytest

from python_checks.running.harness import Warehouse
from python_checks.study import plan
from python_checks.study.__main__ import DOCS, main
from python_checks.study.dbt_agreement import AGREEMENT_FILE, compare
from python_checks.study.figures import bias, coverage, jackknife, mean, rejection_rate, rmse
from python_checks.study.measurements import Measurements, Runs, read_records
from python_checks.study.page import fill_page
from python_checks.study.runs import run_seed


def test_quick_study(tmp_path, monkeypatch):
    monkeypatch.setattr(Warehouse, "run", Warehouse.build)
    published = (DOCS / "study.md").read_text()
    main(["--quick", "--out", str(tmp_path), "--workers", "2"])

    assert (DOCS / "study.md").read_text() == published
    page = (tmp_path / "study.md").read_text()
    assert "| `equal` | 2,000 | 1,000 | 6 |" in page
    further = (tmp_path / "further_tables.md").read_text()
    assert "## misstated_share\n\n| tau |" in further
    assert not re.search(r"\b(nan|inf)\b", page + further)
    charts = re.findall(r"\((img/\w+\.png)\)", page)
    assert len(charts) == 2
    assert all((tmp_path / chart).read_bytes().startswith(b"\x89PNG") for chart in charts)
    [agreement] = json.loads((tmp_path / AGREEMENT_FILE).read_text())
    assert agreement["figures"] >= len(plan.PAPER_ESTIMATORS)

    study = Measurements(plan.QUICK, tmp_path)
    naive_dr, dq, dq_dr = (study.runs("equal", plan.HEADLINE_TAU, name) for name in ("naive_dr", "dq", "dq_dr"))
    assert naive_dr.truth < 0 < naive_dr.estimates.min()
    assert rmse(dq_dr).value < min(rmse(naive_dr).value, rmse(dq).value)

    # What a worker stored is what this process computes.
    stored = [record for record in read_records(tmp_path) if (record.batch, record.seed) == ("error_rates", 3)]
    assert stored == run_seed(study.batches["error_rates"], 3)


def test_a_disagreement_with_dbt_stops_the_study():
    record = run_seed(plan.batches(plan.QUICK)[0], 0)[0]
    row = record._asdict() | {"experiment": record.design}
    assert compare([record], [row]) == [0, 0]
    for wrong in ({"estimate": record.estimate * (1 + 1e-7)}, {"std_error": None}):
        with pytest.raises(AssertionError, match="dbt gives"):
            compare([record], [row | wrong])


def test_figures_of_four_runs():
    runs = Runs(np.array([-1.0, 1, 3, 9]), np.full(4, 2.0), reach=0, truth=2, truth_error=0)
    assert bias(runs).value == 1
    assert rmse(runs).value == pytest.approx(np.sqrt(15))
    assert (rejection_rate(runs).value, coverage(runs).value) == (25, 75)
    assert jackknife(np.mean, runs.estimates) == pytest.approx(mean(runs.estimates))


def test_a_table_without_a_place_on_the_page_is_an_error():
    with pytest.raises(ValueError, match="lost"):
        fill_page("<!-- table: kept -->\n<!-- end -->", {"kept": [["a"]], "lost": [["b"]]})
