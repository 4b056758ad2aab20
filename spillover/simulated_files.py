"""A simulated experiment as the two files that `analyze` takes."""

from pathlib import Path

import numpy as np

from spillover.database import connect, quote_text
from spillover.report.figures import amount, percent
from spillover.simulator import Simulation, TrueEffect

ASSIGNMENTS_FILE = "arms.csv"


def write_files(simulation: Simulation, folder: Path, log_name: str) -> None:
    """`device` is there to try segments on. The effect is the same on each."""
    views = {
        "viewer_id": simulation.viewer,
        "creator_id": simulation.creator,
        "viewed_at": simulation.viewed_at,
        "watch_time": simulation.watch_time,
    }
    arms = {"creator_id": np.arange(len(simulation.arm_index)), "arm_index": simulation.arm_index}
    names = ", ".join(map(quote_text, simulation.arm_names))
    with connect() as connection:
        connection.register("views", views)
        connection.register("arms", arms)
        connection.execute(f"""
            copy (
                select *, ['phone', 'phone', 'phone', 'tablet', 'tv'][1 + viewer_id % 5] as device
                from views order by viewed_at, viewer_id
            ) to {quote_text(str(folder / log_name))};
            copy (select creator_id, [{names}][1 + arm_index] as arm from arms)
            to {quote_text(str(folder / ASSIGNMENTS_FILE))}
        """)


def describe_truth(truth: TrueEffect) -> str:
    return (
        f"True effect of a launch on watch_time: {amount(truth.effect, '+')} minutes per session, or "
        f"{percent(truth.relative, '+')} of the untreated mean (Monte-Carlo error {amount(truth.std_error)} minutes)."
    )
