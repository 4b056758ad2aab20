version: 2

models:
  - name: int_spillover__new_creator_days
    description: >-
      Step 3 of the method. The sums of each creator on each day that this run computes. A creator's day may be spread
      over several rows, which add up. Some columns come only with their setting: `segment_1`. `feature_1` is the first
      of spillover_features, summed over exposures. Repeats for each feature.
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
      {name: own_reward_1, description: The first metric over the creator's own impressions. Repeats for each metric.},
      {name: reward_to_go_1, description: "The first metric at or after each exposure in its session, summed. Repeats
        for each metric."},
      {name: spent_1, description: "The first metric strictly before each exposure in its session, summed. Repeats for
        each metric."},
      &largest_reward_1 {name: largest_reward_1, description: The first metric's largest absolute value. Repeats for
        each metric.},
      &absolute_reward_1 {name: absolute_reward_1, description: The sum of the first metric's absolute values. Repeats
        for each metric.},
      &squared_reward_1 {name: squared_reward_1, description: The sum of the first metric's squares. Repeats for each
        metric.},
      &nonzero_rewards_1 {name: nonzero_rewards_1, description: Impressions whose first metric is not 0. Repeats for
        each metric.},
      {name: credited_steps, description: "With the average objective, the impressions whose reward is credited;
        otherwise 0."},
      &fingerprint {name: fingerprint, description: A hash of the settings under which the day was computed.},
    ]

  - name: int_spillover__new_log_days
    description: >-
      This run's rows of int_spillover__log_days. Some columns come only with their setting: `null_feature_1`,
      `non_finite_feature_1`.
    columns: [
      {name: log_day, description: "The day of the rows' own time. For rows without a time it is their log_date, or else
        null."},
      {name: null_creators, description: "Rows without a creator. By day, this and the other flaws count on the day of
        their session."},
      {name: null_reward_1, description: Rows in which the first metric is null. Repeats for each metric.},
      {name: non_finite_reward_1, description: "Rows in which the first metric is NaN, infinite or huge. Repeats for
        each metric."},
      {name: log_rows, description: "Rows of the log, duplicates included."},
      {name: ghost_rows, description: Rows that were not shown.},
      {name: left_out_rows, description: Rows without a viewer or a time.},
      {name: session_rows, description: "Rows in the sessions that began on this day, duplicates included."},
      {name: carried_in_rows, description: "On the first day that a run computed, the rows of sessions that began before
        it."},
      {name: carried_out_rows, description: "On the last day that a run computed, its sessions' rows that came after
        it."},
      &placeholder_rows {name: placeholder_rows, description: Rows whose viewer id is a placeholder.},
      *largest_reward_1, *absolute_reward_1, *squared_reward_1, *nonzero_rewards_1,
      &placeholder_id {name: placeholder_id, description: One such id.},
      &viewer_spellings {name: viewer_spellings, description: Two spellings of one viewer's UUID; null if there are
        none.},
      {name: first_at, description: "The earliest time among the rows, in microseconds since 1970."},
      *fingerprint,
      {name: format_version, description: The version of the layout and meaning of the stored tables.},
      {name: is_incremental, description: "Whether daily runs stored these days, which protects them from being lost
        when the log expires."},
      {name: computed_days, description: "The spans of days that daily runs had computed when the run ended, as JSON."},
      {name: day_number, description: "The day in days since 1970, and a number of its own for the null day."},
      &resumed_sessions {name: resumed_sessions, description: Sessions that began one to two gaps after their viewer's
        last.},
      &handed_sessions {name: handed_sessions, description: Session ids that passed from one viewer id to another.},
      {name: last_at, description: "The latest time among the rows, in microseconds since 1970."},
      {name: sum_rows, description: The day's rows in int_spillover__creator_days.},
      {name: sum_sessions, description: The sessions in those rows.},
      {name: sum_impressions, description: The impressions in those rows.},
      {name: length_rows, description: The day's rows in int_spillover__session_lengths.},
      {name: basis, description: The fingerprint without the metrics and the holdout. Only days that share it are added
        up.},
      {name: holdout_share, description: "The share of viewers that the day's sums keep apart, as text; null if none."},
    ]

  - name: int_spillover__new_session_lengths
    description: This run's rows of int_spillover__session_lengths.
    columns: [
      *session_day,
      {name: session_length, description: "The number of shown rows in a session, duplicates included."},
      {name: sessions, description: Sessions of this length that began on this day.},
      {name: cut_sessions, description: Those of the sessions that may go on beyond the rows that were read.},
      {name: viewer_id, description: The viewer of one of them.},
      {name: first_at, description: "When the first of them began, in microseconds since 1970."},
    ]

  - name: int_spillover__new_viewer_ids
    description: What is suspect about the viewer ids of each day that this run read.
    columns: [
      *session_day, *placeholder_rows, *placeholder_id, *viewer_spellings,
    ]

  - name: int_spillover__new_splits
    description: "The signs, for each day that this run read, that sessions are being split."
    columns: [
      *session_day, *resumed_sessions, *handed_sessions,
    ]
