"""The default job by hand in pandas, dropping to NumPy wherever that beats groupby."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from python_checks.benchmarks.estimates import GAP_US, print_estimates


def main(log: str, assignments: str) -> None:
    views = pd.read_parquet(sorted(Path(log).parent.glob(Path(log).name))).dropna(subset=["viewer_id", "viewed_at"])
    # A stable sort by time is nearly free on a time-ordered log.
    order = np.lexsort((views["viewed_at"].to_numpy().view("int64"), views["viewer_id"].to_numpy()))
    viewer, creator, time, reward = (
        views[name].fillna(0).to_numpy()[order] if name == "watch_time" else views[name].to_numpy()[order]
        for name in ["viewer_id", "creator_id", "viewed_at", "watch_time"]
    )
    del views, order
    gap = np.diff(time.view("int64"), prepend=0)
    starts = (np.diff(viewer, prepend=viewer[0] - 1) != 0) | (gap > GAP_US)
    new_moment = starts | (gap != 0)
    del viewer, time, gap

    # Only rows that share their moment can be duplicates.
    tied = np.flatnonzero(~new_moment | ~np.append(new_moment[1:], True))
    copies = pd.DataFrame({"moment": np.cumsum(new_moment[tied]), "creator": creator[tied], "reward": reward[tied]})
    reward[tied] = copies.groupby(["moment", "creator"])["reward"].transform("max")
    keep = np.ones(len(reward), dtype=bool)
    keep[tied[copies.duplicated(["moment", "creator"])]] = False
    creator, reward, starts, new_moment = creator[keep], reward[keep], starts[keep], new_moment[keep]

    session = np.cumsum(starts) - 1
    exposures = np.flatnonzero(~pd.Series(session * (creator.max() + 1) + creator).duplicated())
    bounds = np.append(np.flatnonzero(starts), len(reward))
    at_moment = np.flatnonzero(new_moment)[np.cumsum(new_moment)[exposures] - 1]
    at_start, at_end = bounds[session[exposures]], bounds[session[exposures] + 1]
    before = np.append(0, np.cumsum(reward))
    exposed = creator[exposures]
    sums = pd.DataFrame(
        {
            "exposures": np.bincount(exposed),
            "own_reward": np.bincount(creator, reward),
            "reward_to_go": np.bincount(exposed, before[at_end] - before[at_moment]),
            "spent": np.bincount(exposed, before[at_moment] - before[at_start]),
            "steps": np.bincount(exposed, at_moment - at_start),
        }
    ).query("exposures > 0")
    arms = pd.read_parquet(assignments, filters=[("experiment", "==", "experiment_0")]).set_index("creator_id")
    sums = sums.join((arms["arm"] == "treatment").rename("treated"), how="inner")
    print_estimates({name: sums[name].to_numpy() for name in sums.columns}, len(bounds) - 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
