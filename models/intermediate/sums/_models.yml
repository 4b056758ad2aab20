version: 2

models:
  - name: int_spillover__creator_days
    description: >-
      The stored sums for each creator, by day, holdout and session segment. They do not depend on any assignment. A
      creator's day may be spread over several rows, which add up. Each metric has three columns, whose names end in a
      hash of its expression. `own_reward_hash` is its sum over the creator's own impressions. `reward_to_go_hash` is
      its sum from each exposure to the session's end, and `spent_hash` its sum before each exposure. They are null on
      days that were stored without that metric. Each session segment has a column such as `segment_1` with its value,
      and each feature one such as `feature_1` with its sum over the exposures. Viewer levels are summed in the same
      way, in `impression_level` and, for each metric, `metric_level_hash`.
    columns: [
      &session_day {name: session_day, description: "The day on which the session began, in spillover_timezone."},
      {name: is_holdout, description: Whether the viewer is held out for the baseline. Always false unless an experiment
        has that fit.},
      {name: creator_id, description: The creator. A view without one is outside every experiment.},
      {name: sessions, description: "Sessions counted on this row. Each is counted on one row only, so just the sum over
        creators has a meaning."},
      {name: impressions, description: "Impressions, without duplicates."},
      {name: exposures, description: Exposures. An exposure is a creator's first impression in a session.},
      {name: openings, description: Exposures that open a session. Null on days stored before format version 4.},
      {name: steps, description: "Impressions strictly before each exposure in its session, summed."},
      {name: credited_steps, description: "With the average objective, the impressions whose reward is credited;
        otherwise 0."},
      &fingerprint {name: fingerprint, description: A hash of the settings under which the day was computed.},
    ]

  - name: int_spillover__log_days
    description: >-
      The ledger. For each stored day, it records the log's rows, what the sums should hold, and the settings that they
      were computed under. A column is null on days that were stored in a format without it. Each metric has six
      columns, whose names end in a hash of its expression. `null_reward_hash` and `non_finite_reward_hash` count its
      faulty values. `largest_reward_hash` is its largest absolute value, `absolute_reward_hash` and
      `squared_reward_hash` are the sums of its absolute values and of its squares, and `nonzero_rewards_hash` counts
      its values other than 0. Each feature has columns such as `null_feature_1` and `non_finite_feature_1`, which count
      its faulty values. With viewer levels, `viewer_level_days` is the setting that the day was computed under.
      `lost_window_days` counts the days that its levels lacked because they had expired, and `lost_window_days_hash`
      those that one metric's level lacked.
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
      {name: basis, description: "The fingerprint without the metrics, the holdout and the viewer levels. Only days
        that share it are added up."},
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

  - name: int_spillover__viewer_days
    description: >-
      With viewer levels and daily runs, each viewer's totals on the days that the next run needs. It holds viewer ids.
      Each metric has a column `total_hash`, whose name ends in a hash of its expression. It is null on days that were
      stored without that metric.
    columns: [
      {name: log_day, description: "The day of the rows' own time, in spillover_timezone."},
      {name: viewer_id, description: "The viewer, as text."},
      {name: impressions, description: "The viewer's shown rows, duplicates included."},
    ]

  - name: int_spillover__viewer_ledger
    description: >-
      With viewer levels, the ledger of int_spillover__viewer_days. It has a row for each day that was ever totalled,
      and no viewer ids.
    columns: [
      *log_day,
      *log_rows,
      {name: first_at, description: "The earliest time among the rows, in microseconds since 1970."},
      {name: viewers, description: "The day's rows in int_spillover__viewer_days, for as long as they are kept."},
      {name: impressions, description: The impressions in those rows.},
      {name: basis, description: A hash of the settings under which the day was totalled.},
    ]
