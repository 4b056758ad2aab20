"""This package beside the latest release, on the same settings. Both must give the same estimates."""

from collections.abc import Iterator
from functools import partial

from python_checks.benchmarks.logs import Log, Logs, day_text
from python_checks.benchmarks.runs import assert_same, estimates, fastest, new_warehouse, time_dbt
from python_checks.benchmarks.settings import Settings, experiments, settings_for
from python_checks.benchmarks.tables import Timing
from python_checks.running.released import RELEASES, released_package

# Two runs of the same code differ by about this much.
NO_SLOWER = 1.05


def side_by_side(
    log: Log, settings: Settings, name: str, limit: float, rounds: int, command: str = "run"
) -> Iterator[Timing]:
    """Every run parses the package, as a scheduled job in a new container does."""
    released, current = new_warehouse(log), new_warehouse(log, "second")
    released.project = released_package(released.folder / "package", max(RELEASES))
    runs = [partial(time_dbt, built, f"{command} --no-partial-parse", settings) for built in (released, current)]
    before, now = fastest(rounds, *runs)
    if command == "run":
        assert_same(estimates(released), estimates(current))
    else:
        totals = "select sum(sessions) as sessions, sum(steps) as steps from int_spillover__creator_days"
        assert released.query(totals) == current.query(totals)
    yield Timing(f"{name}, in the last release", before)
    yield Timing("the same today", now, before, limit)


def plain_pass(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=10**8, creators=10**5, days=30)
    settings, up_to_the_sums = settings_for(log, experiments([0])), "run --select +int_spillover__log_days"
    yield from side_by_side(log, settings, "the pass without viewer levels", NO_SLOWER, 1, up_to_the_sums)


def five_arms(logs: Logs) -> Iterator[Timing]:
    """Results by day are on, so that today's run also gives the outlook."""
    log = logs.get(rows=10**7, creators=10**5, days=14)
    arms = dict.fromkeys(["control", "a", "b", "c", "d"], 0.2)
    settings = settings_for(log, experiments([0], 0, arms=arms)) | {
        "spillover_assignments": f"read_parquet('{log.five_arms()}')",
        "spillover_session_segments": {"device": "viewer_id % 3"},
        "spillover_creator_segments": {"tier": "tier"},
        "spillover_goals": {"watch_time": {"better": "higher"}},
        "spillover_by_day": True,
        "spillover_today": day_text(14),
    }
    yield from side_by_side(log, settings, "five arms, two segments and days", 1.2, logs.rounds)


def tiny_log(logs: Logs) -> Iterator[Timing]:
    log = logs.get(rows=10**4, creators=100, days=14)
    yield from side_by_side(log, settings_for(log, experiments([0])), "a default run on a tiny log", 1.1, logs.rounds)
