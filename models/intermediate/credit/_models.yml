version: 2

models:
  - name: int_spillover__timed_rows
    description: >-
      The whole log, with its times as integers. Whatever reads it filters it by day, except spillover__impressions.
      Some columns come only with their setting: `feature_1`, `segment_1`, `session_id`, `tie_position`, `ended_at`,
      `log_date`, `impression_id`, `logged_arm_1`, `share_input_1`, `shown`. `ended_at_us` is when the view ended, in
      microseconds since 1970.
    columns: [
      &reward_1 {name: reward_1, description: The first metric's value on this row. Repeats for each metric.},
      &viewer_id {name: viewer_id, description: Who watched.},
      &creator_id {name: creator_id, description: The creator. A view without one is outside every experiment.},
      &viewed_at {name: viewed_at, description: When the view began. A time without a zone is UTC.},
      &viewed_at_us {name: viewed_at_us, description: "When the view began, in microseconds since 1970."},
      &untimed_day {name: untimed_day, description: The log_date of a row without a usable time; otherwise null.},
    ]

  - name: int_spillover__needed_rows
    description: >-
      The rows that this run reads: those of the days that it computes, their margins, and rows without a time. Some
      columns come only with their setting: `feature_1`, `segment_1`, `session_id`, `tie_position`, `ended_at`,
      `log_date`, `impression_id`, `ended_at_us`, `logged_arm_1`, `share_input_1`, `shown`.
    columns: [
      *reward_1, *viewer_id, *creator_id, *viewed_at, *viewed_at_us, *untimed_day,
    ]

  - name: int_spillover__impression_copies
    description: >-
      With impression_id mapped, one row per id that repeats, with the smallest viewer, creator and time of its copies.
      Some columns come only with their setting: `session_id`, `tie_position`.
    columns: [
      &impression_id {name: impression_id, description: The id that copies of one impression share. Only if it is
        mapped.},
      *viewed_at_us, *viewer_id, *creator_id,
    ]

  - name: int_spillover__aligned_rows
    description: >-
      With impression_id mapped, the rows again, with all copies of an id agreeing on who, what and when. Some columns
      come only with their setting: `tie_position`, `session_id`, `feature_1`, `segment_1`, `ended_at_us`.
    columns: [
      *viewer_id, *creator_id, *viewed_at_us, *reward_1, *untimed_day, *impression_id,
    ]

  - name: int_spillover__sessions
    description: >-
      Step 1 of the method, the gap rule. One row per viewer and short bucket of time, with the session that it is in.
      Some columns come only with their setting: `session_id`. `null_feature_1` is rows in which the first feature is
      null. Repeats for each feature. `non_finite_feature_1` is rows in which the first feature is NaN, infinite or
      huge. Repeats for each feature.
    columns: [
      &session_key {name: session_key, description: "Identifies the session, or longer trajectory, within this table
        only."},
      &started_at {name: started_at, description: "When the session began, in microseconds since 1970."},
      &session_day {name: session_day, description: "The day on which the session began, in spillover_timezone."},
      &log_day {name: log_day, description: "The day of the rows' own time. For rows without a time it is their
        log_date, or else null."},
      &is_holdout {name: is_holdout, description: Whether the viewer is held out for the baseline. Always false unless
        an experiment has that fit.},
      &pause {name: pause, description: "The gap before the bucket, in microseconds; 0 at a session's start."},
      *viewer_id,
      &bucket {name: bucket, description: "The number of the bucket of time, which is no longer than the session gap and
        never spans a midnight."},
      &first_at {name: first_at, description: "The earliest time among the rows, in microseconds since 1970."},
      &last_at {name: last_at, description: "The latest time among the rows, in microseconds since 1970."},
      &busy_until {name: busy_until, description: "The latest time or end among the rows, in microseconds since 1970."},
      &log_rows {name: log_rows, description: "Rows of the log, duplicates included."},
      &shown_rows {name: shown_rows, description: Rows that are not ghost rows.},
      &null_creators {name: null_creators, description: "Rows without a creator. By day, this and the other flaws count
        on the day of their session."},
      &null_reward_1 {name: null_reward_1, description: Rows in which the first metric is null. Repeats for each
        metric.},
      &non_finite_reward_1 {name: non_finite_reward_1, description: "Rows in which the first metric is NaN, infinite or
        huge. Repeats for each metric."},
      {name: break_before, description: "At a session's start, the gap since the viewer's last view, in microseconds."},
    ]

  - name: int_spillover__trajectories
    description: >-
      With spillover_trajectory, the buckets again, with a viewer's sessions joined into longer trajectories.
    columns: [
      *session_key, *started_at, *session_day, *log_day, *is_holdout, *pause, *viewer_id, *bucket, *first_at, *last_at,
      *busy_until, *log_rows, *shown_rows, *null_creators, *null_reward_1, *non_finite_reward_1,
    ]

  - name: int_spillover__unique_impressions
    description: >-
      One row per impression, in its session, with duplicates merged and each creator's first impression marked. Some
      columns come only with their setting: `feature_1`, `segment_1`, `tie_position`, `impression_id`, `session_id`,
      `logged_arm_1`, `share_input_1`.
    columns: [
      *reward_1, *session_key, *session_day, *started_at, *is_holdout, *viewer_id, *creator_id, *viewed_at_us,
      &shown {name: shown, description: "1, or 0 on a ghost row."},
      &is_exposure {name: is_exposure, description: "Whether this impression earns credit, as the creator's first in the
        session does."},
      &counts_session {name: counts_session, description: True on exactly one impression of each session.},
    ]

  - name: int_spillover__discounted_impressions
    description: >-
      With the objectives discounted and finite_horizon, the impressions with their rewards weighted by step. Some
      columns come only with their setting: `feature_1`, `logged_arm_1`, `share_input_1`, `session_id`, `segment_1`.
    columns: [
      *reward_1, *session_key, *session_day, *started_at, *is_holdout, *viewer_id, *creator_id, *viewed_at_us, *shown,
      *is_exposure, *counts_session,
    ]

  - name: int_spillover__rewards_to_go
    description: >-
      Step 2 of the method. Each impression with its step, the reward spent before it and the reward to go. Some columns
      come only with their setting: `feature_1`, `segment_1`, `tie_position`, `impression_id`, `session_id`,
      `logged_arm_1`, `share_input_1`. `is_first_moment` is whether no row of the session is earlier.
      `session_segment_1` is the first session segment's value at the session's start.
    columns: [
      *reward_1, *session_key, *session_day, *started_at, *is_holdout, *viewer_id, *creator_id, *viewed_at_us, *shown,
      *is_exposure, *counts_session,
      &reward_to_go_1 {name: reward_to_go_1, description: The first metric at or after this moment of the session.
        Repeats for each metric.},
      {name: session_total_1, description: The first metric over the whole session. Repeats for each metric.},
      &steps {name: steps, description: Impressions strictly before this one in its session.},
      &spent_1 {name: spent_1, description: The first metric strictly before this moment of the session. Repeats for
        each metric.},
      &credited_steps {name: credited_steps, description: "With the average objective, the impressions whose reward is
        credited; otherwise 0."},
    ]

  - name: int_spillover__rewards_ahead
    description: >-
      With the average objective, the credit of each impression, in place of int_spillover__rewards_to_go. Some columns
      come only with their setting: `feature_1`, `segment_1`, `session_segment_1`, `tie_position`, `impression_id`,
      `session_id`, `logged_arm_1`, `share_input_1`.
    columns: [
      *reward_1, *session_key, *session_day, *started_at, *is_holdout, *viewer_id, *creator_id, *viewed_at_us, *shown,
      *counts_session, *steps,
      {name: uncut_reward_to_go_1, description: "The first metric's reward to go, which with the average objective does
        not stop at the creator's next impression. Repeats for each metric."},
      *spent_1,
      {name: uncut_credited_steps, description: "The same as credited_steps, but not stopping at the creator's next
        impression."},
      *reward_to_go_1, *credited_steps, *is_exposure,
    ]
