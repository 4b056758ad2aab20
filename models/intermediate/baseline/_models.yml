version: 2

models:
  - name: int_spillover__baseline
    description: "The baseline's coefficients without creator history, by experiment, slice, plain metric and outcome."
    columns: [
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &slice_number {name: slice_number, description: "The number of a slice, a set of sessions with sums of its own."},
      &metric_number {name: metric_number, description: The metric's number in this run.},
      &outcome {name: outcome, description: "Which reward the row is about: naive for the unit's own, dq for the reward
        to go."},
      &coefficient_1 {name: coefficient_1, description: "The coefficient of the first feature. Repeats for exposures,
        spent, steps, spillover_features and history, in that order."},
    ]

  - name: int_spillover__creator_history
    description: >-
      With history_days, the rows of int_spillover__unit_sums with each creator's usual level before the experiment.
      That model describes `slice_kind`, `fit_slice_number`, `arm_sign`, `own_reward`, `reward_to_go`, `spent`, `steps`,
      `feature_1`, `exposures`,
      `past_slice_number`, `past_own_reward`, `past_reward_to_go`, `past_spent`, `past_steps`,
      `past_feature_1` and `past_exposures`.
    columns: [
      *experiment_number, *slice_number, *metric_number,
      &creator_id {name: creator_id, description: The creator. A view without one is outside every experiment.},
      {name: naive_level, description: "The residual own reward per exposure in the history days, shrunk towards 0."},
      {name: dq_level, description: The same for the reward to go.},
    ]

  - name: int_spillover__history_baseline
    description: The baseline's coefficients with creator history as the last feature. Built with history_days.
    columns: [
      *experiment_number, *slice_number, *metric_number, *outcome, *coefficient_1,
    ]

  - name: int_spillover__fit_sample
    description: >-
      What the baseline is fitted on, one row per experiment, slice, plain metric, enrolled unit and outcome. Some
      columns come only with their setting: `feature_1`.
    columns: [
      *experiment_number, *slice_number,
      {name: slice_kind, description: "Which sessions the row covers: total, day (all up to it), session (a segment),
        history or holdout. Among estimates, also creator (a segment)."},
      {name: fit_slice_number, description: The slice on which this slice's baseline is fitted.},
      *metric_number, *creator_id,
      {name: exposures, description: Exposures. An exposure is a creator's first impression in a session.},
      {name: spent, description: "The metric strictly before each exposure in its session, summed."},
      {name: steps, description: "Impressions strictly before each exposure in its session, summed."},
      *outcome,
      {name: reward, description: The outcome's value for this unit.},
    ]
