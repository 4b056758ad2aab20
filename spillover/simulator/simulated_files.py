"""A simulated experiment as the files that `analyze` takes."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from spillover.database import connect, quote_text
from spillover.report.figures import amount, percent
from spillover.simulator import Simulation, TrueEffect, World

ASSIGNMENTS_FILE = "arms.csv"
ACTIVITY_FILE = "activity.csv"


def write_files(simulation: Simulation, folder: Path, log_name: str) -> None:
    """`device` is there to try segments on. The effect is the same on each."""
    views: dict[str, Any] = {
        "viewer_id": simulation.viewer,
        "creator_id": simulation.creator,
        "viewed_at": simulation.viewed_at,
        "watch_time": simulation.watch_time,
    }
    arms: dict[str, Any] = {"creator_id": np.arange(len(simulation.arm_index)), "arm": simulation.arm_index}
    if simulation.shown is not None:
        views["shown"] = simulation.shown
    if simulation.on_wifi is not None:
        views["on_wifi"] = simulation.on_wifi.astype(np.int64)
    if simulation.assigned_at is not None:
        arms["assigned_at"] = simulation.assigned_at
    names = ", ".join(map(quote_text, simulation.arm_names))
    with connect() as connection:
        connection.register("views", views)
        connection.register("arms", arms)
        connection.execute(f"""
            copy (
                select *, ['phone', 'phone', 'phone', 'tablet', 'tv'][1 + viewer_id % 5] as device
                from views order by viewed_at, viewer_id, creator_id
            ) to {quote_text(str(folder / log_name))};
            copy (select * replace ([{names}][1 + arm] as arm) from arms)
            to {quote_text(str(folder / ASSIGNMENTS_FILE))}
        """)
        if simulation.activity is not None:
            connection.register("activity", simulation.activity.columns())
            connection.execute(f"""
                copy (select * replace (cast(day as date) as day) from activity)
                to {quote_text(str(folder / ACTIVITY_FILE))}
            """)


def describe_truth(truth: TrueEffect) -> str:
    return (
        f"True effect of a launch on watch_time: {amount(truth.effect, '+')} minutes per session, or "
        f"{percent(truth.relative, '+')} of the untreated mean (Monte-Carlo error {amount(truth.std_error)} minutes)."
    )


def describe_other_effects(world: World, truth: TrueEffect) -> Iterator[str]:
    """What a launch does that watch time per session does not show."""
    if world.notifications:
        total = (1 + world.notifications) * (1 + truth.relative) - 1
        yield (
            f"A launch also changes the number of sessions by {percent(world.notifications, '+')}, "
            f"so the total of watch_time changes by {percent(total, '+')}."
        )
    if world.posting is not None:
        yield f"True effect of a launch on posts: {percent(world.posting, '+')} per creator."
