version: 2

models:
  - name: int_spillover__enrollment
    description: >-
      One row per experiment and creator who is listed or has the default arm. Some columns come only with their
      setting: `share_input_1`, `segment_1`.
    columns: [
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &creator_id {name: creator_id, description: The creator. A view without one is outside every experiment.},
      &arm_number {name: arm_number, description: The arm's number within its experiment.},
      &is_listed {name: is_listed, description: "Whether the data names the unit's arm, rather than default_arm."},
      &status {name: status, description: "Either enrolled, or why not: two_arms, unknown_arm, invalid_probability or,
        for an impression, outside."},
      &share_1 {name: share_1, description: "The unit's probability of the first arm. Repeats for each arm, with 1 for
        those that the experiment lacks."},
      &unknown_arm {name: unknown_arm, description: "The arm's name in the data, if the design lacks it."},
    ]

  - name: int_spillover__units
    description: "One row per randomized unit, a creator or an impression, with how often it was seen."
    columns: [
      *experiment_number, *creator_id, *status, *arm_number, *share_1, *is_listed,
      {name: exposures, description: Exposures. An exposure is a creator's first impression in a session.},
      {name: swapped_exposures, description: Those of the exposures that fell on a crossover's swapped days.},
      *unknown_arm,
      {name: past_exposures, description: The unit's exposures in the days of history.},
    ]

  - name: int_spillover__weights
    description: >-
      One row per comparison and enrolled creator, with the importance weights and their moments. Some columns come only
      with their setting: `segment_1`. `cumulative_share_1` is the shares of the arms up to the first, added up. Repeats
      for each arm. `weight_in_arm_1` is the weight that the creator would have in the first arm. Repeats for each arm.
      `hash_a` is the first hash of the seed, experiment and creator, for re-drawn assignments. `hash_b` is the second
      such hash. `sign_bits` is the hash whose bits are the creator's signs in the probes of the pair variance.
      `sum_variance` is the variance, over assignments, of the target's weight plus the control's. `covariance` is the
      covariance of that sum and that difference.
    columns: [
      {name: comparison_number, description: The number of an experiment's arm or target that is compared with
        control.},
      *experiment_number, *creator_id, *arm_number,
      {name: difference_variance, description: "The variance, over assignments, of the target's weight less the
        control's."},
      {name: target_weight, description: The target's share of the unit's arm over the design's; 1 outside the
        experiment.},
      {name: weight, description: "The creator's weight in this comparison: the target's importance weight less the
        control's."},
      {name: control_weight, description: The same with control as the target.},
      {name: smallest_share, description: "The smallest share among the arms being compared. In an estimate, its mean
        over creators."},
      {name: control_variance, description: "The variance, over assignments, of the control's weight."},
      {name: control_covariance, description: The covariance of the control's weight and the creator's weight in this
        comparison.},
    ]

  - name: int_spillover__coverage
    description: "One row per experiment and look, with how much of the log it covers."
    columns: [
      *experiment_number,
      {name: creators, description: "Exposed, enrolled creators of all arms."},
      {name: enrolled_share, description: "The share of impressions that is in the experiment. Below 1, the effect is
        that of a partial launch."},
      {name: launch_factor, description: "Impressions that have a creator, over those of enrolled creators."},
      {name: reach, description: The share of sessions that the creator of an average exposure is in.},
      {name: slice_number, description: "The number of a slice, a set of sessions with sums of its own."},
      {name: slice_kind, description: "Which sessions the row covers: total, day (all up to it), session (a segment),
        history or holdout. Among estimates, also creator (a segment)."},
    ]

  - name: int_spillover__assignment_history
    description: >-
      With assigned_at mapped, each row of the assignments, and when it holds. Some columns come only with their
      setting: `share_input_1`, `segment_1`.
    columns: [
      *experiment_number, *creator_id,
      {name: assigned_day, description: "The day of the row's time, in days since 1970; null if it has none."},
      {name: first_whole_day, description: "The first day that the row makes whole, in days since 1970."},
      {name: holds_in_experiment, description: Whether the row holds at some time in the experiment's days.},
      {name: holds_in_history, description: Whether the row is known to hold at some time in the days of history.},
      {name: is_move, description: Whether the row changes the creator's arm after the start.},
      {name: arm_number, description: The number of the arm in the first period; 0 for an outside arm.},
      *unknown_arm,
      {name: next_midnight, description: "The first day that begins at or after that time, in days since 1970."},
      {name: is_swapped, description: Whether the row's day is in a crossover's swapped period.},
      {name: is_enrolling, description: Whether this is the row that enrolled the creator.},
      {name: is_latest, description: Whether this is the creator's latest row.},
    ]

  - name: int_spillover__enrolment_days
    description: >-
      With assigned_at mapped, the day from which each listed creator counts, and when they last changed arm.
    columns: [
      *experiment_number, *creator_id,
      {name: enrolment_day, description: "The first day that counts, in days since 1970."},
      {name: move_day, description: "The day of the creator's last change of arm, in days since 1970."},
      {name: first_day_after_moves, description: "The first whole day after that change, in days since 1970."},
      {name: joined_when_swapped, description: Whether the creator was enrolled while a crossover's arms were swapped.},
      {name: first_move_day, description: "The day of the creator's first change of arm, in days since 1970."},
      {name: last_arm_number, description: The number of the creator's latest arm.},
    ]

  - name: int_spillover__experiments
    description: "The open experiments, with the days that the log has of them."
    columns: [
      {name: experiment, description: The experiment's name.},
      *experiment_number,
      {name: period_number, description: A number shared by experiments whose dates and baseline let them use the same
        sums.},
      {name: unit, description: "What was randomized, creator or impression."},
      {name: arms, description: "The names of the arms, joined by commas."},
      {name: control_arm, description: The arm that the others are compared with.},
      {name: default_arm, description: The arm of creators whom the assignments do not list; null if they are outside
        the experiment.},
      {name: listed_arms, description: "How a crossover's assignments are read, if the definition says so."},
      {name: metrics, description: "The names of the metrics that the experiment reports, joined by commas."},
      {name: control_number, description: The number of the control arm.},
      {name: default_arm_number, description: The arm of creators whom the assignments do not list; null if they are
        outside the experiment.},
      {name: logged_arm_number, description: "With randomization per impression, the number of the log's column that
        holds the arm."},
      {name: start_day, description: The experiment's first day; null for the log's first.},
      {name: planned_end_day, description: The end as it was given.},
      {name: first_needed_day, description: The first day of the experiment or its history; null for the log's first.},
      {name: last_needed_day, description: "The end or, for a sequential experiment, yesterday if that is earlier."},
      {name: history_days, description: The number of days of creator history; null for none.},
      {name: history_start_day, description: The first day of creator history; null without history_days.},
      {name: baseline_fit, description: "Where the baseline is fitted: experiment, before or holdout."},
      {name: swap_every_days, description: The length of a crossover's periods; null for fixed arms.},
      {name: is_sequential, description: Whether the experiment allows early looks.},
      {name: is_by_day, description: Whether sums are needed for each cumulative day.},
      {name: is_dry_run, description: "Whether there are no real assignments, as in planning or an A/A check before
        launch."},
      {name: is_planning, description: Whether this is the made-up experiment behind spillover__planning.},
      {name: share_1, description: The first arm's share; null if it is a SQL expression. Repeats for each arm.},
      {name: end_day, description: The last day that is analysed; null for the log's last.},
      {name: days_left, description: "Planned days that are not over, or have not arrived in the log."},
      {name: first_day, description: The first of the experiment's days that has a session.},
      {name: last_day, description: The last analysed day that has a session.},
      {name: is_scheduled, description: Whether the experiment has not begun.},
      {name: outside_arms, description: "The labels that are no part of the test, joined by commas."},
    ]

  - name: int_spillover__missing_days
    description: "For each experiment with a start or an end, the planned days that the log lacks."
    columns: [
      *experiment_number,
      {name: first_present, description: "The first planned day that the log has, in days since 1970."},
      {name: last_present, description: "The last planned day that is over and that the log has, in days since 1970."},
      {name: days_so_far, description: The days from the start to the last present one.},
      {name: lost_days, description: Those of them that are missing.},
      {name: days_not_arrived, description: The planned days after the last present one that are over.},
    ]
