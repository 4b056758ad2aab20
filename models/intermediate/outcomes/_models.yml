version: 2

models:
  - name: int_spillover__unit_sums
    description: >-
      R, G, S, T and n, one row per experiment, slice, plain metric, enrolled creator and arm_sign. Some columns come
      only with their setting: `feature_1`. With history_days, the same sums over the creator's history are in
      `past_slice_number`, `past_own_reward`, `past_reward_to_go`, `past_spent`, `past_steps`,
      `past_feature_1` and `past_exposures`.
    columns: [
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &slice_number {name: slice_number, description: "The number of a slice, a set of sessions with sums of its own."},
      {name: slice_kind, description: "Which sessions the row covers: total, day (all up to it), session (a segment),
        history or holdout. Among estimates, also creator (a segment)."},
      {name: fit_slice_number, description: The slice on which this slice's baseline is fitted.},
      &metric_number {name: metric_number, description: The metric's number in this run.},
      &creator_id {name: creator_id, description: The creator. A view without one is outside every experiment.},
      &arm_sign {name: arm_sign, description: "1, but 0 for the days before enrolment and -1 for a crossover's swapped
        days."},
      {name: own_reward, description: "R, the metric over the unit's own impressions."},
      {name: reward_to_go, description: "G, the metric at or after each exposure in its session, summed."},
      {name: spent, description: "The metric strictly before each exposure in its session, summed."},
      {name: steps, description: "Impressions strictly before each exposure in its session, summed."},
      &exposures {name: exposures, description: Exposures. An exposure is a creator's first impression in a session.},
    ]

  - name: int_spillover__outcomes
    description: >-
      Step 4 of the method. Y of each linear estimator, by experiment, slice, plain metric and exposed, enrolled
      creator. With history_days it also passes on the columns of int_spillover__creator_history: `naive_level`,
      `dq_level`, `slice_kind`, `fit_slice_number`, `own_reward`, `reward_to_go`, `spent`, `steps`, `feature_1`,
      `past_slice_number`, `past_own_reward`, `past_reward_to_go`, `past_spent`, `past_steps`,
      `past_feature_1` and `past_exposures`.
    columns: [
      *experiment_number, *slice_number, *metric_number, *creator_id, *arm_sign, *exposures,
      &naive {name: naive, description: The unit's own reward.},
      &dq {name: dq, description: The unit's reward to go.},
      &naive_dr {name: naive_dr, description: The unit's own reward less its baseline.},
      &dq_dr {name: dq_dr, description: The unit's reward to go less its baseline.},
    ]

  - name: int_spillover__crossover_outcomes
    description: >-
      With swap_every_days, Y again, with the swapped days counted negatively. Some columns come only with their
      setting. `naive_dr_without_history` is the same as naive_dr, with a baseline that lacks creator history.
      `dq_dr_without_history` is the same as dq_dr, with a baseline that lacks creator history.
    columns: [
      *experiment_number, *slice_number, *metric_number, *creator_id, *naive, *naive_dr, *dq, *dq_dr, *exposures,
    ]

  - name: int_spillover__history_outcomes
    description: "With history_days, Y again, with a baseline that knows each creator's past."
    columns: [
      *experiment_number, *slice_number, *metric_number, *creator_id, *arm_sign, *naive,
      {name: naive_dr_without_history, description: "The same as naive_dr, with a baseline that lacks creator
        history."},
      *naive_dr, *dq,
      {name: dq_dr_without_history, description: "The same as dq_dr, with a baseline that lacks creator history."},
      *dq_dr, *exposures,
    ]

  - name: int_spillover__ratio_outcomes
    description: >-
      With spillover_ratio_metrics, Y again, with rows for the ratios. Some columns come only with their setting:
      `naive_dr_without_history`, `dq_dr_without_history`.
    columns: [
      *experiment_number, *slice_number, *metric_number, *creator_id, *naive, *naive_dr, *dq, *dq_dr, *exposures,
    ]
