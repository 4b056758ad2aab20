"""`spillover demo`, as a newcomer runs it."""

import csv
import itertools
import re
import subprocess
import sys

import duckdb
import pytest

from python_checks.tests.report.made_up import text_of
from spillover.report.figures import percent


def test_an_ordinary_tool_has_the_wrong_sign_and_the_demo_ends_in_a_decision(tmp_path):
    done = subprocess.run([sys.executable, "-m", "spillover", "demo"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    truth = float(re.search(r"^ +the truth +(\S+)%$", done.stdout, re.MULTILINE)[1]) / 100
    with duckdb.connect(tmp_path / "out/demo/spillover.duckdb", read_only=True) as connection:
        assert connection.sql("select check_name from spillover__data_quality where failed").fetchall() == []
        lifts = dict(connection.sql("select metric, lift from spillover__summary").fetchall())
    with (tmp_path / "out/demo/summary.csv").open() as file:
        summary = {row["metric"]: row for row in csv.DictReader(file)}
    assert {metric: float(row["lift"]) for metric, row in summary.items()} == lifts
    upper, direct_lower = (float(summary["watch_time"][name]) for name in ("lift_upper", "direct_lift_lower"))
    assert direct_lower > 0 > upper
    assert lifts["watch_time"] == pytest.approx(truth, abs=3 * (upper - lifts["watch_time"]) / 1.96)

    page = text_of((tmp_path / "out/demo/report.html").read_text(encoding="utf-8"))
    for text in page, done.stdout:
        for part in ("do not launch", "goal: higher", "guardrail: at most 5%", "beyond margin"):
            assert part in text
        for row, column in itertools.product(summary.values(), ("lift", "direct_lift")):
            lower, upper = (percent(float(row[f"{column}_{end}"]), "+") for end in ("lower", "upper"))
            assert f"{lower} to {upper}" in text
