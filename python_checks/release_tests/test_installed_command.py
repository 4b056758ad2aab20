"""The command when it is interrupted, and when it is installed from a wheel."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from python_checks.cases.recorded import SETTINGS
from python_checks.running.examples import examples
from python_checks.tests.test_command_runs import (
    HALF,
    OUTPUT,
    SPILLOVER,
    WORKED,
    read_results,
    run,
    write_earlier_output,
)

ROOT = Path(__file__).parents[2]


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_an_interrupted_run_leaves_earlier_output_whole(tmp_path):
    earlier_output = write_earlier_output(tmp_path)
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
        "packages.yml": {"packages": [{"local": "dbt_packages/spillover"}]},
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
    for line in "".join(examples("sh", manual)).splitlines():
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
    for flag, setting in {"--goal": "spillover_goals", "--history-days": "history_days"}.items():
        ours = ours.replace(f"<code>{flag}</code>", setting)
    assert ours == theirs
    assert all(part in ours for part in ("By day", "By device", "Variance by creator"))
    assert {file.name for file in (work / "my_project").iterdir()} == {
        "dbt_packages",
        "dbt_project.yml",
        "packages.yml",
        "profiles.yml",
    }
