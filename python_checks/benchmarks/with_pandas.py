"""The default job by hand in pandas, dropping to NumPy wherever that beats groupby."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from python_checks.benchmarks.estimates import GAP_US, metric_caps, print_estimates


def main(files: str, assignments: str, metrics: str) -> None:
    log = pd.read_parquet(sorted(Path(files).parent.glob(Path(files).name))).dropna(subset=["viewer_id", "viewed_at"])
    # A stable sort by time is nearly free on a time-ordered log.
    order = np.lexsort((log["viewed_at"].to_numpy().view("int64"), log["viewer_id"].to_numpy()))
    viewer, creator, time = (log[name].to_numpy()[order] for name in ["viewer_id", "creator_id", "viewed_at"])
    watch_time = log["watch_time"].fillna(0).to_numpy()
    del log
    gap = np.diff(time.view("int64"), prepend=0)
    starts = (np.diff(viewer, prepend=viewer[0] - 1) != 0) | (gap > GAP_US)
    new_moment = starts | (gap != 0)
    del viewer, time, gap

    # Only rows that share their moment can be duplicates.
    tied = np.flatnonzero(~new_moment | ~np.append(new_moment[1:], True))
    copies = pd.DataFrame({"moment": np.cumsum(new_moment[tied]), "creator": creator[tied]})
    keep = np.ones(len(order), dtype=bool)
    keep[tied[copies.duplicated()]] = False
    creator, starts, new_moment = creator[keep], starts[keep], new_moment[keep]

    session = np.cumsum(starts) - 1
    exposures = np.flatnonzero(~pd.Series(session * (creator.max() + 1) + creator).duplicated())
    bounds = np.append(np.flatnonzero(starts), len(creator))
    at_moment = np.flatnonzero(new_moment)[np.cumsum(new_moment)[exposures] - 1]
    at_start, at_end = bounds[session[exposures]], bounds[session[exposures] + 1]
    exposed = creator[exposures]
    del session, exposures
    treated = (pd.read_parquet(assignments).set_index("creator_id")["arm"] == "treatment").rename("treated")
    creators = pd.DataFrame({"exposures": np.bincount(exposed), "steps": np.bincount(exposed, at_moment - at_start)})

    by_metric = {}
    for metric, cap in metric_caps(int(metrics)).items():
        reward = watch_time.clip(max=cap or np.inf)[order]
        reward[tied] = copies.assign(reward=reward[tied]).groupby(["moment", "creator"])["reward"].transform("max")
        reward = reward[keep]
        before = np.append(0, np.cumsum(reward))
        sums = creators.assign(
            own_reward=np.bincount(creator, reward),
            reward_to_go=np.bincount(exposed, before[at_end] - before[at_moment]),
            spent=np.bincount(exposed, before[at_moment] - before[at_start]),
        )
        sums = sums.query("exposures > 0").join(treated, how="inner")
        by_metric[metric] = {name: sums[name].to_numpy() for name in sums.columns}
    print_estimates(by_metric, len(bounds) - 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
