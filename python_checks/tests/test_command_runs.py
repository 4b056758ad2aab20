"""The command from end to end, in processes of its own and through dbt."""

import csv
import html
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
import yaml

from python_checks.cases.recorded import SETTINGS, WORKED_FOLDER, kuairand_folder
from python_checks.running.command import analyze

ROOT = Path(__file__).parents[2]
SPILLOVER = [sys.executable, "-m", "spillover"]
OUTPUT = {"report.html", "results.csv", "spillover.duckdb"}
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


@pytest.fixture
def earlier_output(tmp_path):
    (tmp_path / "out").mkdir()
    for name in OUTPUT:
        (tmp_path / "out" / name).write_text("earlier")
    return lambda: {file.name: file.is_file() and file.read_text() for file in (tmp_path / "out").iterdir()}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--alpha 5", "--alpha is 5.0."),
        ("--start 2026-03-02 --end 2026-03-01", "--end is 2026-03-01, before the start."),
    ],
)
def test_a_setting_or_design_that_dbt_refuses_leaves_earlier_output_whole(tmp_path, earlier_output, flags, message):
    done = run([*SPILLOVER, "analyze", *WORKED, *HALF, *flags.split()], tmp_path, code=1)
    assert re.fullmatch(rf"spillover: error: {re.escape(message)} [^.]*\.", done.stderr.splitlines()[-1])
    assert earlier_output() == dict.fromkeys(OUTPUT, "earlier")


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_an_interrupted_run_leaves_earlier_output_whole(tmp_path, earlier_output):
    command = [*SPILLOVER, "analyze", *WORKED, *HALF]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        assert any("dbt run" in line for line in process.stderr)
        process.send_signal(signal.SIGTERM)
        assert process.stderr.read().endswith("spillover: interrupted.\n")
    assert process.returncode == 130
    assert earlier_output() == dict.fromkeys(OUTPUT, "earlier")


def write_project_over(database, project, package):
    """A user's project whose target holds the tables of an earlier run."""
    shutil.copytree(package, project / "dbt_packages/spillover")
    inputs = {"spillover_impressions": "input_impressions", "spillover_assignments": "input_assignments"}
    output = {"type": "duckdb", "path": os.path.relpath(database, project)}
    files = {
        "dbt_project.yml": {"name": "mine", "profile": "mine", "vars": SETTINGS | inputs},
        "profiles.yml": {"mine": {"target": "dev", "outputs": {"dev": output}}},
    }
    for name, content in files.items():
        (project / name).write_text(yaml.safe_dump(content))


def test_the_examples_in_the_docs_run_from_an_installed_wheel(tmp_path):
    site, work = tmp_path / "site", tmp_path / "work"
    run([sys.executable, "-m", "build", "--no-isolation", "--wheel", "--outdir", tmp_path], ROOT)
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site]
    run([*install, *tmp_path.glob("*.whl")], tmp_path)
    write_project_over(work / "out/spillover.duckdb", work / "my_project", site / "spillover/dbt_package")
    where = "from spillover.project.host_project import package_root; print(package_root())"
    assert run([sys.executable, "-c", where], work, PYTHONPATH=str(site)).stdout.startswith(str(site))

    manual = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("command.md", "report.md"))
    for name, content in re.findall(r"```yaml\n# (\S+)\n(.*?)```", manual, re.DOTALL):
        (work / name).write_text(content)
    for line in "".join(re.findall(r"```sh\n(.*?)```", manual, re.DOTALL)).splitlines():
        program, *arguments = shlex.split(line)
        run([site / "bin" / program, *arguments], work, PYTHONPATH=str(site))

    def estimate(out, *key):
        return float(read_results(work / out / "results.csv")[*key, "hd", "dq_dr"]["estimate"])

    minutes = estimate("out", "experiment", "watch_time")
    assert estimate("out/hd", "hd_streaming", "seconds") == pytest.approx(60 * minutes)
    # Read through the user's profile, the same tables give the same page down to the settings.
    ours, theirs = (
        (work / out / "report.html").read_text(encoding="utf-8").split('id="settings"')[0]
        for out in ("out", "out/mine")
    )
    assert ours.replace("<code>--goal</code>", "spillover_goals") == theirs
    assert all(part in ours for part in ("By day", "By device", "Variance by creator"))
    assert {file.name for file in (work / "my_project").iterdir()} == {
        "dbt_packages",
        "dbt_project.yml",
        "profiles.yml",
    }
