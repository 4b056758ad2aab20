"""The command with which users check their own warehouse, here on DuckDB under the oldest dbt that we admit."""

import os
import shutil
import subprocess

import pytest
import yaml

from python_checks.cases.recorded import WORKED_FOLDER
from python_checks.engine_tests.scenarios import KNOWN_RESULTS
from python_checks.running.harness import PACKAGE_ROOT, Warehouse, copy_package

ONE_ROW = "experiment = 'half' and metric = 'views' and estimator = 'dq'"


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """The SQL of the script's test, and the warehouse that it ran on."""
    clone = copy_package(tmp_path_factory.mktemp("clone"))
    shutil.copytree(KNOWN_RESULTS, clone / KNOWN_RESULTS.name, ignore=shutil.ignore_patterns("dbt_packages", "target"))
    warehouse = Warehouse(tmp_path_factory.mktemp("warehouse"))
    process = subprocess.run(
        ["known_results/check", "--profiles-dir", warehouse.folder],
        cwd=clone,
        env=os.environ | {"PATH": os.pathsep.join([os.environ["SPILLOVER_OLDEST_DBT"], os.environ["PATH"]])},
        capture_output=True,
        text=True,
    )
    assert process.returncode == 0, process.stdout + process.stderr
    admitted = yaml.safe_load((PACKAGE_ROOT / "dbt_project.yml").read_text())["require-dbt-version"]
    assert f"Running with dbt={admitted[0].removeprefix('>=')}" in process.stdout
    [test] = clone.glob("known_results/target/compiled/known_results/tests/*.sql")
    return test.read_text(), warehouse


def test_the_seeds_are_the_worked_case():
    for seed, recorded in {"impressions": "impressions", "assignments": "assignments", "estimates": "expected"}.items():
        assert (KNOWN_RESULTS / f"seeds/known_{seed}.csv").read_text() == (
            WORKED_FOLDER / f"{recorded}.csv"
        ).read_text()


def test_the_second_run_keeps_the_first_day_and_all_is_in_a_schema_of_its_own(checked):
    _, warehouse = checked
    [plan] = warehouse.query("from main_spillover_check.int_spillover__run_plan")
    assert (str(plan["first_day"]), plan["keeps_stored"]) == ("2026-03-02", True)
    schemas = warehouse.query("select distinct table_schema from information_schema.tables")
    assert schemas == [{"table_schema": "main_spillover_check"}]


@pytest.mark.parametrize(
    "damage",
    [
        "update {results} set estimate = estimate * (1 + 1e-7) where {row}",
        "update {results} set std_error = null where {row}",
        "update {results} set std_error = 'nan' where {row}",
        "delete from {results} where {row}",
        "insert into {results} from {results} where {row}",
    ],
)
def test_a_wrong_result_fails(checked, damage):
    test, warehouse = checked
    assert warehouse.query(test) == []
    damage = damage.format(results="main_spillover_check.spillover__results", row=ONE_ROW)
    # The transaction is never committed.
    assert warehouse.query(f"begin; {damage}; {test}")
