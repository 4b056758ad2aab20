"""`spillover demo`, as a newcomer runs it."""

import re
import subprocess
import sys

import duckdb

from python_checks.tests.report.made_up import text_of


def test_naive_has_the_wrong_sign_and_the_demo_ends_in_a_decision(tmp_path):
    done = subprocess.run([sys.executable, "-m", "spillover", "demo"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    truth = float(re.search(r"^ +truth +(\S+)$", done.stdout, re.MULTILINE)[1])
    with duckdb.connect(tmp_path / "out/demo/spillover.duckdb", read_only=True) as connection:
        (estimate, std_error, upper), (*_, naive_lower) = connection.sql("""
            select estimate, std_error, if(estimator = 'naive', ci_lower, ci_upper) from spillover__results
            where metric = 'watch_time' and estimator in ('dq_dr', 'naive') order by estimator
        """).fetchall()
        assert connection.sql("select check_name from spillover__data_quality where failed").fetchall() == []
    assert naive_lower > 0 > upper
    assert abs(estimate - truth) < 3 * std_error

    page = text_of((tmp_path / "out/demo/report.html").read_text(encoding="utf-8"))
    for text in page, done.stdout:
        for part in ("do not launch", "worse: watch_time", "goal: higher", "guardrail: at most 5%", "beyond margin"):
            assert part in text
