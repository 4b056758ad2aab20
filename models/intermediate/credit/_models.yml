version: 2

models:
  - name: int_spillover__needed_rows
    description: >-
      The rows of the log that this run reads. They are those of the days that it computes, the padding around those
      days, and rows without a time.

  - name: int_spillover__session_buckets
    description: >-
      Step 1 of the method, which cuts the log into sessions. It has one row for each viewer and short bucket of time,
      with the session that the bucket is in.

  - name: int_spillover__unique_impressions
    description: >-
      One row per impression, in its session, with duplicates merged and each creator's first impression marked.

  - name: int_spillover__rewards_to_go
    description: >-
      Step 2 of the method. Each impression with its place in the session, the reward before it, and the reward from it
      to the session's end.

  - name: int_spillover__new_creator_days
    description: >-
      Step 3 of the method. The sums of each creator on each day that this run computes. A creator's day may be spread
      over several rows, which add up.

  - name: int_spillover__new_session_lengths
    description: How many sessions of each length began on each day that this run computes.

  - name: int_spillover__new_viewer_ids
    description: Placeholders and double spellings among the viewer ids, for each day that this run reads.

  - name: int_spillover__new_splits
    description: Counts of the sessions that seem to have been split in two, for each day that this run reads.

  - name: int_spillover__new_log_days
    description: The ledger's rows for the days that this run computes.

  - name: int_spillover__impression_copies
    description: >-
      With impression_id mapped, one row for each id that repeats, with the smallest viewer, creator and time among its
      copies.

  - name: int_spillover__aligned_rows
    description: >-
      With impression_id mapped, the needed rows, changed so that all copies of an id have the same viewer, creator and
      time.

  - name: int_spillover__trajectory_buckets
    description: >-
      With a longer spillover_trajectory, the session buckets, with a viewer's sessions joined by day or all together.

  - name: int_spillover__new_viewer_days
    description: With viewer levels, each viewer's totals on the days that this run does not take from the stored ones.

  - name: int_spillover__viewer_levels
    description: >-
      With viewer levels, how far above other viewers each one has lately been, for each day on which they have a row.

  - name: int_spillover__levelled_buckets
    description: With viewer levels, the session buckets with the levels of their session.

  - name: int_spillover__discounted_impressions
    description: >-
      With the objectives discounted and finite_horizon, the impressions with their rewards weighted by step.

  - name: int_spillover__rewards_ahead
    description: >-
      With the average objective, each impression's credit over the next steps. It takes the place of
      int_spillover__rewards_to_go.
