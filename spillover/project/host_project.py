"""A throw-away dbt project that has the package installed, and dbt run on it in a process of its own."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

import yaml

from spillover.database import OFFLINE
from spillover.errors import UserError
from spillover.settings.config import Vars
from spillover.terminal.progress import Step, step

# DuckDB names the catalog after the file and views refer to it, so the name is the same in staging and in the output.
DATABASE = "spillover.duckdb"
PACKAGE_FOLDERS = ("macros", "models", "tests")
PROJECT = {
    "name": "analysis",
    "config-version": 2,
    "profile": "analysis",
    "flags": {"send_anonymous_usage_stats": False},
}
# From 1.12 on, dbt refuses to run if dbt_packages/ holds a package that packages.yml does not list.
PACKAGES = {"packages": [{"local": "dbt_packages/spillover"}]}
LEVELS_VAR, LEVELS_MODEL = "viewer_level_arguments", "input_with_viewer_levels"
LEVELS_RELATION = f"{{{{ ref('{PROJECT['name']}', '{LEVELS_MODEL}') }}}}"
LEVELS_SQL = f"{{{{ config(materialized='table') }}}}\n{{{{ spillover.with_viewer_level(**var('{LEVELS_VAR}')) }}}}\n"
OUTPUT = {"type": "duckdb", "path": DATABASE, "threads": 1, "config_options": OFFLINE}
# The vars go through a pipe: Windows limits a command line's length, and only --vars is checked for misspellings.
START_DBT = "import sys; from dbt.cli.main import cli; cli([*sys.argv[1:], '--vars', sys.stdin.read()])"
DBT_FLAGS = ("--profiles-dir", ".", "--log-format", "json", "--log-level-file", "none", "--no-write-json")


def package_root() -> Path:
    carried = Path(__file__).parents[1] / "dbt_package"
    return carried if carried.is_dir() else Path(__file__).parents[2]


def run_dbt(folder: Path, command: str, settings: Vars) -> None:
    """Build the models in the database that `folder` holds."""
    write_project(folder, settings)
    # The user's DBT_TARGET, DBT_PROFILES_DIR and the like belong to their own projects.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    with (
        step(f"dbt {command}") as progress,
        subprocess.Popen(
            [sys.executable, "-P", "-c", START_DBT, command, *DBT_FLAGS],
            cwd=folder,
            env=environment | {"DO_NOT_TRACK": "1", "PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        assert process.stdin and process.stdout
        try:
            with process.stdin:
                process.stdin.write(yaml.safe_dump(settings, sort_keys=False))
            problem = _follow(process.stdout, progress)
            process.wait()
        finally:
            process.kill()
            process.wait()
    if process.returncode < 0:
        raise UserError("dbt was killed, most likely for lack of memory. Free some, or analyze fewer days.")
    if process.returncode:
        raise UserError(dbt_cause(problem))


def write_project(folder: Path, settings: Vars) -> None:
    package = folder / "dbt_packages" / "spillover"
    for name in PACKAGE_FOLDERS:
        shutil.copytree(package_root() / name, package / name)
    shutil.copy(package_root() / "dbt_project.yml", package)
    profiles = {"analysis": {"target": "embedded", "outputs": {"embedded": OUTPUT}}}
    for name, content in (("dbt_project.yml", PROJECT), ("packages.yml", PACKAGES), ("profiles.yml", profiles)):
        (folder / name).write_text(yaml.safe_dump(content), encoding="utf-8")
    if LEVELS_VAR in settings:
        (folder / "models").mkdir()
        (folder / "models" / f"{LEVELS_MODEL}.sql").write_text(LEVELS_SQL, encoding="utf-8")


def _follow(lines: Iterable[str], progress: Step) -> str:
    """Show which model runs. Returns dbt's first error or, if it crashed, its last line."""
    errors, last_line = [], ""
    for line in lines:
        if not line.startswith("{"):
            last_line = line.strip() or last_line
            continue
        event = json.loads(line)
        name, data = event["info"]["name"], event["data"]
        if name == "LogStartLine":
            progress.detail = f"{data['index']} of {data['total']}, {data['node_info']['node_name']}"
        elif name == "JinjaLogInfo":  # A model says what it is about to do, such as how many draws it makes.
            progress.detail += data["msg"].removeprefix("spillover")
        elif name in ("MainEncounteredError", "RunResultError"):
            errors.append(data.get("exc") or data["msg"])
        elif name == "RunResultFailure" and data["resource_type"] == "test":  # A model's cause follows as an error.
            errors.append(event["info"]["msg"])
    progress.detail = "failed" if errors else "finished"
    return errors[0] if errors else f"dbt stopped: {last_line}"


def dbt_cause(message: str) -> str:
    """dbt's error without its colours, its headings and its trail of macros."""
    lines = [line.strip() for line in re.sub(r"\x1b\[[\d;]*m", "", message).splitlines()]
    is_frame = re.compile(r"(> (in|called by) |(Compilation|Runtime|Parsing) Error( in |$)|compiled code at)")
    text = " ".join(line for line in lines if line and not is_frame.match(line))
    return text.removeprefix("spillover: ") or message
