"""Simulate an experiment in which an ordinary A/B tool gets the sign wrong, and analyze it."""

import argparse
from contextlib import chdir

from spillover.analysis import OUTPUT_FILES, analyze
from spillover.errors import ExitCode
from spillover.files.reading import ReadOptions
from spillover.report.console import render_summary
from spillover.report.contents import Tables
from spillover.report.figures import Change, percent
from spillover.report.page import REPORT
from spillover.settings import flags
from spillover.settings.model import Settings
from spillover.simulator import TrueEffect, World, simulate, true_effect
from spillover.simulator.simulated_files import ASSIGNMENTS_FILE, describe_truth, write_files
from spillover.terminal.output import staged
from spillover.terminal.progress import step

# Large enough that both lifts lie six standard errors or more from zero, so their signs do not rest on the seed.
WORLD = World(sessions=60_000, creators=5_000, tau=0.2)
ARMS = {"control": 0.5, "hd": 0.5}
DAYS = 7
LOG_FILE = "views.parquet"
SETTINGS = {
    "spillover_experiments": {"hd_streaming": {"arms": ARMS, "start": "2026-03-01", "end": f"2026-03-{DAYS:02}"}},
    "spillover_metrics": {"watch_time": "watch_time", "views": 1, "long_views": "watch_time > 1"},
    "spillover_goals": {"watch_time": {"better": "higher"}, "views": {"better": "higher", "margin": 0.05}},
    "spillover_session_segments": {"device": "device"},
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=flags.path, default="out/demo", metavar="FOLDER", help="default: %(default)s")
    parser.add_argument("--seed", type=flags.seed, default=0, help="default: %(default)s")


def run(arguments: argparse.Namespace) -> ExitCode:
    with staged(arguments.out, (*OUTPUT_FILES, LOG_FILE, ASSIGNMENTS_FILE)) as staging:
        with step(f"Simulating {WORLD.sessions:,} sessions"):
            write_files(simulate(WORLD, ARMS, arguments.seed, days=DAYS), staging, LOG_FILE)
            truth = true_effect(WORLD, sessions=WORLD.sessions)
        with chdir(staging):
            tables, notes = analyze(
                staging, LOG_FILE, ASSIGNMENTS_FILE, Settings.from_vars(SETTINGS), ReadOptions(), "build"
            )
    print(f"\nHD makes a view {WORLD.tau:.0%} longer, but tires the viewer sooner.\n{describe_truth(truth)}\n")
    print(_beside_truth(tables, truth))
    print(render_summary(tables, notes))
    print(f"\nOpen {arguments.out / REPORT}.")
    return tables.exit_code


def _beside_truth(tables: Tables, truth: TrueEffect) -> str:
    row = next(each.summary for each in tables.comparisons if each.summary["metric"] == "watch_time")
    lines = [("watch_time per session", "change", "95% interval"), ("the truth", percent(truth.relative, "+"), "")]
    for name, column in (("an ordinary A/B tool", "direct_lift"), ("spillover", "lift")):
        change = Change.of(row, column)
        lines.append((name, str(change), change.span))
    return "\n".join(f"  {name:<23}{change:>7}   {span}".rstrip() for name, change, span in lines)
