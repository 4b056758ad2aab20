version: 2

models:
  - name: int_spillover__creator_days
    description: >-
      The stored creator sums by day, holdout and session segment. They depend on no assignment, and daily runs keep
      them. A creator's day may be spread over several rows, which add up. Each metric has `own_reward_hash`,
      `reward_to_go_hash` and `spent_hash`, as in int_spillover__new_creator_days but named by a hash of its expression,
      and null on days stored without it. Some columns come only with their setting: `segment_1`, `feature_1`.
    columns: [
      &session_day {name: session_day, description: "The day on which the session began, in spillover_timezone."},
      {name: is_holdout, description: Whether the viewer is held out for the baseline. Always false unless an experiment
        has that fit.},
      {name: creator_id, description: The creator. A view without one is outside every experiment.},
      {name: sessions, description: "Sessions counted on this row. Each is counted on one row only, so just the sum over
        creators has a meaning."},
      {name: impressions, description: "Impressions, without duplicates."},
      {name: exposures, description: Exposures. An exposure is a creator's first impression in a session.},
      {name: steps, description: "Impressions strictly before each exposure in its session, summed."},
      {name: credited_steps, description: "With the average objective, the impressions whose reward is credited;
        otherwise 0."},
      &fingerprint {name: fingerprint, description: A hash of the settings under which the day was computed.},
    ]

  - name: int_spillover__log_days
    description: >-
      The ledger: for each stored day, its rows in the log, what its sums should hold and under which settings. Columns
      that a day's format version lacked are null. Each metric has `null_reward_hash`, `non_finite_reward_hash`,
      `largest_reward_hash`, `absolute_reward_hash`, `squared_reward_hash` and `nonzero_rewards_hash`, as in
      int_spillover__new_log_days but named by a hash of its expression. Some columns come only with their setting:
      `null_feature_1`, `non_finite_feature_1`.
    columns: [
      &log_day {name: log_day, description: "The day of the rows' own time. For rows without a time it is their
        log_date, or else null."},
      &null_creators {name: null_creators, description: "Rows without a creator. By day, this and the other flaws count
        on the day of their session."},
      &log_rows {name: log_rows, description: "Rows of the log, duplicates included."},
      &left_out_rows {name: left_out_rows, description: Rows without a viewer or a time.},
      &session_rows {name: session_rows, description: "Rows in the sessions that began on this day, duplicates
        included."},
      {name: first_at, description: "The earliest time among the rows, in microseconds since 1970."},
      *fingerprint,
      {name: format_version, description: The version of the layout and meaning of the stored tables.},
      {name: is_incremental, description: "Whether daily runs stored these days, which protects them from being lost
        when the log expires."},
      &carried_in_rows {name: carried_in_rows, description: "On the first day that a run computed, the rows of sessions
        that began before it."},
      &carried_out_rows {name: carried_out_rows, description: "On the last day that a run computed, its sessions' rows
        that came after it."},
      {name: computed_days, description: "The spans of days that daily runs had computed when the run ended, as JSON."},
      &ghost_rows {name: ghost_rows, description: Rows that were not shown.},
      &placeholder_rows {name: placeholder_rows, description: Rows whose viewer id is a placeholder.},
      {name: placeholder_id, description: One such id.},
      {name: viewer_spellings, description: Two spellings of one viewer's UUID; null if there are none.},
      {name: day_number, description: "The day in days since 1970, and a number of its own for the null day."},
      {name: last_at, description: "The latest time among the rows, in microseconds since 1970."},
      &resumed_sessions {name: resumed_sessions, description: Sessions that began one to two gaps after their viewer's
        last.},
      &handed_sessions {name: handed_sessions, description: Session ids that passed from one viewer id to another.},
      {name: sum_rows, description: The day's rows in int_spillover__creator_days.},
      {name: sum_sessions, description: The sessions in those rows.},
      {name: sum_impressions, description: The impressions in those rows.},
      &length_rows {name: length_rows, description: The day's rows in int_spillover__session_lengths.},
      {name: basis, description: The fingerprint without the metrics and the holdout. Only days that share it are added
        up.},
      {name: holdout_share, description: "The share of viewers that the day's sums keep apart, as text; null if none."},
    ]

  - name: int_spillover__session_lengths
    description: The stored number of sessions of each length on each day. Days stored in format version 1 have no rows.
    columns: [
      *session_day,
      {name: session_length, description: "The number of shown rows in a session, duplicates included."},
      {name: sessions, description: Sessions of this length that began on this day.},
      {name: cut_sessions, description: Those of the sessions that may go on beyond the rows that were read.},
      {name: viewer_id, description: The viewer of one of them.},
      {name: first_at, description: "When the first of them began, in microseconds since 1970."},
    ]

  - name: int_spillover__checked_days
    description: >-
      The ledger, compared with the sums of the needed days. Later models use only the days that agree. Some columns
      come only with their setting: `null_feature_1`, `non_finite_feature_1`.
    columns: [
      *log_day, *null_creators, *log_rows, *ghost_rows, *left_out_rows, *session_rows, *carried_in_rows,
      *carried_out_rows, *placeholder_rows, *resumed_sessions, *handed_sessions, *length_rows,
      {name: null_reward_1, description: Rows in which the first metric is null. Repeats for each metric.},
      {name: non_finite_reward_1, description: "Rows in which the first metric is NaN, infinite or huge. Repeats for
        each metric."},
      {name: largest_reward_1, description: The first metric's largest absolute value. Repeats for each metric.},
      {name: absolute_reward_1, description: The sum of the first metric's absolute values. Repeats for each metric.},
      {name: squared_reward_1, description: The sum of the first metric's squares. Repeats for each metric.},
      {name: nonzero_rewards_1, description: Impressions whose first metric is not 0. Repeats for each metric.},
      {name: has_metric_1, description: Whether the day was stored with the first metric. Repeats for each metric.},
      {name: has_holdout, description: "Whether the day was stored with the holdout that experiments ask for, if any
        do."},
      {name: agrees, description: "Whether the day's sums are what the ledger says, under these settings. Only needed
        days are compared."},
      {name: stored_impressions, description: The impressions that the day's sums were found to hold.},
    ]

  - name: int_spillover__late_days
    description: The needed days that the last run kept although their rows in the log have changed. Reads the log.
    columns: [
      *log_day, *log_rows,
      {name: stored_rows, description: The day's rows according to the ledger.},
    ]
