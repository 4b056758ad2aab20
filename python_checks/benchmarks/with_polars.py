"""The default job by hand in Polars: one sort, then whole-column arithmetic in place of windows."""

import sys

import polars as pl

from python_checks.benchmarks.estimates import GAP_US, metric_caps, print_estimates

viewer, creator, time, reward = map(pl.col, ["viewer_id", "creator_id", "viewed_at", "reward"])
source, row, starts, is_copy, is_exposure = map(pl.col, ["source", "row", "starts", "is_copy", "is_exposure"])
at_start, at_moment = pl.col("at_start"), pl.col("at_moment")


def place_views(log: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The views in order, and their copies. `source` is a row of the log, and the other places are rows of views."""
    ordered = (
        log.select(viewer, creator, time.dt.epoch("us"))
        .with_row_index("source")
        .sort(viewer, time, creator)
        .select(
            source,
            creator,
            is_copy=pl.all_horizontal(key.eq_missing(key.shift()) for key in (viewer, time, creator)),
            starts=(viewer.ne_missing(viewer.shift()) | (time.diff() > GAP_US)).fill_null(True),
            new_moment=time.ne_missing(time.shift()),
        )
        .with_columns(row=(~is_copy).cum_sum() - 1)
    )
    session_and_creator = starts.cum_sum().cast(pl.Int64) * (creator.max() + 1) + creator
    views = ordered.filter(~is_copy).select(
        source,
        creator,
        starts,
        is_exposure=session_and_creator.is_first_distinct(),
        at_start=pl.when(starts).then(row).forward_fill(),
        at_moment=pl.when(starts | pl.col("new_moment")).then(row).forward_fill(),
        at_end=pl.when(starts.shift(-1).fill_null(True)).then(row).backward_fill(),
    )
    return views, ordered.filter(is_copy).select(source, row)


def sum_credit(views: pl.DataFrame, copies: pl.DataFrame, logged: pl.Series) -> pl.DataFrame:
    rewards = logged.gather(views["source"])
    largest = copies.with_columns(reward=logged.gather(copies["source"])).group_by(row).agg(reward.max()).sort(row)
    rewards.scatter(largest["row"], largest.select(pl.max_horizontal(reward, rewards.gather(largest["row"])))[:, 0])
    running = rewards.cum_sum()
    earlier = running - rewards
    so_far = earlier.gather(views["at_moment"])
    return (
        views.select(
            creator,
            is_exposure,
            reward=rewards,
            spent=so_far - earlier.gather(views["at_start"]),
            reward_to_go=running.gather(views["at_end"]) - so_far,
        )
        .lazy()
        .group_by(creator)
        .agg((pl.col("spent", "reward_to_go") * is_exposure).sum(), own_reward=reward.sum())
        .collect()
    )


def main(files: str, assignments: str, metrics: str) -> None:
    log = pl.read_parquet(files).drop_nulls(["viewer_id", "viewed_at"])
    views, copies = place_views(log)
    watch_time = log["watch_time"].fill_null(0)
    del log
    arms = pl.scan_parquet(assignments).select(creator, treated=pl.col("arm") == "treatment")
    creators = (
        views.lazy()
        .group_by(creator)
        .agg(exposures=is_exposure.sum(), steps=((at_moment - at_start).cast(pl.Int64) * is_exposure).sum())
        .join(arms, on="creator_id")
        .collect()
    )
    # One metric at a time, since ten would not fit in memory.
    by_metric = {}
    for metric, cap in metric_caps(int(metrics)).items():
        sums = creators.join(sum_credit(views, copies, watch_time.clip(upper_bound=cap)), on="creator_id")
        by_metric[metric] = {name: sums[name].to_numpy() for name in sums.columns}
    print_estimates(by_metric, int(views["starts"].sum()))


if __name__ == "__main__":
    main(*sys.argv[1:])
