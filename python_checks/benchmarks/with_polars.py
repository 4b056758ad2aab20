"""The default job by hand in Polars: one sort, then whole-column arithmetic in place of windows."""

import sys

import polars as pl

from python_checks.benchmarks.estimates import GAP_US, print_estimates


def main(log: str, assignments: str) -> None:
    viewer, creator, time, reward = map(pl.col, ["viewer_id", "creator_id", "viewed_at", "watch_time"])
    starts, new_moment, row, before = map(pl.col, ["starts", "new_moment", "row", "before"])
    views = (
        pl.read_parquet(log)
        .drop_nulls(["viewer_id", "viewed_at"])
        .with_columns(time.dt.epoch("us"), reward.fill_null(0))
        .sort(viewer, time, creator, reward)
        .filter(
            viewer.ne_missing(viewer.shift(-1))
            | time.ne_missing(time.shift(-1))
            | creator.ne_missing(creator.shift(-1))
        )
        .select(
            creator,
            reward,
            starts=(viewer.ne_missing(viewer.shift()) | (time.diff() > GAP_US)).fill_null(True),
            new_moment=time.ne_missing(time.shift()),
            row=pl.int_range(pl.len(), dtype=pl.UInt32),
            before=reward.cum_sum() - reward,
        )
    )
    at_start = pl.when(starts).then(row).forward_fill()
    at_moment = pl.when(starts | new_moment).then(row).forward_fill()
    session_end = pl.when(starts.shift(-1).fill_null(True)).then(before + reward).backward_fill()
    session_and_creator = starts.cum_sum().cast(pl.Int64) * (creator.max() + 1) + creator
    credited = views.lazy().select(
        creator,
        reward,
        is_exposure=session_and_creator.is_first_distinct(),
        spent=before.gather(at_moment) - before.gather(at_start),
        reward_to_go=session_end - before.gather(at_moment),
        steps=(at_moment - at_start).cast(pl.Int64),
    )
    arms = pl.scan_parquet(assignments).filter(experiment="experiment_0")
    sums = (
        credited.group_by(creator)
        .agg(
            (pl.col("spent", "reward_to_go", "steps") * pl.col("is_exposure")).sum(),
            exposures=pl.col("is_exposure").sum(),
            own_reward=reward.sum(),
        )
        .join(arms.select(creator, treated=pl.col("arm") == "treatment"), on="creator_id")
        .collect()
    )
    print_estimates({name: sums[name].to_numpy() for name in sums.columns}, int(views["starts"].sum()))


if __name__ == "__main__":
    main(*sys.argv[1:])
