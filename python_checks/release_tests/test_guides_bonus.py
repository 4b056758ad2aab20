"""Runs the simulated bonus that the guide links to: a goal of posts, with a guardrail on watch time."""

import shlex

from python_checks.running.command import analyze
from python_checks.running.examples import examples
from python_checks.running.harness import PACKAGE_ROOT
from spillover.cli import main


def test_the_bonus_gets_a_decision_only_with_the_allowance(tmp_path):
    section = (PACKAGE_ROOT / "docs" / "study.md").read_text().split("### A bonus for posting")[1]
    lines = examples("sh", section)[0]
    simulation, analysis = (shlex.split(line) for line in lines.replace("\\\n", "").splitlines())
    assert main([*simulation[1:], "--out", str(tmp_path)]) == 0

    allowed = analyze(tmp_path, analysis[2:], tmp_path / "allowed")
    assert allowed.rows("select decision from spillover__decisions") == [{"decision": "launch"}]

    place = analysis.index("--shift-allowance")
    refused = analyze(tmp_path, analysis[2:place] + analysis[place + 2 :], tmp_path / "refused")
    assert refused.rows("select decision from spillover__decisions") == [{"decision": "do not trust"}]
