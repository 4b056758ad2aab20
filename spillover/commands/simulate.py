"""Write a log and assignments with a known effect."""

import argparse
import shlex

from spillover import flags
from spillover.errors import ExitCode, UserError
from spillover.output import staged
from spillover.progress import step
from spillover.simulated_files import ASSIGNMENTS_FILE, describe_truth, write_files
from spillover.simulator import World, simulate, true_effect


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=flags.path, default=".", metavar="FOLDER", help="for the two files (default: this folder)")
    add("--sessions", type=flags.count, default=50_000, metavar="N", help="of about 19 views (default: %(default)s)")
    add("--creators", type=flags.count, default=5_000, metavar="N", help="default: %(default)s")
    add("--days", type=flags.count, default=7, metavar="N", help="from 1 March 2026 (default: %(default)s)")
    add("--arms", type=flags.arms, default="control=0.5,hd=0.5", metavar="ARM=SHARE,...", help="default: %(default)s")
    add("--tau", type=flags.number, default=0.2, help="a treated view is 1 + tau times as long (default: %(default)s)")
    add("--skewed", action="store_true", help="a few creators get most of the views")
    add("--seed", type=flags.seed, default=0, help="default: %(default)s")
    add("--format", choices=("parquet", "csv"), default="parquet", help="of the log (default: %(default)s)")
    add("--force", action="store_true", help="replace files of the same names")


def run(arguments: argparse.Namespace) -> ExitCode:
    names = (f"views.{arguments.format}", ASSIGNMENTS_FILE)
    paths = [arguments.out / name for name in names]
    if not arguments.force and (taken := [path for path in paths if path.exists()]):
        raise UserError(f"{taken[0]} exists, and may be real data. Use another --out, or --force to replace it.")
    with staged(arguments.out, names) as staging, step("Simulating"):
        try:
            world = World(arguments.sessions, arguments.creators, arguments.tau, arguments.skewed)
            simulation = simulate(world, arguments.arms, arguments.seed, days=arguments.days)
        except ValueError as error:
            raise UserError(str(error)) from error
        except MemoryError as error:
            raise UserError("The simulation does not fit in memory. Ask for fewer --sessions.") from error
        write_files(simulation, staging, names[0])
        truth = true_effect(world)
    arms = ",".join(f"{arm}={share}" for arm, share in arguments.arms.items())
    print(f"Wrote {len(simulation.viewer):,} views to {paths[0]} and {world.creators:,} creators to {paths[1]}.")
    print(describe_truth(truth))
    print("Next:", shlex.join(["spillover", "analyze", *map(str, paths), "--arms", arms, "--metric", "watch_time"]))
    return ExitCode.DONE
