version: 2

models:
  - name: int_spillover__slices
    description: One row per set of sessions that gets sums of its own.
    columns: [
      &period_number {name: period_number, description: A number shared by experiments whose dates and baseline let them
        use the same sums.},
      &slice_kind {name: slice_kind, description: "Which sessions the row covers: total, day (all up to it), session (a
        segment), history or holdout. Among estimates, also creator (a segment)."},
      &slice_day {name: slice_day, description: The last day of a slice of the kind day; otherwise null.},
      &segment_number {name: segment_number, description: The number of the segment; 0 for none.},
      &segment_value {name: segment_value, description: "The segment's value, as text. Within a segment, null stands for
        missing values and never for the total."},
      &slice_number {name: slice_number, description: "The number of a slice, a set of sessions with sums of its own."},
      {name: baseline_fit, description: "Where the baseline is fitted: experiment, before or holdout."},
      {name: start_day, description: The experiment's first day; null for the log's first.},
      {name: swap_every_days, description: The length of a crossover's periods; null for fixed arms.},
      {name: first_day, description: The slice's first day; null for the log's first.},
      {name: last_day, description: The slice's last day; null for the log's last.},
      &fit_slice_number {name: fit_slice_number, description: The slice on which this slice's baseline is fitted.},
      &is_look {name: is_look, description: "Whether a verdict is given on this slice, as on the total and a sequential
        experiment's earlier days."},
      &past_slice_number {name: past_slice_number, description: "With history_days, the slice of those days."},
    ]

  - name: int_spillover__slice_sums
    description: >-
      The creator sums, one row per slice, creator and arm_sign. Some columns come only with their setting: `feature_1`.
    columns: [
      *slice_number,
      &creator_id {name: creator_id, description: The creator. A view without one is outside every experiment.},
      &arm_sign {name: arm_sign, description: "1, but 0 for the days before enrolment and -1 for a crossover's swapped
        days."},
      &steps {name: steps, description: "Impressions strictly before each exposure in its session, summed."},
      {name: credited_steps, description: "With the average objective, the impressions whose reward is credited;
        otherwise 0."},
      &own_reward_1 {name: own_reward_1, description: The first metric over the creator's own impressions. Repeats for
        each metric.},
      &reward_to_go_1 {name: reward_to_go_1, description: "The first metric at or after each exposure in its session,
        summed. Repeats for each metric."},
      &spent_1 {name: spent_1, description: "The first metric strictly before each exposure in its session, summed.
        Repeats for each metric."},
      {name: sessions, description: "Sessions counted on this row. Each is counted on one row only, so just the sum over
        creators has a meaning."},
      &impressions {name: impressions, description: "Impressions, without duplicates."},
      &exposures {name: exposures, description: Exposures. An exposure is a creator's first impression in a session.},
    ]

  - name: int_spillover__slice_totals
    description: "One row per slice and metric, with the mean and what estimates are divided by."
    columns: [
      *slice_number, *period_number, *slice_kind, *slice_day, *segment_number, *segment_value, *fit_slice_number,
      &metric_number {name: metric_number, description: The metric's number in this run.},
      {name: numerator_number, description: "The number of a ratio's numerator, or a plain metric's own."},
      {name: denominator_number, description: The number of a ratio's denominator; null for a plain metric.},
      {name: sessions, description: "Sessions, or longer trajectories, in the days and segment that the row covers."},
      *impressions,
      {name: creator_impressions, description: Impressions that have a creator.},
      {name: divisor, description: "What sums are divided by: sessions, or with the average objective impressions."},
      {name: session_mean, description: "The observed mean per session, or the observed ratio."},
      {name: centre, description: "With the average objective, the mean reward that is taken off each impression;
        otherwise 0."},
      {name: numerator_weight, description: The numerator's weight in the delta method; 1 for a plain metric.},
      {name: denominator_weight, description: The denominator's weight in the delta method; null for a plain metric.},
      *is_look,
    ]

  - name: int_spillover__metric_terms
    description: >-
      Each metric of a slice as a weighted sum of plain metrics. A ratio has two terms, any other metric one.
    columns: [
      *slice_number, *metric_number,
      {name: term, description: The number of the plain metric that this term sums.},
      {name: term_weight, description: The term's weight in the metric.},
      {name: is_numerator, description: False only for a ratio's denominator.},
    ]

  - name: int_spillover__centred_sums
    description: >-
      With the average objective, the slice's sums less its mean reward. Some columns come only with their setting:
      `feature_1`.
    columns: [
      *slice_number, *creator_id, *arm_sign, *own_reward_1, *reward_to_go_1, *spent_1, *steps, *exposures,
    ]

  - name: int_spillover__sums_with_past
    description: >-
      With history_days, the slice's sums beside the same creator's over those days. Some columns come only with a
      setting, or not with the average objective: `feature_1`, `past_feature_1`, `credited_steps`, `sessions`,
      `impressions`.
    columns: [
      *slice_number, *creator_id, *arm_sign, *own_reward_1, *reward_to_go_1, *spent_1, *steps, *exposures,
      *past_slice_number,
      {name: past_exposures, description: Exposures in the days of history; null for a new creator.},
      {name: past_steps, description: The same for steps.},
      {name: past_own_reward_1, description: The same for own_reward_1. Repeats for each metric.},
      {name: past_reward_to_go_1, description: The same for reward_to_go_1. Repeats for each metric.},
      {name: past_spent_1, description: The same for spent_1. Repeats for each metric.},
    ]
