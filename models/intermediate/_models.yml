version: 2

# A column is described where it first appears (&name) and reused after that (*name).
models:
  - name: int_spillover__session_parts
    description: >-
      The rows that this run reads, summed by viewer and short bucket of time and placed in sessions. An empty log
      leaves one row, which holds only the run's plan.
    columns:
      - &viewer_id
        name: viewer_id
        description: Who watched.
      - &session_id
        name: session_id
        description: Your own session id, as text. Only if it is mapped.
      - name: bucket
        description: >-
          The number of the bucket of time, which is no longer than the session gap and never spans a midnight.
      - &session_key
        name: session_key
        description: Identifies the session, or longer trajectory, within this table only.
      - &started_at
        name: started_at
        description: When the session began, in microseconds since 1970.
      - &session_day
        name: session_day
        description: The day on which the session began, in spillover_timezone.
      - &log_day
        name: log_day
        description: The day of the rows' own time. For rows without a time it is their log_date, or else null.
      - &is_holdout
        name: is_holdout
        description: Whether the viewer is held out for the baseline. Always false unless an experiment has that fit.
      - &first_at
        name: first_at
        description: The earliest time among the rows, in microseconds since 1970.
      - name: last_at
        description: The latest time among the rows, in microseconds since 1970.
      - &null_reward_1
        name: null_reward_1
        description: Rows in which the first metric is null. Repeats for each metric.
      - &non_finite_reward_1
        name: non_finite_reward_1
        description: Rows in which the first metric is NaN, infinite or huge. Repeats for each metric.
      - &null_feature_1
        name: null_feature_1
        description: Rows in which the first feature is null. Repeats for each feature.
      - &non_finite_feature_1
        name: non_finite_feature_1
        description: Rows in which the first feature is NaN, infinite or huge. Repeats for each feature.
      - &null_creators
        name: null_creators
        description: Rows without a creator. By day, this and the other flaws count on the day of their session.
      - &log_rows
        name: log_rows
        description: Rows of the log, duplicates included.
      - name: first_day
        description: The first day that this run computes; null for all. It is the same in every row.
      - &fingerprint
        name: fingerprint
        description: A hash of the settings that the sums depend on. Sums with different fingerprints are never mixed.

  - name: int_spillover__creator_days
    description: >-
      The creator sums by day, holdout and session segment. They depend on no assignment, and daily runs keep them.
    columns:
      - *session_day
      - *is_holdout
      - &segment_1
        name: segment_1
        description: The value of the first session segment. Repeats for each segment.
      - &creator_id
        name: creator_id
        description: The creator. A view without one is outside every experiment.
      - &counted_sessions
        name: sessions
        description: >-
          Sessions counted on this row. Each is counted on one row only, so just the sum over creators has a meaning.
      - &impressions
        name: impressions
        description: Impressions, without duplicates.
      - &exposures
        name: exposures
        description: Exposures. An exposure is a creator's first impression in a session.
      - &summed_steps
        name: steps
        description: Impressions strictly before each exposure in its session, summed.
      - &credited_steps
        name: credited_steps
        description: With the average objective, the impressions whose reward is credited; otherwise 0.
      - &summed_feature_1
        name: feature_1
        description: The first of spillover_features, summed over exposures. Repeats for each feature.
      - &own_reward_1
        name: own_reward_1
        description: The first metric over the creator's own impressions. Repeats for each metric.
      - &summed_reward_to_go_1
        name: reward_to_go_1
        description: The first metric at or after each exposure in its session, summed. Repeats for each metric.
      - &summed_spent_1
        name: spent_1
        description: The first metric strictly before each exposure in its session, summed. Repeats for each metric.
      - *fingerprint

  - name: int_spillover__log_days
    description: Counts of the log's rows by day. Daily runs keep it, and resume from it.
    columns:
      - *log_day
      - *log_rows
      - *null_creators
      - *null_reward_1
      - *non_finite_reward_1
      - *null_feature_1
      - *non_finite_feature_1
      - name: left_out_rows
        description: Rows without a viewer or a time.
      - name: session_rows
        description: Rows in the sessions that began on this day, duplicates included.
      - *first_at
      - *fingerprint
      - name: format_version
        description: The version of the layout and meaning of the stored tables.
      - name: is_incremental
        description: Whether daily runs stored these days, which protects them from being lost when the log expires.

  - name: int_spillover__slices
    description: One row per set of sessions that gets sums of its own.
    columns:
      - &period_number
        name: period_number
        description: A number shared by experiments whose dates and baseline let them use the same sums.
      - &slice_kind
        name: slice_kind
        description: >-
          Which sessions the row covers: total, day (all up to it), session (a segment), history or holdout. Among
          estimates, also creator (a segment).
      - &slice_day
        name: slice_day
        description: The last day of a slice of the kind day; otherwise null.
      - &segment_number
        name: segment_number
        description: The number of the segment; 0 for none.
      - &segment_value
        name: segment_value
        description: >-
          The segment's value, as text. Within a segment, null stands for missing values and never for the total.
      - &slice_number
        name: slice_number
        description: The number of a slice, a set of sessions with sums of its own.
      - name: baseline_fit
        description: >-
          Where the baseline is fitted: experiment, before or holdout.
      - name: start_day
        description: The experiment's first day; null for the log's first.
      - name: first_day
        description: The slice's first day; null for the log's first.
      - name: last_day
        description: The slice's last day; null for the log's last.
      - &fit_slice_number
        name: fit_slice_number
        description: The slice on which this slice's baseline is fitted.

  - name: int_spillover__slice_sums
    description: The creator sums, one row per slice and creator.
    columns:
      - *slice_number
      - *creator_id
      - *summed_steps
      - *credited_steps
      - *summed_feature_1
      - *own_reward_1
      - *summed_reward_to_go_1
      - *summed_spent_1
      - *counted_sessions
      - *impressions
      - *exposures

  - name: int_spillover__slice_totals
    description: One row per slice and metric, with the mean and what estimates are divided by.
    columns:
      - *slice_number
      - *period_number
      - *slice_kind
      - *slice_day
      - *segment_number
      - *segment_value
      - *fit_slice_number
      - &metric_number
        name: metric_number
        description: The metric's number in this run.
      - name: numerator_number
        description: The number of a ratio's numerator, or a plain metric's own.
      - name: denominator_number
        description: The number of a ratio's denominator; null for a plain metric.
      - &sessions
        name: sessions
        description: Sessions, or longer trajectories, in the days and segment that the row covers.
      - *impressions
      - name: divisor
        description: >-
          What sums are divided by: sessions, or with the average objective impressions.
      - &session_mean
        name: session_mean
        description: The observed mean per session, or the observed ratio.
      - name: centre
        description: With the average objective, the mean reward that is taken off each impression; otherwise 0.
      - name: numerator_weight
        description: The numerator's weight in the delta method; 1 for a plain metric.
      - name: denominator_weight
        description: The denominator's weight in the delta method; null for a plain metric.

  - name: int_spillover__metric_terms
    description: Each metric of a slice as a weighted sum of plain metrics. A ratio has two terms, any other metric one.
    columns:
      - *slice_number
      - *metric_number
      - &term
        name: term
        description: The number of the plain metric that this term sums.
      - name: term_weight
        description: The term's weight in the metric.
      - name: is_numerator
        description: False only for a ratio's denominator.

  - name: int_spillover__enrollment
    description: One row per experiment and creator who is listed or has the default arm.
    columns:
      - &experiment_number
        name: experiment_number
        description: The experiment's number in this run.
      - *creator_id
      - &arm_number
        name: arm_number
        description: The arm's number within its experiment.
      - &arm_key
        name: arm_key
        description: The arm's name as the data gives it, in lower case and without outer spaces.
      - &share_input_1
        name: share_input_1
        description: The value of the first share that is a SQL expression. Repeats for each such share.
      - &creator_segment_1
        name: segment_1
        description: The value of the first creator segment. Repeats for each segment.
      - &is_listed
        name: is_listed
        description: Whether the data names the unit's arm, rather than default_arm.
      - &status
        name: status
        description: >-
          Either enrolled, or why not: two_arms, unknown_arm, invalid_probability or, for an impression, outside.
      - &share_1
        name: share_1
        description: >-
          The unit's probability of the first arm. Repeats for each arm, with 1 for those that the experiment lacks.

  - name: int_spillover__units
    description: One row per randomized unit, a creator or an impression, with how often it was seen.
    columns:
      - *experiment_number
      - *creator_id
      - *status
      - *arm_key
      - *arm_number
      - *share_1
      - *is_listed
      - *exposures
      - *impressions

  - name: int_spillover__weights
    description: One row per comparison and enrolled creator, with the importance weights and their moments.
    columns:
      - &comparison_number
        name: comparison_number
        description: The number of an experiment's arm or target that is compared with control.
      - *experiment_number
      - *creator_id
      - *arm_number
      - *creator_segment_1
      - name: cumulative_share_1
        description: >-
          The shares of the arms up to the first, added up. Repeats for each arm. Only with re-drawn assignments.
      - name: weight_in_arm_1
        description: >-
          The weight that the creator would have in the first arm. Repeats for each arm. Only with re-drawn assignments.
      - name: hash_a
        description: The first hash of the seed, experiment and creator, for re-drawn assignments.
      - name: hash_b
        description: The second such hash.
      - name: sign_bits
        description: The hash whose bits are the creator's signs in the probes of the pair variance.
      - name: sum_variance
        description: The variance, over assignments, of the target's weight plus the control's.
      - name: covariance
        description: The covariance of that sum and that difference.
      - name: difference_variance
        description: The variance, over assignments, of the target's weight less the control's.
      - &target_weight
        name: target_weight
        description: The target's share of the unit's arm over the design's; 1 outside the experiment.
      - name: weight
        description: >-
          The creator's weight in this comparison: the target's importance weight less the control's.
      - &control_weight
        name: control_weight
        description: The same with control as the target.
      - &smallest_share
        name: smallest_share
        description: The smallest share among the arms being compared. In an estimate, its mean over creators.

  - name: int_spillover__coverage
    description: One row per experiment, with how much of the log it covers.
    columns:
      - *experiment_number
      - *impressions
      - &creators
        name: creators
        description: Exposed, enrolled creators of all arms.
      - &enrolled_share
        name: enrolled_share
        description: >-
          The share of impressions that is in the experiment. Below 1, the effect is that of a partial launch.
      - &reach
        name: reach
        description: The share of sessions that the creator of an average exposure is in.

  - name: int_spillover__unit_sums
    description: What the baseline is fitted on, one row per experiment, slice, plain metric, enrolled unit and outcome.
    columns:
      - *experiment_number
      - *slice_number
      - *slice_kind
      - *fit_slice_number
      - *metric_number
      - *creator_id
      - &unit
        name: unit
        description: What was randomized, creator or impression.
      - *exposures
      - name: spent
        description: The metric strictly before each exposure in its session, summed.
      - *summed_steps
      - *summed_feature_1
      - &outcome
        name: outcome
        description: >-
          Which reward the row is about: naive for the unit's own, dq for the reward to go.
      - name: reward
        description: The outcome's value for this unit.

  - name: int_spillover__baseline
    description: The baseline's coefficients without creator history, by experiment, slice, plain metric and outcome.
    columns:
      - *experiment_number
      - *slice_number
      - *metric_number
      - *outcome
      - &coefficient_1
        name: coefficient_1
        description: >-
          The coefficient of the first feature. Repeats for exposures, spent, steps, spillover_features and history, in
          that order.

  - name: int_spillover__creator_history
    description: Each creator's usual level before the experiment. Built with history_days.
    columns:
      - *experiment_number
      - *metric_number
      - *outcome
      - *creator_id
      - name: past_level
        description: The creator's residual per exposure in the days of history, shrunk towards 0.

  - name: int_spillover__history_baseline
    description: The baseline's coefficients with creator history as the last feature. Built with history_days.
    columns:
      - *experiment_number
      - *slice_number
      - *metric_number
      - *outcome
      - *coefficient_1

  - name: int_spillover__outcomes
    description: Each linear estimator's outcome, one row per experiment, slice, metric and exposed, enrolled creator.
    columns:
      - *experiment_number
      - *slice_number
      - *metric_number
      - *creator_id
      - &naive
        name: naive
        description: The unit's own reward.
      - &naive_dr
        name: naive_dr
        description: The unit's own reward less its baseline.
      - name: naive_dr_without_history
        description: The same as naive_dr, with a baseline that lacks creator history.
      - &dq
        name: dq
        description: The unit's reward to go.
      - &dq_dr
        name: dq_dr
        description: The unit's reward to go less its baseline.
      - name: dq_dr_without_history
        description: The same as dq_dr, with a baseline that lacks creator history.
      - *exposures

  - name: int_spillover__steps
    description: >-
      One row per impression of the whole log. Built for estimators that are not linear, and for randomization per
      impression.
    columns:
      - &reward_1
        name: reward_1
        description: The first metric's value on this row. Repeats for each metric.
      - &spent_1
        name: spent_1
        description: The first metric strictly before this moment of the session. Repeats for each metric.
      - name: reward_to_go_1
        description: The first metric at or after this moment of the session. Repeats for each metric.
      - &uncut_reward_to_go_1
        name: uncut_reward_to_go_1
        description: >-
          The first metric's reward to go, which with the average objective does not stop at the creator's next
          impression. Repeats for each metric.
      - *segment_1
      - *credited_steps
      - &uncut_credited_steps
        name: uncut_credited_steps
        description: The same as credited_steps, but not stopping at the creator's next impression.
      - *is_holdout
      - &steps
        name: steps
        description: Impressions strictly before this one in its session.
      - &is_exposure
        name: is_exposure
        description: Whether this impression earns credit, as the creator's first in the session does.
      - &counts_session
        name: counts_session
        description: True on exactly one impression of each session.
      - *session_key
      - *session_day
      - *viewer_id
      - *started_at
      - *creator_id
      - name: viewed_at_us
        description: When the view began, in microseconds since 1970.
      - name: tie_position
        description: The order among impressions with the same time. Only if position is mapped.
      - name: impression_id
        description: The id that copies of one impression share. Only if it is mapped.
      - *session_id
      - &feature_1
        name: feature_1
        description: The first of spillover_features on this row. Repeats for each feature.
      - name: logged_arm_1
        description: >-
          The row's arm in the first experiment that is randomized per impression. Repeats for each such experiment.
      - *share_input_1

  - name: int_spillover__experiment_steps
    description: >-
      The impressions in each experiment's days, and in the sample of a baseline that is fitted on impressions.
    columns:
      - *experiment_number
      - *unit
      - name: control_number
        description: The number of the control arm.
      - *slice_number
      - *slice_kind
      - *fit_slice_number
      - *session_key
      - *viewer_id
      - *steps
      - *counts_session
      - *uncut_credited_steps
      - *reward_1
      - *feature_1
      - *spent_1
      - *uncut_reward_to_go_1
      - *creator_id
      - *is_exposure
      - *arm_key
      - *arm_number
      - *status
      - *share_1
      - *share_input_1

  - name: int_spillover__weighted_steps
    description: One row per comparison, metric term and impression, with its weights and outcomes.
    columns:
      - *comparison_number
      - *metric_number
      - *term
      - *unit
      - *session_key
      - *viewer_id
      - *creator_id
      - *steps
      - *is_exposure
      - *naive
      - *naive_dr
      - *dq
      - *dq_dr
      - name: is_enrolled
        description: Whether the impression is in the experiment.
      - *target_weight
      - *control_weight
      - name: divisor
        description: This row's part, 0 or 1, of what sums are divided by.

  - name: int_spillover__step_estimates
    description: The estimates that are computed from impressions, by comparison, metric and estimator.
    columns:
      - *comparison_number
      - *metric_number
      - &estimator
        name: estimator
        description: The estimator's name, such as dq_dr or naive.
      - &has_overflowed
        name: has_overflowed
        description: Whether a product of weights was too large to use, which leaves the estimate null.
      - &estimate
        name: estimate
        description: >-
          The change per session if every enrolled creator had this arm rather than control. For a ratio metric, the
          change in the ratio.
      - name: clustered_variance
        description: The estimate's variance, clustered by viewer. It is used only with randomization per impression.

  - name: int_spillover__pair_variance
    description: The variance of the pair term of dq_taylor and dq_taylor_dr, by comparison and metric.
    columns:
      - *comparison_number
      - *metric_number
      - *estimator
      - name: pair_variance
        description: What the pair term adds to the estimate's variance.

  - name: int_spillover__linear_estimates
    description: >-
      The estimates that are computed from creator sums, by comparison, slice, metric, creator segment and estimator.
    columns:
      - *comparison_number
      - *slice_number
      - *metric_number
      - name: creator_segment_number
        description: The number of the creator segment; 0 for all creators.
      - name: creator_segment_value
        description: The creator segment's value, as text.
      - *estimator
      - *creators
      - *smallest_share
      - *estimate
      - &variance
        name: variance
        description: The estimate's variance, which is exact if there is no effect at all.
      - &effective_creators
        name: effective_creators
        description: >-
          How many equal creators would spread the variance as evenly. With few, the normal test may not hold.
      - &variance_removed
        name: variance_removed
        description: For naive_dr and dq_dr, the share of variance that the baseline removes.
      - &history_variance_removed
        name: history_variance_removed
        description: The share of the variance left by the baseline that creator history removes.

  - name: int_spillover__estimates
    description: Every estimate that is owed, in total and by day and segment, whether or not there is data for it.
    columns:
      - *experiment_number
      - &experiment
        name: experiment
        description: The experiment's name.
      - *comparison_number
      - &arm
        name: arm
        description: The arm or target that is compared with control.
      - &control_arm
        name: control_arm
        description: The arm that the others are compared with.
      - *metric_number
      - &metric
        name: metric
        description: The metric's name.
      - *estimator
      - &is_requested
        name: is_requested
        description: Whether spillover_estimators names the estimator. Others are computed for the summary.
      - &is_dry_run
        name: is_dry_run
        description: Whether there are no real assignments, as in planning or an A/A check before launch.
      - &is_planning
        name: is_planning
        description: Whether this is the made-up experiment behind spillover__planning.
      - *slice_number
      - *slice_day
      - *sessions
      - *session_mean
      - *effective_creators
      - *smallest_share
      - *slice_kind
      - *segment_number
      - *segment_value
      - *creators
      - *variance_removed
      - *history_variance_removed
      - *has_overflowed
      - *estimate
      - *variance

  - name: int_spillover__inference
    description: The estimates with their intervals, normal tests and warnings.
    columns:
      - *experiment_number
      - *experiment
      - *comparison_number
      - *arm
      - *control_arm
      - *metric_number
      - *metric
      - *estimator
      - *is_requested
      - *is_dry_run
      - *is_planning
      - *slice_number
      - *slice_day
      - *sessions
      - *session_mean
      - *effective_creators
      - *smallest_share
      - *slice_kind
      - *segment_number
      - *segment_value
      - *creators
      - *variance_removed
      - *history_variance_removed
      - *has_overflowed
      - *estimate
      - *variance
      - &critical_value
        name: critical_value
        description: The two-sided normal quantile of spillover_alpha.
      - &errors
        name: errors
        description: The notes of the failed checks of severity error.
      - &check_notes
        name: check_notes
        description: The notes of all failed checks that cover every estimator.
      - &std_error
        name: std_error
        description: The estimate's standard error.
      - &margin
        name: margin
        description: Half the width of the interval.
      - &detectable_effect
        name: detectable_effect
        description: The effect that this standard error finds with spillover_power.
      - &z_score
        name: z_score
        description: The estimate's distance from 0, in standard errors.
      - &ci_lower
        name: ci_lower
        description: The lower end of the normal interval at spillover_alpha.
      - &ci_upper
        name: ci_upper
        description: The upper end of that interval.
      - &p_value
        name: p_value
        description: The two-sided normal p-value.
      - &chebyshev_p_value
        name: chebyshev_p_value
        description: A bound on the p-value that assumes no distribution.
      - &relative_estimate
        name: relative_estimate
        description: The estimate as a fraction of the observed mean.
      - &relative_ci_lower
        name: relative_ci_lower
        description: The lower end of the interval, as a fraction of the observed mean.
      - &relative_ci_upper
        name: relative_ci_upper
        description: The upper end of the interval, as a fraction of the observed mean.
      - &relative_detectable_effect
        name: relative_detectable_effect
        description: The detectable effect as a fraction of the observed mean.
      - &figure_notes
        name: figure_notes
        description: Notes on why a figure is null.
      - &warnings
        name: warnings
        description: >-
          Null when all is well. Otherwise notes like "error: check_name: message", joined by " | ", errors first.

  - name: int_spillover__redraws
    description: >-
      The linear estimates under re-drawn assignments. Built for the exact test, the A/A check and results by day.
    columns:
      - *comparison_number
      - *slice_number
      - *metric_number
      - *estimator
      - name: draw
        description: The number of the re-drawn assignment, from 1.
      - *estimate

  - name: int_spillover__total_results
    description: The estimates over all of an experiment's days, with exact and adjusted p-values.
    columns:
      - *experiment_number
      - *experiment
      - *comparison_number
      - *arm
      - *control_arm
      - *metric_number
      - *metric
      - *estimator
      - *is_requested
      - *is_dry_run
      - *is_planning
      - *slice_number
      - *slice_day
      - *sessions
      - *session_mean
      - *effective_creators
      - *smallest_share
      - *slice_kind
      - *segment_number
      - *segment_value
      - *creators
      - *variance_removed
      - *history_variance_removed
      - *has_overflowed
      - *estimate
      - *variance
      - *critical_value
      - *errors
      - *check_notes
      - *std_error
      - *margin
      - *detectable_effect
      - *z_score
      - *ci_lower
      - *ci_upper
      - *p_value
      - *chebyshev_p_value
      - *relative_estimate
      - *relative_ci_lower
      - *relative_ci_upper
      - *relative_detectable_effect
      - *figure_notes
      - *warnings
      - name: exact_p_value
        description: >-
          The p-value from re-drawn assignments; null unless the exact test is on and the estimator is linear.
      - name: best_p_value
        description: The exact p-value if there is one, or else the normal one.
      - name: multiplied_p_value
        description: The p-value times Holm's factor for its rank.
      - name: exposed_creators
        description: >-
          Exposed, enrolled creators or, with randomization per impression, the creators of enrolled impressions.
      - *enrolled_share
      - *reach
      - name: holm_p_value
        description: The exact p-value, or without it the normal one, adjusted across the experiment's metrics and arms.

  - name: int_spillover__log_findings
    description: What the checks of the log's rows observed.
    columns:
      - *experiment_number
      - &check_name
        name: check_name
        description: The check. Its dbt test is this name after spillover_.
      - &checked_metric
        name: metric
        description: The metric that the check covers; null for all.
      - &checked_arm
        name: arm
        description: The arm that the check covers; null for all.
      - &checked_estimator
        name: estimator
        description: The estimator that the check covers; null for all.
      - &observed
        name: observed
        description: The count, share or p-value that the check measured.
      - &own_threshold
        name: threshold
        description: This finding's own limit; null if the check's usual one holds.
      - &affected
        name: affected
        description: The count that the message quotes.
      - &subject
        name: subject
        description: The name that the message quotes.

  - name: int_spillover__assignment_findings
    description: What the checks of the assignments observed.
    columns:
      - *experiment_number
      - *check_name
      - *checked_metric
      - *checked_arm
      - *checked_estimator
      - *observed
      - *own_threshold
      - *affected
      - *subject

  - name: int_spillover__mismatch_findings
    description: The p-values of the tests that units and exposures fit the shares.
    columns:
      - *experiment_number
      - *check_name
      - *checked_metric
      - *checked_arm
      - *checked_estimator
      - *observed
      - *own_threshold
      - *affected
      - *subject

  - name: int_spillover__precision_findings
    description: What the checks of the normal test and of the baseline observed.
    columns:
      - *experiment_number
      - *check_name
      - *checked_metric
      - *checked_arm
      - *checked_estimator
      - *observed
      - *own_threshold
      - *affected
      - *subject

  - name: int_spillover__checks
    description: Every finding, judged against its threshold.
    columns:
      - *experiment_number
      - *checked_metric
      - *checked_arm
      - *checked_estimator
      - *check_name
      - name: severity
        description: Either error, which makes the verdict "do not trust", or warning.
      - *observed
      - name: threshold
        description: The limit that observed is held against.
      - name: failed
        description: Whether observed is beyond the threshold.
      - name: message
        description: What is wrong and what to do; null unless the check failed.
