"""The package as users get it: in their own project from git or a tarball, or as a clone."""

import contextlib
import json
import shutil
import subprocess
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
import yaml

from python_checks.cases import worked_case
from python_checks.expected.compare import assert_matches_expected_csv, where
from python_checks.running.harness import PACKAGE_ROOT, Warehouse, invoke_dbt
from python_checks.running.host import Host

OWN_VARS = {"impressions": "theirs", "metrics": "also theirs"}


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    return subprocess.run(["git", *identity, *arguments], cwd=folder, check=True, capture_output=True, text=True).stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, committed, so that changes are tested before they are."""
    folder = tmp_path_factory.mktemp("repository")
    for name in git(PACKAGE_ROOT, "ls-files", "--cached", "--others", "--exclude-standard").splitlines():
        if (PACKAGE_ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(PACKAGE_ROOT / name, folder / name)
    git(folder, "init")
    git(folder, "add", ".")
    git(folder, "commit", "--message", "Release")
    return folder


@pytest.fixture
def from_git(repository):
    return {"git": repository.as_uri(), "revision": git(repository, "rev-parse", "HEAD").strip()}


@pytest.fixture
def from_tarball(repository, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    git(repository, "archive", "--prefix=spillover/", f"--output={tmp_path / 'spillover.tar.gz'}", "HEAD")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever).start()
        yield {"tarball": f"http://127.0.0.1:{server.server_port}/spillover.tar.gz", "name": "spillover"}
        server.shutdown()


@pytest.mark.parametrize(
    ("package", "config", "schema"), [("from_git", {"+schema": "ab"}, "main_ab"), ("from_tarball", None, "main")]
)
def test_in_a_host_project(request, tmp_path, package, config, schema):
    case = worked_case()
    inputs = {
        "spillover_impressions": "{{ source('app', 'views') }}",
        "spillover_assignments": "{{ ref('host', 'arms') }}",
    }
    project = {"vars": case.settings | inputs | OWN_VARS} | ({"models": {"spillover": config}} if config else {})
    host = Host(tmp_path / "host", request.getfixturevalue(package), project)
    host.warehouse.load("views", case.impressions)
    host.warehouse.load("raw_arms", case.assignments)
    sources = [{"name": "app", "schema": "main", "tables": [{"name": "views"}]}]
    host.write("models/sources.yml", yaml.safe_dump({"sources": sources}))
    host.write("models/arms.sql", "select * from raw_arms")
    host.write("models/own.sql", "select '{{ var('impressions') }}' as impressions, '{{ var('metrics') }}' as metrics")
    host.write("models/decisions.sql", "select * from {{ ref('spillover', 'spillover__results') }}")

    installed = host.dbt("deps")
    assert (installed.success, installed.warnings) == (True, []), installed.errors
    built = host.dbt("build")
    assert built.success, built.errors
    assert built.statuses["spillover_duplicates"] == "warn"
    assert [text for text in built.warnings if "deprecat" in text.lower() or "WARNING" in text] == []

    assert_matches_expected_csv(lambda _: host.warehouse.query("from decisions"), case.expected_csv)
    assert host.warehouse.query("from main.own") == [OWN_VARS]
    tables = host.warehouse.query("select table_schema, table_name from information_schema.tables")
    assert {row["table_schema"] for row in tables if "spillover__" in row["table_name"]} == {schema}
    assert {(row["table_schema"], row["table_name"]) for row in tables if "spillover__" not in row["table_name"]} == {
        ("main", name) for name in ("views", "raw_arms", "arms", "own", "decisions")
    }
    manifest = json.loads((host.warehouse.folder / "target" / "manifest.json").read_text())
    assert {node["resource_type"] for node in manifest["nodes"].values()} <= {"model", "test", "analysis"}
    assert manifest["unit_tests"] == {}
    assert "source.host.app.views" in manifest["parent_map"]["model.spillover.stg_spillover__impressions"]
    assert "model.host.arms" in manifest["parent_map"]["model.spillover.stg_spillover__assignments"]


def test_a_bare_build_in_a_clone_runs_the_example(repository, tmp_path, monkeypatch):
    git(tmp_path, "clone", str(repository), "clone")
    warehouse = Warehouse(tmp_path / "warehouse")
    monkeypatch.setenv("SPILLOVER_DUCKDB", str(warehouse.path))
    with contextlib.chdir(tmp_path / "clone"):
        result = invoke_dbt(["build", "--project-dir", ".", "--profiles-dir", "."])
    assert (result.success, result.warnings) == (True, []), result.errors
    # The example's viewers have a fixed budget of time, so all that Naive sees is cannibalization.
    [naive], [dq_dr] = (where(warehouse.table("results"), estimator=name) for name in ("naive_dr", "dq_dr"))
    assert naive["ci_lower"] > 0
    assert dq_dr["ci_lower"] < 0 < dq_dr["ci_upper"]
