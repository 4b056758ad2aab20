"""Simulate an experiment in which an ordinary A/B tool gets the sign wrong, and analyze it."""

import argparse
from contextlib import chdir

from spillover.analysis import OUTPUT_FILES, analyze
from spillover.errors import ExitCode
from spillover.files.reading import ReadOptions
from spillover.report.console import render_summary
from spillover.report.figures import Change, amount
from spillover.report.page import REPORT
from spillover.report.tables import Tables
from spillover.settings import flags
from spillover.settings.model import Settings
from spillover.simulator import TrueEffect, World, simulate, true_effect
from spillover.simulator.simulated_files import ASSIGNMENTS_FILE, describe_truth, write_files
from spillover.terminal.output import staged
from spillover.terminal.progress import step

# Large enough that Naive and DQ each lie about six standard errors from zero, so their signs do not rest on the seed.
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
    results = {row["estimator"]: row for row in tables.results if row["metric"] == "watch_time"}
    lines = [("", "minutes per session", "95% interval"), ("truth", amount(truth.effect, "+"), "")]
    for estimator in ("naive", "naive_dr", "dq", "dq_dr"):
        row = results[estimator]
        minutes = Change(row["estimate"], row["ci_lower"], row["ci_upper"], is_relative=False)
        lines.append((estimator, str(minutes), minutes.span))
    return "\n".join(f"  {name:<9}{estimate:>20}   {span}".rstrip() for name, estimate, span in lines)
