"""The command from end to end, on the recorded cases. The first test runs it as users do, through dbt."""

import csv
import html
import os
import re
import shutil
import subprocess
import sys
from contextlib import nullcontext

import duckdb
import pytest
import yaml

from python_checks.cases import worked_case
from python_checks.cases.recorded import SETTINGS, WORKED_FOLDER, kuairand_folder
from python_checks.running.command import analyze

SPILLOVER = [sys.executable, "-m", "spillover"]
OUTPUT = {"report.html", "summary.csv", "results.csv", "spillover.duckdb"}
WORKED = [WORKED_FOLDER / "impressions.csv", WORKED_FOLDER / "assignments.csv"]
HALF = ["--experiment", "half", "--arms", "control=0.5,treatment=0.5", "--metric", "watch_time"]


def run(command, folder, code=0, **environment):
    done = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True, encoding="utf-8")
    assert done.returncode == code, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def read_results(path):
    with path.open(encoding="utf-8-sig") as file:
        return {(row["experiment"], row["metric"], row["arm"], row["estimator"]): row for row in csv.DictReader(file)}


def assert_as_recorded(results, folder, estimators):
    expected = {key: row for key, row in read_results(folder / "expected.csv").items() if key[3] in estimators}
    assert len(expected) == 6 * len(estimators)
    for key, row in expected.items():
        for column in ("estimate", "std_error", "sessions"):
            found = results[key][column]
            assert float(found) == pytest.approx(float(row[column]), 1e-8, 1e-10) if row[column] else not found


def test_worked_case_beside_experiments_that_are_invalid_or_fail_a_check(tmp_path):
    name, arm = "{{ 7 * 7 }} it's <b>", "=1+1 {% raw %}"
    odd = f"{name},a,control\n{name},b,{arm}\n{name},c,not in the design\n"
    (tmp_path / "arms.csv").write_text(WORKED[1].read_text() + odd)
    experiments = SETTINGS["spillover_experiments"] | {name: {"arms": {"control": 0.5, arm: 0.5}}}
    invalid = {"short": {"arms": {"control": 0.5, "hd": 0.4}}, "bare": {"start": "soon"}, "listed": ["control", "hd"]}
    experiments |= invalid
    (tmp_path / "vars.yml").write_text(yaml.safe_dump({"vars": SETTINGS | {"spillover_experiments": experiments}}))
    out = tmp_path / "l'été [1] {{ x }}"
    command = [*SPILLOVER, "analyze", WORKED[0], "arms.csv", "--config", "vars.yml", "--out", out]
    done = run(command, tmp_path, code=3, TZ="Asia/Tokyo", DBT_TARGET="production")

    assert {file.name for file in out.iterdir()} == OUTPUT
    results = read_results(out / "results.csv")
    assert_as_recorded(results, WORKED_FOLDER, SETTINGS["spillover_estimators"])
    assert "error: unknown_arm" in results[name, "views", f"'{arm}", "dq_dr"]["warnings"]
    assert re.search(rf"^{re.escape(name)} .* error.* 2 do not trust", done.stdout, re.MULTILINE)
    assert {key[0] for key in results} == set(experiments) - set(invalid)
    assert set(re.findall(r"^(\w+) +invalid", done.stdout, re.MULTILINE)) == set(invalid)
    page = (out / "report.html").read_text(encoding="utf-8")
    assert name not in page
    assert "has shares that add up to 0.9" in page
    assert f"Do not trust the result for {arm} on views per session." in html.unescape(page)

    moved = shutil.move(out / "spillover.duckdb", tmp_path)
    with duckdb.connect(moved, read_only=True) as connection:
        # Of the 24 rows, one lacks a viewer, one lacks a time and two are duplicates.
        assert connection.execute("select count(*) from spillover__impressions where metric = 'views'").fetchall() == [
            (20,)
        ]


@pytest.mark.skipif(not kuairand_folder(), reason="SPILLOVER_KUAIRAND is not set")
def test_kuairand(tmp_path):
    folder = kuairand_folder().absolute()
    config = {
        "spillover_experiments": SETTINGS["spillover_experiments"],
        "spillover_columns": {"viewed_at": "epoch_ms(time_ms)"},
    }
    (tmp_path / "vars.yml").write_text(yaml.safe_dump(config))
    flags = """--column viewer_id=user_id --column creator_id=author_id --metric watch_time=play_time_ms/1000.0
        --metric views=1 --config vars.yml --no-by-day --no-exact-test"""
    outcome = analyze(
        tmp_path, [folder / "views.parquet", folder / "assignments.csv", *flags.split()], tmp_path / "out"
    )
    assert outcome.code == 0
    assert_as_recorded(read_results(tmp_path / "out/results.csv"), folder, ["naive", "naive_dr", "dq", "dq_dr"])


def write_earlier_output(folder):
    """Returns a function that reads what is there now."""
    (folder / "out").mkdir()
    for name in OUTPUT:
        (folder / "out" / name).write_text("earlier")
    return lambda: {file.name: file.is_file() and file.read_text() for file in (folder / "out").iterdir()}


@pytest.mark.parametrize(
    ("flags", "message", "with_dbt"),
    [
        ("--alpha 5", "--alpha is 5.0.", True),
        ("--start 2026-03-02 --end 2026-03-01", "--end is 2026-03-01, before the start.", False),
        ("--arms control=0.5,treatment=0.4", "--arms has shares that add up to 0.9.", False),
    ],
)
def test_a_refusal_of_the_package_leaves_earlier_output_whole(tmp_path, capsys, flags, message, with_dbt):
    earlier_output = write_earlier_output(tmp_path)
    assert analyze(tmp_path, [*WORKED, *HALF, *flags.split()], tmp_path / "out", with_dbt).code == 1
    assert re.fullmatch(rf"spillover: error: {re.escape(message)} [^`>]*\.", capsys.readouterr().err.splitlines()[-1])
    assert earlier_output() == dict.fromkeys(OUTPUT, "earlier")


@pytest.mark.parametrize(
    ("version", "is_refused"), [("0.10.3", True), ("1.2.2", True), ("1.3.0", False), ("1.10.0", False)]
)
def test_the_package_refuses_an_old_duckdb(warehouse, version, is_refused):
    worked_case().load_into(warehouse)
    warehouse.query(f"create macro version() as 'v{version}'")
    refusal = pytest.raises(RuntimeError, match=f"DuckDB {version}, but the package needs 1.3")
    with refusal if is_refused else nullcontext():
        warehouse.build(SETTINGS, up_to="stg_spillover__definitions")
