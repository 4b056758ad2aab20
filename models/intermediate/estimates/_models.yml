version: 2

models:
  - name: int_spillover__weighted_outcomes
    description: >-
      Each creator's Y beside their weight, one row per comparison, slice, metric and creator. Some columns come only
      with their setting: `segment_1`.
    columns: [
      &comparison_number {name: comparison_number, description: The number of an experiment's arm or target that is
        compared with control.},
      &slice_number {name: slice_number, description: "The number of a slice, a set of sessions with sums of its own."},
      &metric_number {name: metric_number, description: The metric's number in this run.},
      &creator_segment_number {name: creator_segment_number, description: The number of the creator segment; 0 for all
        creators.},
      &creator_segment_value {name: creator_segment_value, description: "The creator segment's value, as text."},
      &weight {name: weight, description: "The creator's weight in this comparison: the target's importance weight less
        the control's."},
      &difference_variance {name: difference_variance, description: "The variance, over assignments, of the target's
        weight less the control's."},
      &smallest_share {name: smallest_share, description: "The smallest share among the arms being compared. In an
        estimate, its mean over creators."},
      &outcome_1 {name: outcome_1, description: The creator's Y for the first linear estimator. Repeats for each.},
    ]

  - name: int_spillover__segmented_outcomes
    description: "With spillover_creator_segments, those rows again for each segment."
    columns: [
      *comparison_number, *slice_number, *metric_number, *creator_segment_number, *creator_segment_value, *weight,
      *difference_variance, *smallest_share, *outcome_1,
    ]

  - name: int_spillover__linear_estimates
    description: >-
      Step 5 of the method. The estimates from creator sums and their variances, by comparison, slice, metric, creator
      segment and estimator.
    columns: [
      *comparison_number, *slice_number, *metric_number, *creator_segment_number, *creator_segment_value,
      &estimator {name: estimator, description: "The estimator's name, such as dq_dr or naive."},
      &estimate {name: estimate, description: "The change per session if every enrolled creator had this arm rather than
        control. For a ratio metric, the change in the ratio."},
      &variance {name: variance, description: "The estimate's variance, which is exact if there is no effect at all."},
      &effective_creators {name: effective_creators, description: "How many equal creators would spread the variance as
        evenly. With few, the normal test may not hold."},
      *smallest_share,
      &creators {name: creators, description: "Exposed, enrolled creators of all arms."},
    ]

  - name: int_spillover__estimates
    description: "Every estimate that is owed, in total and by day and segment, whether or not there is data for it."
    columns: [
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &experiment {name: experiment, description: The experiment's name.},
      *comparison_number,
      &arm {name: arm, description: The arm or target that is compared with control.},
      &control_arm {name: control_arm, description: The arm that the others are compared with.},
      *metric_number,
      &metric {name: metric, description: The metric's name.},
      *estimator,
      &is_requested {name: is_requested, description: Whether spillover_estimators names the estimator. Others are
        computed for the summary.},
      &is_dry_run {name: is_dry_run, description: "Whether there are no real assignments, as in planning or an A/A check
        before launch."},
      &is_planning {name: is_planning, description: Whether this is the made-up experiment behind spillover__planning.},
      *slice_number,
      &slice_day {name: slice_day, description: The last day of a slice of the kind day; otherwise null.},
      &sessions {name: sessions, description: "Sessions, or longer trajectories, in the days and segment that the row
        covers."},
      &session_mean {name: session_mean, description: "The observed mean per session, or the observed ratio."},
      *effective_creators, *smallest_share,
      &slice_kind {name: slice_kind, description: "Which sessions the row covers: total, day (all up to it), session (a
        segment), history or holdout. Among estimates, also creator (a segment)."},
      &segment_number {name: segment_number, description: The number of the segment; 0 for none.},
      &segment_value {name: segment_value, description: "The segment's value, as text. Within a segment, null stands for
        missing values and never for the total."},
      *creators,
      &adjusts {name: adjusts, description: The estimator that this one takes a baseline off; null if it takes none.},
      &has_overflowed {name: has_overflowed, description: "Whether a product of weights was too large to use, which
        leaves the estimate null."},
      *estimate, *variance,
      &is_look {name: is_look, description: "Whether a verdict is given on this slice, as on the total and a sequential
        experiment's earlier days."},
    ]

  - name: int_spillover__inference
    description: "The estimates with their intervals, normal tests and warnings."
    columns: [
      *experiment_number, *experiment, *comparison_number, *arm, *control_arm, *metric_number, *metric, *estimator,
      *is_requested, *is_dry_run, *is_planning, *slice_number, *slice_day, *sessions, *session_mean,
      *effective_creators, *smallest_share, *slice_kind, *segment_number, *segment_value, *creators, *adjusts,
      *has_overflowed, *estimate, *variance,
      &critical_value {name: critical_value, description: The two-sided normal quantile of spillover_alpha.},
      &is_sequential {name: is_sequential, description: Whether the experiment allows early looks.},
      &is_early_look {name: is_early_look, description: Whether a sequential experiment's planned days go on after this
        row's.},
      &look_alpha {name: look_alpha, description: The level of this look. It is spillover_alpha unless the experiment is
        sequential.},
      &boundary {name: boundary, description: How far from 0 the estimate must be at this look's level.},
      &check_notes {name: check_notes, description: The notes of all failed checks that cover every estimator.},
      &std_error {name: std_error, description: The estimate's standard error.},
      &margin {name: margin, description: Half the width of the interval.},
      &detectable_effect {name: detectable_effect, description: The effect that this standard error finds with
        spillover_power.},
      &z_score {name: z_score, description: "The estimate's distance from 0, in standard errors."},
      &ci_lower {name: ci_lower, description: The lower end of the normal interval at spillover_alpha.},
      &ci_upper {name: ci_upper, description: The upper end of that interval.},
      &p_value {name: p_value, description: The two-sided normal p-value.},
      &chebyshev_p_value {name: chebyshev_p_value, description: A bound on the p-value that assumes no distribution.},
      &relative_estimate {name: relative_estimate, description: The estimate as a fraction of the observed mean.},
      &relative_ci_lower {name: relative_ci_lower, description: "The lower end of the interval, as a fraction of the
        observed mean."},
      &relative_ci_upper {name: relative_ci_upper, description: "The upper end of the interval, as a fraction of the
        observed mean."},
      &relative_detectable_effect {name: relative_detectable_effect, description: The detectable effect as a fraction of
        the observed mean.},
      &figure_notes {name: figure_notes, description: Notes on why a figure is null.},
      &warnings {name: warnings, description: "Null when all is well. Otherwise notes like \"error: check_name:
        message\", joined by \" | \", errors first."},
      *is_look,
      &look_critical_value {name: look_critical_value, description: The two-sided normal quantile of this look's
        level.},
      &root_cause {name: root_cause, description: "If there is an error, the note of the failed check that leads the
        reason."},
      &root_message {name: root_message, description: That check's message.},
      &root_cure_setting {name: root_cure_setting, description: The setting that cures the first failed check.},
      &root_cure_value {name: root_cure_value, description: The value to give it.},
      &root_cure {name: root_cure, description: The words of that cure.},
      &other_errors {name: other_errors, description: The notes of the other failed checks of severity error.},
      &is_scheduled {name: is_scheduled, description: Whether the experiment has not begun.},
    ]

  - name: int_spillover__look_results
    description: >-
      The estimates over all of an experiment's days, and at a sequential one's earlier looks, with exact and adjusted
      p-values.
    columns: [
      *experiment_number, *experiment, *comparison_number, *arm, *control_arm, *metric_number, *metric, *estimator,
      *is_requested, *is_dry_run, *is_planning, *slice_number, *slice_day, *sessions, *session_mean,
      *effective_creators, *smallest_share, *slice_kind, *segment_number, *segment_value, *creators, *adjusts,
      *has_overflowed, *estimate, *variance, *critical_value, *is_sequential, *is_early_look, *look_alpha, *boundary,
      *check_notes, *std_error, *margin, *detectable_effect, *z_score, *ci_lower, *ci_upper, *p_value,
      *chebyshev_p_value, *relative_estimate, *relative_ci_lower, *relative_ci_upper, *relative_detectable_effect,
      *figure_notes, *warnings,
      {name: exact_p_value, description: The p-value from re-drawn assignments; null unless the exact test is on and the
        estimator is linear.},
      {name: best_p_value, description: "The exact p-value if there is one, or else the normal one."},
      {name: multiplied_p_value, description: The p-value times Holm's factor for its rank.},
      {name: holm_p_value, description: "The exact p-value, or without it the normal one, adjusted across the
        experiment's metrics and arms."},
      {name: variance_removed, description: "For naive_dr and dq_dr, the share of variance that the baseline removes."},
      {name: history_variance_removed, description: The share of the variance left by the baseline that creator history
        removes.},
      {name: exposed_creators, description: "Exposed, enrolled creators or, with randomization per impression, the
        creators of enrolled impressions."},
      {name: enrolled_share, description: "The share of impressions that is in the experiment. Below 1, the effect is
        that of a partial launch."},
      {name: launch_factor, description: "Impressions that have a creator, over those of enrolled creators."},
      {name: reach, description: The share of sessions that the creator of an average exposure is in.},
      *is_look, *look_critical_value, *root_cause, *root_message, *root_cure_setting, *root_cure_value, *root_cure,
      *other_errors, *is_scheduled,
    ]
