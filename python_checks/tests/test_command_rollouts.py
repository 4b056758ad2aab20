"""Enrolment, ghost rows, crossover, looks, goals and viewer levels through the command and dbt."""

import csv
import re
from pathlib import Path

import duckdb
import pytest

from python_checks.running import command

ROLLOUT = Path(__file__).parents[1] / "cases/rollout"
DESIGN = "--arms control=0.5,hd=0.5 --start 2026-03-01 --end 2026-03-04 --metric watch_time"


@pytest.fixture
def analyze(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        outcome = command.analyze(tmp_path, words, tmp_path / "out")
        assert outcome.code == 0
        return outcome.printed, outcome.page

    return run


def assert_as_recorded(experiment, reading):
    def figures(path, name):
        with path.open() as file:
            rows = [row for row in csv.DictReader(file) if (row["experiment"], row["metric"]) == (name, "watch_time")]
        return {(row["estimator"], key): float(row[key]) for row in rows for key in ("estimate", "std_error")}

    expected = figures(ROLLOUT / f"expected_{reading}.csv", "hd")
    assert figures(Path("out/results.csv"), experiment) == pytest.approx(expected, rel=1e-8)


def test_enrolment_a_crossover_and_a_scheduled_experiment_with_looks_goals_and_planning(analyze):
    duckdb.sql(f"from '{ROLLOUT}/impressions.csv' where shown").write_csv("views.csv")
    duckdb.sql(f"""
        select 'staggered' as experiment, creator_id, arm, assigned_at as "Enrolled At"
        from '{ROLLOUT}/assignment_history.csv'
        union all select 'crossover', creator_id, arm, '1970-01-01' from '{ROLLOUT}/assignments.csv'
    """).write_csv("arms.csv")
    Path("vars.yml").write_text("""
        spillover_planning: {shares: [0.5], start: 2026-03-01, end: 2026-03-04, swap_every_days: 1}
        spillover_experiments:
          staggered: &design {arms: {control: 0.5, hd: 0.5}, start: 2026-03-01, end: 2026-03-04, metrics: [watch_time]}
          crossover: {<<: *design, end: 2026-03-11, swap_every_days: 1, goals: {views: {better: higher, margin: 0.1}}}
          upcoming: {<<: *design, start: 2026-04-01, end: 2026-04-03}
    """)
    flags = "--metric watch_time --metric views=1 --goal watch_time --sequential --today 2026-03-05 --config vars.yml"
    printed, page = analyze("views.csv", "arms.csv", *flags.split(), "--assignment-column", "assigned_at=Enrolled At")

    assert_as_recorded("staggered", "staggered")
    assert_as_recorded("crossover", "crossover")
    assert re.search(r"^crossover .* hd: keep running\nstaggered .* hd: no evidence", printed, re.MULTILINE)
    # 5% / (5 x 10) and 0.8 x 5%. Of the 56 impressions, 18 are enrolled.
    for text in ("look is tested at 0.10%", "look is tested at 4.0%", "Only 32.1% of views"):
        assert text in page
    assert re.search(r"^upcoming +scheduled", printed, re.MULTILINE)
    with duckdb.connect("out/spillover.duckdb", read_only=True) as connection:
        summary = connection.sql("select experiment, metric, margin from spillover__summary where better = 'higher'")
        assert sorted(summary.fetchall()) == [
            ("crossover", "views", 0.1),
            *((name, "watch_time", None) for name in ("crossover", "staggered", "upcoming")),
        ]
        assert (
            connection.sql("from spillover__results where experiment = 'staggered' and metric = 'views'").fetchall()
            == []
        )
    assert ">crossover</th>" in page
    assert "spillover_" not in printed


def test_ghost_rows(analyze):
    flags = f"{DESIGN} --column shown=shown --horizon 100"
    _, page = analyze(ROLLOUT / "impressions.csv", ROLLOUT / "assignments.csv", *flags.split())
    assert_as_recorded("experiment", "ranking")
    assert "first 100 views" in page


def test_viewer_levels_an_old_export_and_cures_in_the_users_own_words(analyze):
    # The first row is older than the history. Then a has 30 and 50 on two days, and b has 10: the mean is 30.
    rows = [("a", "02-20 10:00:01", 900), ("a", "02-27 10:00:01", 30), ("a", "02-28 10:00:01", 50)]
    rows += [("b", "02-28 10:00:01", 10), ("a", "03-01 10:00:01", 10), ("b", "03-01 10:00:01", 10**6)]
    rows += [(f"v{i}", f"03-0{1 + i % 4} 20:00:01", 10) for i in range(200)]
    rows += [("anonymous", f"03-03 10:{i:02}:01", 10) for i in range(60)]
    lines = [f"{viewer},c{i % 8},2026-{time},{seconds}" for i, (viewer, time, seconds) in enumerate(rows)]
    Path("views.csv").write_text("\n".join(["User ID,creator_id,viewed_at,Watch Time", *lines]))
    Path("arms.csv").write_text("creator_id,arm\n" + "".join(f"c{i},{('control', 'hd')[i % 2]}\n" for i in range(8)))
    flags = f"{DESIGN} --history-days 2 --viewer-history --goal watch_time --end 2026-03-14"
    printed, page = analyze("views.csv", "arms.csv", *flags.split(), "--column", "viewer_id=User ID")

    with duckdb.connect("out/spillover.duckdb", read_only=True) as connection:
        levels = connection.sql(
            "select distinct viewer_id, feature_1 from stg_spillover__impressions where feature_1 != 0"
        )
        assert dict(levels.fetchall()) == pytest.approx({"a": (80 - 2 * 30) / 3, "b": (10 - 30) / 2})
    assert "Decision on hd: keep running" in printed
    for cure in (
        "--end 2026-03-04",
        "--horizon 20",
        '--metric "watch_time=case when abs(watch_time) > 500 then sign(watch_time) * 500 else watch_time end"',
        """--column 'viewer_id=nullif("User ID", '"'"'anonymous'"'"')'""",
    ):
        assert cure in printed
        assert f"<code>{cure}</code>" in page
    assert "metric_watch_time" not in printed + page + Path("out/results.csv").read_text()


def test_planning_on_days_to_come_fails_and_names_the_days_of_the_log(tmp_path):
    flags = "--metric watch_time --planning 0.1,0.5 --start 2999-03-01 --end 2999-03-14"
    outcome = command.analyze(tmp_path, [ROLLOUT / "impressions.csv", *flags.split()], tmp_path / "out")
    assert outcome.code == 3
    for text in " ".join(outcome.printed.split()), outcome.page:
        assert re.search("past days.* 2026-03-01 to 2026-03-04", text)
