"""Write a log and assignments with a known effect."""

import argparse
import shlex
from datetime import timedelta

from spillover.errors import ExitCode, UserError
from spillover.settings import flags
from spillover.simulator import Schedule, World, simulate, true_effect, true_effect_with_ranker, with_bots
from spillover.simulator.bots import BOT_VIEWS
from spillover.simulator.schedule import FIRST_DAY
from spillover.simulator.simulated_files import (
    ACTIVITY_FILE,
    ASSIGNMENTS_FILE,
    describe_other_effects,
    describe_truth,
    write_files,
)
from spillover.simulator.world import RANKERS
from spillover.terminal.output import staged
from spillover.terminal.progress import step


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=flags.path, default=".", metavar="FOLDER", help="for the files (default: this folder)")
    add("--sessions", type=flags.count, default=50_000, metavar="N", help="of about 19 views (default: %(default)s)")
    add("--creators", type=flags.count, default=5_000, metavar="N", help="default: %(default)s")
    add("--days", type=flags.count, default=7, metavar="N", help="from 1 March 2026 (default: %(default)s)")
    add(
        "--arms", type=flags.chances, default="control=0.5,hd=0.5", metavar="ARM=SHARE,...", help="default: %(default)s"
    )
    add("--tau", type=flags.number, default=0.2, help="a treated view is 1 + tau times as long (default: %(default)s)")
    add("--skewed", action="store_true", help="a few creators get most of the views")
    add("--viewers", type=flags.count, metavar="N", help="unequal viewers who come back (default: one per session)")
    add("--history-days", type=flags.count, default=0, metavar="N", help="untreated days to add before 1 March")
    add("--enrol-days", type=flags.count, metavar="N", help="creators join evenly over the first N days")
    add("--swap-every-days", type=flags.count, metavar="N", help="a crossover of two arms at one half")
    add("--boost", type=flags.number, help="a ranker scores weak treated creators 1 + boost times as high")
    add(
        "--notifications",
        type=flags.number,
        default=0.0,
        metavar="SHARE",
        help="treated creators start sessions; at 0.15, a launch adds 15%% more",
    )
    add(
        "--posting",
        type=flags.number,
        metavar="CHANGE",
        help=f"also write the creators' posts to {ACTIVITY_FILE}; at 0.3, treated creators post 30%% more",
    )
    add(
        "--ranker",
        choices=RANKERS,
        help="with --viewers, a ranker that reacts: it learns each creator's quality, brings back a viewer's "
        "favourites, or favours the treated in a context that makes sessions long (the column on_wifi)",
    )
    add(
        "--reaction",
        type=flags.number,
        default=1.0,
        metavar="STRENGTH",
        help="how strongly --ranker reacts; at 0 it does not (default: %(default)s)",
    )
    add("--bots", type=flags.count, metavar="N", help=f"add N sessions of {BOT_VIEWS:,} views each")
    add("--seed", type=flags.seed, default=0, help="default: %(default)s")
    add("--format", choices=("parquet", "csv"), default="parquet", help="of the log (default: %(default)s)")
    add("--force", action="store_true", help="replace files of the same names")


def run(arguments: argparse.Namespace) -> ExitCode:
    names = (f"views.{arguments.format}", ASSIGNMENTS_FILE, *([] if arguments.posting is None else [ACTIVITY_FILE]))
    paths = [arguments.out / name for name in names]
    if not arguments.force and (taken := [path for path in paths if path.exists()]):
        raise UserError(f"{taken[0]} exists, and may be real data. Use another --out, or --force to replace it.")
    with staged(arguments.out, names) as staging, step("Simulating"):
        try:
            world = World(
                arguments.sessions,
                arguments.creators,
                arguments.tau,
                arguments.skewed,
                arguments.viewers,
                arguments.boost,
                arguments.notifications,
                arguments.posting,
                arguments.ranker,
                arguments.reaction,
            )
            schedule = Schedule(
                arguments.days, arguments.history_days, arguments.enrol_days, swap_every_days=arguments.swap_every_days
            )
            simulation = simulate(world, arguments.arms, arguments.seed, days=schedule)
            if arguments.bots:
                simulation = with_bots(simulation, arguments.bots, arguments.days, arguments.seed)
        except ValueError as error:
            raise UserError(str(error)) from error
        except MemoryError as error:
            raise UserError("The simulation does not fit in memory. Ask for fewer --sessions.") from error
        write_files(simulation, staging, names[0])
        truth = true_effect_with_ranker(world, schedule) if world.ranker else true_effect(world)
    arms = ",".join(f"{arm}={share}" for arm, share in arguments.arms.items())
    rows = "views" if simulation.shown is None else "views and ghost rows"
    print(f"Wrote {len(simulation.viewer):,} {rows} to {paths[0]} and {world.creators:,} creators to {paths[1]}.")
    analyze = ["spillover", "analyze", *map(str, paths[:2]), "--arms", arms, "--metric", "watch_time"]
    if simulation.activity is not None:
        print(f"Wrote {simulation.activity.posts.sum():,} posts, by creator and day, to {paths[2]}.")
        analyze += ["--activity", str(paths[2]), "--creator-metric", "posts"]
    print(describe_truth(truth), *describe_other_effects(world, truth), sep="\n")
    print("Next:", shlex.join([*analyze, *_design_flags(world, schedule)]))
    return ExitCode.DONE


def _design_flags(world: World, schedule: Schedule) -> list[str]:
    """What `analyze` must be told to read this experiment rightly. It finds bots by itself."""
    words = []
    if schedule.history_days or schedule.swap_every_days:
        start = FIRST_DAY.item().date()
        words += ["--start", str(start), "--end", str(start + timedelta(days=schedule.days - 1))]
    if schedule.history_days:
        words += ["--history-days", str(schedule.history_days)]
    if world.ranker or (world.viewers and schedule.history_days):
        words += ["--viewer-level-days", "28"]
    if world.ranker:
        words += ["--shift-allowance", "0.25"]
    if world.ranker == "context":
        words += ["--feature", "on_wifi"]
    if schedule.swap_every_days:
        words += ["--swap-every-days", str(schedule.swap_every_days)]
    if schedule.enrol_days:
        words += ["--assignment-column", "assigned_at=assigned_at"]
    if world.boost is not None:
        words += ["--column", "shown=shown"]
    return words
