"""Follows the README in a new dbt project, and holds the docs to their links."""

import re
import subprocess

import numpy as np
import pytest
import yaml

from python_checks.expected.compare import where
from python_checks.running.direct import FIRST_MODEL
from python_checks.running.examples import examples
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.host import Host
from python_checks.running.released import package_at
from spillover.simulator import Schedule, World, simulate

README = (PACKAGE_ROOT / "README.md").read_text()


def commands(program):
    return [line for block in examples("sh", README) for line in block.splitlines() if line.startswith(f"{program} ")]


def test_in_your_dbt_project(tmp_path):
    project = yaml.safe_load(examples("yaml", README)[1])
    arms = project["vars"]["spillover_experiments"]["hd_streaming"]["arms"]
    run = simulate(World(2000, 500, tau=0.2), arms, seed=0, days=Schedule(14, history_days=7))
    host = Host(tmp_path, {"local": str(PACKAGE_ROOT)}, project)
    play_time_ms = np.rint(run.watch_time * 60_000)
    time_ms = run.viewed_at.astype("datetime64[ms]").astype(int)
    views = {"user_id": run.viewer, "author_id": run.creator, "time_ms": time_ms, "play_time_ms": play_time_ms}
    host.warehouse.load("video_views", views)
    host.warehouse.load("arms", {"creator_id": np.arange(500), "arm": run.creator_arm})
    host.write("models/creator_arms.sql", "select 'hd_streaming' as experiment, * from arms")
    host.write("models/sources.yml", "sources: [{name: app, schema: main, tables: [{name: video_views}]}]")

    for command in commands("dbt"):
        result = host.dbt(command.removeprefix("dbt "))
        assert result.success, result.errors

    decisions, summary = map(host.warehouse.query, examples("sql", README))
    assert len(summary) == 4
    is_in_test = run.viewed_at[run.step == 0][run.session] >= np.datetime64("2026-03-01")
    is_hd, is_control = (is_in_test & (run.creator_arm[run.creator] == arm) for arm in ("hd", "control"))
    naive = play_time_ms[is_hd].sum() / 0.1 - play_time_ms[is_control].sum() / 0.8
    [row] = where(summary, metric="watch_time", arm="hd")
    [means] = where(host.warehouse.table("summary"), metric="watch_time", arm="hd")
    assert row["lift"] < row["direct_lift"]
    assert means["naive_lift"] == pytest.approx(naive / 1000 / means["sessions"] / means["control_mean"])
    assert {row["arm"] for row in decisions} == {"hd", "uhd"}
    assert {row["decision"] for row in decisions} <= {"do not launch", "no evidence"}


def test_the_snippet_pins_a_commit_of_this_history_that_knows_its_settings(warehouse):
    packages, project = map(yaml.safe_load, examples("yaml", README)[:2])
    revision = packages["packages"][0]["revision"]
    assert re.fullmatch("[0-9a-f]{40}", revision)
    subprocess.run(["git", "merge-base", "--is-ancestor", revision, "HEAD"], cwd=PACKAGE_ROOT, check=True)

    warehouse.project = package_at(revision, warehouse.folder / "pinned")
    warehouse.build(project["vars"] | warehouse.inputs, up_to=FIRST_MODEL)
    assert warehouse.query(f"select distinct status from {FIRST_MODEL}") == [{"status": "open"}]


def test_the_command_lines_are_those_that_the_manual_has_tested():
    manual = (PACKAGE_ROOT / "docs" / "command.md").read_text().splitlines()
    assert commands("spillover")
    assert set(commands("spillover")) <= set(manual)


def test_links_lead_to_a_file_and_a_heading():
    for page in [PACKAGE_ROOT / "README.md", *(PACKAGE_ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
                assert anchor in anchors, f"{page.name} links to {path}#{anchor}"
