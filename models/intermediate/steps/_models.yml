version: 2

models:
  - name: int_spillover__steps
    description: >-
      One row per impression of the needed days. Built for estimators that are not linear, and for randomization per
      impression. Some columns come only with their setting: `feature_1`, `logged_arm_1`, `share_input_1`.
    columns: [
      &session_key {name: session_key, description: "Identifies the session, or longer trajectory, within this table
        only."},
      {name: session_day, description: "The day on which the session began, in spillover_timezone."},
      {name: is_holdout, description: Whether the viewer is held out for the baseline. Always false unless an experiment
        has that fit.},
      &viewer_id {name: viewer_id, description: Who watched.},
      &creator_id {name: creator_id, description: The creator. A view without one is outside every experiment.},
      &reward_1 {name: reward_1, description: The first metric's value on this row. Repeats for each metric.},
      &spent_1 {name: spent_1, description: The first metric strictly before this moment of the session. Repeats for
        each metric.},
      &uncut_reward_to_go_1 {name: uncut_reward_to_go_1, description: "The first metric's reward to go, which with the
        average objective does not stop at the creator's next impression. Repeats for each metric."},
      &uncut_credited_steps {name: uncut_credited_steps, description: "The same as credited_steps, but not stopping at
        the creator's next impression."},
      &steps {name: steps, description: Impressions strictly before this one in its session.},
      &is_exposure {name: is_exposure, description: "Whether this impression earns credit, as the creator's first in the
        session does."},
      &counts_session {name: counts_session, description: True on exactly one impression of each session.},
    ]

  - name: int_spillover__experiment_steps
    description: >-
      The impressions in each experiment's days, and in the sample of a baseline that is fitted on impressions. Some
      columns come only with their setting: `feature_1`, `share_input_1`.
    columns: [
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &unit {name: unit, description: "What was randomized, creator or impression."},
      {name: control_number, description: The number of the control arm.},
      &slice_number {name: slice_number, description: "The number of a slice, a set of sessions with sums of its own."},
      &slice_kind {name: slice_kind, description: "Which sessions the row covers: total, day (all up to it), session (a
        segment), history or holdout. Among estimates, also creator (a segment)."},
      &fit_slice_number {name: fit_slice_number, description: The slice on which this slice's baseline is fitted.},
      *session_key, *viewer_id, *steps, *counts_session, *uncut_credited_steps, *reward_1, *spent_1,
      *uncut_reward_to_go_1, *creator_id, *is_exposure,
      {name: arm_key, description: "The arm's name as the data gives it, in lower case and without outer spaces."},
      {name: arm_number, description: The arm's number within its experiment.},
      {name: status, description: "Either enrolled, or why not: two_arms, unknown_arm, invalid_probability or, for an
        impression, outside."},
      {name: share_1, description: "The unit's probability of the first arm. Repeats for each arm, with 1 for those that
        the experiment lacks."},
      {name: unknown_arm, description: "The arm's name in the data, if the design lacks it."},
    ]

  - name: int_spillover__weighted_steps
    description: "One row per comparison, metric term and impression, with its weights and outcomes."
    columns: [
      &comparison_number {name: comparison_number, description: The number of an experiment's arm or target that is
        compared with control.},
      &metric_number {name: metric_number, description: The metric's number in this run.},
      &term {name: term, description: The number of the plain metric that this term sums.},
      *unit, *session_key, *viewer_id, *creator_id, *steps, *is_exposure,
      {name: naive, description: The unit's own reward.},
      {name: naive_dr, description: The unit's own reward less its baseline.},
      {name: dq, description: The unit's reward to go.},
      {name: dq_dr, description: The unit's reward to go less its baseline.},
      {name: is_enrolled, description: Whether the impression is in the experiment.},
      {name: target_weight, description: The target's share of the unit's arm over the design's; 1 outside the
        experiment.},
      {name: control_weight, description: The same with control as the target.},
      {name: divisor, description: "This row's part, 0 or 1, of what sums are divided by."},
      *slice_number,
    ]

  - name: int_spillover__step_estimates
    description: "The estimates that are computed from impressions, by comparison, metric and estimator."
    columns: [
      *comparison_number, *metric_number,
      &estimator {name: estimator, description: "The estimator's name, such as dq_dr or naive."},
      {name: has_overflowed, description: "Whether a product of weights was too large to use, which leaves the estimate
        null."},
      {name: estimate, description: "The change per session if every enrolled creator had this arm rather than control.
        For a ratio metric, the change in the ratio."},
      {name: clustered_variance, description: "The estimate's variance, clustered by viewer. It is used only with
        randomization per impression."},
    ]

  - name: int_spillover__pair_variance
    description: "The variance of the pair term of dq_taylor and dq_taylor_dr, by comparison and metric."
    columns: [
      *comparison_number, *metric_number, *estimator,
      {name: pair_variance, description: What the pair term adds to the estimate's variance.},
    ]

  - name: int_spillover__impression_sums
    description: >-
      With randomization per impression, the same as int_spillover__unit_sums for each impression. Some columns come
      only with their setting: `feature_1`.
    columns: [
      *experiment_number, *slice_number, *slice_kind, *fit_slice_number, *metric_number, *creator_id,
      {name: arm_sign, description: "1, but 0 for the days before enrolment and -1 for a crossover's swapped days."},
      {name: own_reward, description: "R, the metric over the unit's own impressions."},
      {name: reward_to_go, description: "G, the metric at or after each exposure in its session, summed."},
      {name: spent, description: "The metric strictly before each exposure in its session, summed."},
      {name: steps, description: "Impressions strictly before each exposure in its session,
        summed."},
      {name: exposures, description: Exposures. An exposure is a creator's first impression in a session.},
    ]

  - name: int_spillover__impression_lifts
    description: "With randomization per impression, the sums behind the lift's error, clustered by viewer."
    columns: [
      *comparison_number, *slice_number, *metric_number,
      {name: control_shift, description: Control's total less the observed total.},
      {name: alike_zz, description: "The lift's variance is a quadratic in the lift. Its constant term, as if the arms
        varied alike."},
      {name: alike_zu, description: "Its linear term, over -2."},
      {name: alike_uu, description: Its square term.},
      {name: own_zz, description: The constant term by each arm's own spread.},
      {name: own_zu, description: "Its linear term, over -2."},
      {name: own_uu, description: Its square term.},
      {name: arm_creators, description: "Exposed creators in this arm, or in any arm of a target; null if impressions
        are randomized."},
      {name: control_creators, description: Exposed creators in control; null if impressions are randomized.},
    ]

  - name: int_spillover__exact_pair_sums
    description: "With spillover_pair_variance exact, the pair term's variance from every pair."
    columns: [
      *comparison_number, *metric_number, *estimator,
      &pair_variance {name: pair_variance, description: "What the pair term adds to the variance, times the squared
        divisor."},
    ]

  - name: int_spillover__pair_steps
    description: "The weighted steps of the comparisons that have a pair term, with the reward that it sums."
    columns: [
      *comparison_number, *metric_number, *term, *estimator, *session_key, *creator_id, *steps,
      *is_exposure,
      {name: reward, description: "The reward in the pair term, less its baseline for dq_taylor_dr."},
    ]

  - name: int_spillover__probed_pair_sums
    description: "By default, the pair term's variance from random probes."
    columns: [
      *comparison_number, *metric_number, *estimator, *pair_variance,
    ]
