version: 2

models:
  - name: int_spillover__found_days
    description: "The stored days as this run found them, compared with their ledger."
    columns: [
      {name: day_number, description: "The day in days since 1970, and a number of its own for the null day."},
      {name: log_rows, description: "Rows of the log, duplicates included."},
      {name: first_at, description: "The earliest time among the rows, in microseconds since 1970."},
      {name: last_at, description: "The latest time among the rows, in microseconds since 1970."},
      {name: sum_rows, description: The day's rows in int_spillover__creator_days.},
      {name: sum_sessions, description: The day's sessions.},
      {name: sum_impressions, description: The impressions in those rows.},
      {name: length_rows, description: The day's rows in int_spillover__session_lengths.},
      {name: is_plausible, description: "False for a day before 1971 or in the future, which only a broken clock
        gives."},
      {name: agrees, description: "Whether the day's sums are what the ledger says, under these settings. Only needed
        days are compared."},
      {name: log_day, description: The day; 1970-12-31 for any earlier one.},
      {name: is_whole, description: "Whether the day agrees, and has every metric and the holdout that the settings ask
        for."},
      {name: is_solid, description: "Whether the log had really reached the day, so that the lookback counts it."},
    ]

  - name: int_spillover__lost_days
    description: "The stored days that this run wants from the log, and of which the log has less than it had."
    columns: [
      {name: log_day, description: The day.},
      {name: is_expired, description: "Whether the day has expired from the log, as against being corrected."},
      {name: is_kept, description: Whether the day's sums stay because the log cannot give them again.},
      {name: needs_consent, description: Whether the run stops for this day unless spillover_expired_days says keep or
        discard.},
    ]

  - name: int_spillover__run_plan
    description: "What this run computes and keeps, one row per span of days."
    columns: [
      {name: first_day, description: The span's first day; null for the log's first.},
      {name: last_day, description: The span's last day; null for the log's last.},
      {name: has_days, description: False on the only row of a run that has no day to compute.},
      {name: keeps_stored, description: Whether the stored days outside the spans stay.},
      {name: is_incremental, description: "Whether daily runs stored these days, which protects them from being lost
        when the log expires."},
      {name: computed_days, description: "The spans of days that daily runs had computed when the run ended, as JSON."},
      {name: fingerprint, description: A hash of the settings that the sums depend on.},
      {name: run_id, description: The invocation of dbt that planned the run.},
    ]
