version: 2

models:
  - name: spillover__summary
    description: >-
      What happened to each metric, with one row for each experiment, metric and arm. It has the lift by the estimator
      dq_dr, and a verdict. Lifts are fractions of control's mean.
    columns: [
      &experiment {name: experiment, description: The experiment's name.},
      &metric {name: metric, description: The metric's name.},
      &arm {name: arm, description: The arm or target that is compared with control.},
      &control_arm {name: control_arm, description: The arm that the others are compared with.},
      &verdict {name: verdict, description: "One of increase, decrease, inconclusive and do not trust."},
      &reason {name: reason, description: Why the verdict is what it is.},
      &estimate {name: estimate, description: "The dq_dr effect, per session or as the column per says."},
      &lift {name: lift, description: The dq_dr effect as a fraction of control's mean.},
      &lift_lower {name: lift_lower, description: "The lower end of the lift's interval, at the level look_alpha."},
      &lift_upper {name: lift_upper, description: The upper end of that interval.},
      &p_value {name: p_value, description: "The exact p-value if the exact test is on, or else the normal one."},
      &holm_p_value {name: holm_p_value, description: "The exact p-value, or without it the normal one, adjusted across
        the experiment's metrics and arms."},
      &naive_lift {name: naive_lift, description: "The direct lift without a baseline, and so much noisier than
        direct_lift. Null for a creator metric."},
      &interference {name: interference, description: "The naive lift minus the lift, which is what treated creators
        take from the others. Null for a creator metric."},
      &interference_std_error {name: interference_std_error, description: The standard error of the interference.},
      &detectable_lift {name: detectable_lift, description: The lift that this much data finds with spillover_power.},
      &sessions {name: sessions, description: "The log's sessions, or longer trajectories, in the days and segment that
        the row covers."},
      &creators {name: creators, description: "The enrolled creators of all arms. For a metric of the log, only exposed
        ones count."},
      &enrolled_share {name: enrolled_share, description: "The share of the log's impressions that creators had while
        they were enrolled. Below 1, the lift of a metric of the log is that of a partial launch."},
      &warnings {name: warnings, description: "Null when all is well. Otherwise notes like \"error: check_name:
        message\", joined by \" | \", errors first."},
      &launch_lift {name: launch_lift, description: "The lift of a launch on all days to the creators that launch_to
        names, assuming that they all respond alike, view for view. For a creator metric it equals the lift."},
      &launch_lift_lower {name: launch_lift_lower, description: The lower end of launch_lift's interval.},
      &launch_lift_upper {name: launch_lift_upper, description: The upper end of launch_lift's interval.},
      &look_alpha {name: look_alpha, description: The level of this look. It is spillover_alpha unless the experiment is
        sequential.},
      &control_mean {name: control_mean, description: "The estimated mean if every enrolled creator were in control, per
        session or as the column per says. For a ratio metric, the ratio."},
      &better {name: better, description: "For a goal or a guardrail, whether higher or lower is better; otherwise
        null."},
      &margin {name: margin, description: "A guardrail's margin, as a fraction of control's mean; otherwise null."},
      &start_day {name: start_day, description: The experiment's first day; null for the log's first.},
      &end_day {name: end_day, description: The experiment's planned last day; null if it has none.},
      &last_day {name: last_day, description: The last analysed day that has a session.},
      &arm_creators {name: arm_creators, description: "The creators in this arm, or in any arm of a target. For a metric
        of the log, only exposed ones count. Null if impressions are randomized."},
      &control_creators {name: control_creators, description: "The creators in control, counted like arm_creators."},
      &cure_setting {name: cure_setting, description: "The var, or the experiment's key, that cures the problem; null if
        none does."},
      &cure_value {name: cure_value, description: The value to give that setting; null to remove it.},
      &cure {name: cure, description: The words in which the message or reason gives that cure.},
      &decided_estimate {name: decided_estimate, description: The estimate at the look that gave the arm's decision;
        null if none has.},
      &decided_control_mean {name: decided_control_mean, description: Control's mean at that look.},
      &decided_lift {name: decided_lift, description: The lift at that look.},
      &decided_lift_lower {name: decided_lift_lower, description: The lower end of its interval.},
      &decided_lift_upper {name: decided_lift_upper, description: The upper end of its interval.},
      &decided_launch_lift {name: decided_launch_lift, description: The launch lift at that look.},
      &decided_launch_lift_lower {name: decided_launch_lift_lower, description: The lower end of its interval.},
      &decided_launch_lift_upper {name: decided_launch_lift_upper, description: The upper end of its interval.},
      &per {name: per, description: "What the effect is counted per: session, viewer_day, viewer or impression for a
        metric of the log, and creator for a metric of the creators' activity."},
      &standing {name: standing, description: "What the decision made of this metric. A goal is better, worse or open; a
        guardrail is safe, unproven or breached; either may be untrusted. Null for other metrics."},
      &direct_lift {name: direct_lift, description: "The lift on the treated creators' own views, which is what an
        ordinary A/B tool reports. Null for a creator metric."},
      &direct_lift_lower {name: direct_lift_lower, description: "The lower end of its interval, at the level
        look_alpha."},
      &direct_lift_upper {name: direct_lift_upper, description: The upper end of its interval.},
      &exposure_shift {name: exposure_shift, description: "How many more exposures the arm got than control, as a
        fraction. It is the same for all metrics, and null where impressions are randomized."},
      &exposure_shift_lower {name: exposure_shift_lower, description: "The lower end of its interval, at the level
        look_alpha."},
      &exposure_shift_upper {name: exposure_shift_upper, description: The upper end of its interval.},
      &allowance {name: allowance, description: "How far each end of the lift's interval was moved out for the shift in
        exposures. Null without shift_allowance, and for a creator metric."},
      &is_shift_unclear {name: is_shift_unclear, description: Whether the shift's interval is wider than 5 points either
        way.},
      &decided_allowance {name: decided_allowance, description: The allowance at the look that decided.},
      &finding {name: finding, description: "A code for the reason, such as not_significant or failed_check."},
      &root_check {name: root_check, description: The failed check that is the root cause; null unless the finding is
        failed_check.},
      &latest_standing {name: latest_standing, description: "The standing at the latest look, which may differ after an
        early stop."},
      &is_cause {name: is_cause, description: Whether this goal or guardrail is behind the arm's decision.},
    ]

  - name: spillover__results
    description: >-
      One row per experiment, metric, arm and estimator. A figure that cannot be computed is null, and warnings says
      why.
    columns: [
      *experiment, *metric, *arm,
      &estimator {name: estimator, description: "The estimator's name, such as dq_dr or naive."},
      *control_arm,
      &results_estimate {name: estimate, description: "The change per session if every enrolled creator had this arm
        rather than control. For a ratio metric it is the change in the ratio, and for a creator metric the change per
        creator."},
      &std_error {name: std_error, description: The estimate's standard error.},
      &ci_lower {name: ci_lower, description: The lower end of the normal interval at spillover_alpha.},
      &ci_upper {name: ci_upper, description: The upper end of that interval.},
      &results_p_value {name: p_value, description: The two-sided normal p-value.},
      {name: chebyshev_p_value, description: A bound on the p-value that assumes no distribution.},
      {name: exact_p_value, description: The p-value from re-drawn assignments; null unless the exact test is on and the
        estimator is linear.},
      *holm_p_value,
      &session_mean {name: session_mean, description: "The observed mean per session. For a ratio metric it is the
        observed ratio, and for a creator metric the mean per creator."},
      &relative_estimate {name: relative_estimate, description: The estimate as a fraction of the observed mean.},
      &relative_ci_lower {name: relative_ci_lower, description: "The lower end of the interval, as a fraction of the
        observed mean."},
      &relative_ci_upper {name: relative_ci_upper, description: "The upper end of the interval, as a fraction of the
        observed mean."},
      &detectable_effect {name: detectable_effect, description: The effect that this standard error finds with
        spillover_power.},
      &relative_detectable_effect {name: relative_detectable_effect, description: The detectable effect as a fraction of
        the observed mean.},
      *sessions, *creators,
      &effective_creators {name: effective_creators, description: "How many equal creators would spread the variance as
        evenly. With few, the normal test may not hold."},
      *enrolled_share,
      {name: reach, description: "The share of sessions in which a typical exposure's creator appears. Null for a
        creator metric."},
      {name: variance_removed, description: "For naive_dr and dq_dr, the share of variance that the baseline removes."},
      {name: history_variance_removed, description: The share of the variance left by the baseline that creator history
        removes.},
      *warnings,
    ]

  - name: spillover__data_quality
    description: One row per check and what it covers. The dbt tests read this table.
    columns: [
      *experiment,
      {name: metric, description: The metric that the check covers; null for all.},
      {name: arm, description: The arm that the check covers; null for all.},
      {name: estimator, description: The estimator that the check covers; null for all.},
      {name: check_name, description: The check. Its dbt test is this name after spillover_.},
      {name: severity, description: "Either error, which makes the verdict \"do not trust\", or warning."},
      {name: observed, description: "The count, share or p-value that the check measured."},
      {name: threshold, description: The limit that observed is held against.},
      {name: failed, description: Whether observed is beyond the threshold.},
      {name: message, description: "What is wrong and what to do. If the check passed, a remark or null."},
      *cure_setting, *cure_value, *cure,
      {name: closed_on, description: "On a check that is kept as it stood at closing, the day of closing. Such a row
        fails no dbt test. Null on this run's checks."},
    ]

  - name: spillover__creators
    description: >-
      What each enrolled creator adds to a result, by experiment, metric and arm. For a metric of the log, only exposed
      creators have a row.
    columns: [
      *experiment, *metric, *arm,
      &creator_id {name: creator_id, description: The creator. A view without one is outside every experiment.},
      {name: assigned_arm, description: The creator's own arm.},
      {name: weight, description: "The creator's weight in this comparison: the target's importance weight less the
        control's."},
      {name: exposures, description: "The sessions in which the creator appeared. Null for a creator metric."},
      {name: own_reward, description: "The metric over the creator's own impressions. For a creator metric, their sum of
        it."},
      {name: reward_to_go, description: "The metric from each of the creator's exposures to the end of its session,
        summed. For a creator metric, the same as own_reward."},
      {name: adjusted_reward_to_go, description: "The reward to go minus its baseline."},
      {name: contribution, description: The creator's part of the dq_dr estimate. The parts add up to it.},
      {name: naive_contribution, description: "The creator's part of the naive estimate. Null for a creator metric."},
      {name: variance_share, description: The creator's share of the variance of dq_dr.},
    ]

  - name: spillover__impressions
    description: >-
      One row per impression and plain metric, without duplicates. Every query of this view reads the whole log.
    columns: [
      {name: viewer_id, description: Who watched.},
      *creator_id,
      {name: viewed_at, description: When the view began. A time without a zone is UTC.},
      {name: session_id, description: "The session or longer trajectory, named by its viewer and start."},
      {name: session_day, description: "The day on which the session began, in spillover_timezone."},
      {name: step, description: "Impressions strictly before this one in its session, so 0 for the first."},
      {name: is_exposure, description: "Whether this impression earns credit, as the creator's first in the session
        does."},
      *metric,
      {name: reward, description: "The metric's value on this impression, under the objective."},
      {name: spent, description: The metric over the session's impressions strictly before this moment.},
      {name: reward_to_go, description: The metric over the session's impressions at or after this moment.},
      {name: is_shown, description: False on a ghost row.},
    ]

  - name: spillover__settings
    description: "One row per setting of the last run that produced results, with defaults filled in."
    columns: [
      {name: setting, description: The name of the dbt var.},
      {name: value, description: "Its value, as JSON."},
    ]

  - name: spillover__segments
    description: >-
      The results by segment. A session segment's effect is that in its own sessions. A creator segment's is its part of
      the whole experiment's effect. Built with segments, or with spillover_archive.
    columns: [
      {name: segment_kind, description: Either session or creator.},
      {name: segment, description: The segment's name.},
      {name: segment_value, description: "The segment's value, as text. Within a segment, null stands for missing values
        and never for the total."},
      *experiment, *metric, *arm, *estimator, *results_estimate, *std_error, *ci_lower, *ci_upper, *results_p_value,
      *session_mean, *relative_estimate, *relative_ci_lower, *relative_ci_upper, *sessions, *creators,
      *effective_creators, *warnings,
      {name: lift, description: "On the rows of dq_dr, the estimate as a fraction of control's mean. A session
        segment has its own mean, and a creator segment has the whole experiment's."},
      *lift_lower, *lift_upper,
      {name: launch_lift, description: "For a creator segment, the lift of a launch in which all creators respond as
        these do. For a creator metric, it is against the group's own control mean."},
      *launch_lift_lower, *launch_lift_upper,
      {name: difference, description: "On the rows of dq_dr, this value's lift less the overall one. For a creator
        segment, both are launch lifts."},
      {name: difference_lower, description: "The lower end of its interval, at the level of the look."},
      {name: difference_upper, description: The upper end of its interval.},
      {name: difference_p_value, description: "Its p-value, adjusted for all of the arm's segment values and metrics."},
      {name: differs, description: "Whether that p-value is significant and the interval leaves out 0. Null without a
        test, or if a check of severity error has failed."},
      *allowance,
    ]

  - name: spillover__results_by_day
    description: The linear estimates over all days up to each day. Built with spillover_by_day or spillover_archive.
    columns: [
      {name: day, description: The last day that the row covers.},
      *experiment, *metric, *arm, *estimator, *results_estimate, *std_error, *ci_lower, *ci_upper, *results_p_value,
      *session_mean, *relative_estimate, *relative_ci_lower, *relative_ci_upper, *sessions, *creators,
      *effective_creators, *warnings,
      {name: band_lower, description: The lower end of a band that holds over all the days shown at once.},
      {name: band_upper, description: The upper end of that band.},
      {name: relative_band_lower, description: "The lower end of the band, as a fraction of the observed mean."},
      {name: relative_band_upper, description: "The upper end of the band, as a fraction of the observed mean."},
      {name: look_alpha, description: The level of the look after this day; null unless the experiment is sequential.},
      {name: boundary, description: How far from 0 the estimate must be at that look; null unless the experiment is
        sequential.},
      {name: relative_boundary, description: The boundary as a fraction of the observed mean.},
      {name: lift, description: "On the rows of dq_dr, the estimate as a fraction of control's mean up to this day."},
      *lift_lower, *lift_upper,
      {name: lift_band_lower, description: "The lower end of a band around the lift that holds over all the days shown
        at once."},
      {name: lift_band_upper, description: "The upper end of the band around the lift."},
      *allowance,
    ]

  - name: spillover__arm_pairs
    description: >-
      Each treated arm against each other one, by experiment and metric, at the latest look. An experiment has rows if
      it has 2 to 10 treated arms.
    columns: [
      *experiment, *metric,
      {name: arm, description: The arm that is compared.},
      {name: other_arm, description: The arm that takes control's place.},
      {name: lift, description: "The dq_dr effect of arm rather than other_arm, as a fraction of other_arm's mean."},
      {name: lift_lower, description: "The lower end of its interval, at the level of the look."},
      *lift_upper,
      {name: holm_p_value, description: "The normal p-value, adjusted for the experiment's metrics and pairs of arms."},
      *verdict, *allowance,
    ]

  - name: spillover__outlook
    description: >-
      The lift that each open experiment could detect with more days, once it has 7. Built with spillover_by_day.
    columns: [
      *experiment, *metric, *arm,
      {name: days, description: "The length of the test, in counted days."},
      {name: detectable_lift, description: "The smallest lift that a test of this length finds with spillover_power, at
        the level of its look and with any allowance."},
      {name: horizon, description: "Which length this is: planned end, twice or four times."},
      {name: detectable_launch_lift, description: The same lift for a launch.},
      {name: days_so_far, description: The counted days that the projection rests on.},
      {name: more_days_help, description: Whether four times the days take a fifth or more off the detectable lift.},
    ]

  - name: spillover__aa_check
    description: >-
      How often the normal test rejects when assignments are re-drawn, so that there is no effect. Built with
      spillover_aa_check.
    columns: [
      *experiment, *metric, *arm, *estimator,
      {name: draws, description: How many assignments were drawn.},
      {name: alpha, description: "The level of the test, which the rate should be near."},
      {name: false_positive_rate, description: The share of draws in which the normal test rejected.},
      {name: monte_carlo_error, description: The standard error of that rate.},
      *warnings,
    ]

  - name: spillover__planning
    description: >-
      The precision that an experiment would have had on a past log, by treated share and length. Built with
      spillover_planning.
    columns: [
      *metric, *estimator,
      {name: treated_share, description: The share of creators in the treated arm of a two-arm experiment.},
      {name: days, description: "The experiment's length, counted from the first day with data."},
      *sessions, *std_error, *detectable_effect, *relative_detectable_effect, *effective_creators, *warnings,
      {name: design, description: "Either fixed, for arms that stay as they are, or crossover."},
      {name: is_projected, description: "Whether the test is longer than the days that were rehearsed. Such a row has no
        sessions, creators or effective_creators."},
      *creators,
      {name: first_day, description: The first day that was rehearsed.},
      {name: last_day, description: The last day that the row rests on.},
      {name: power, description: The chance of finding the detectable effect.},
    ]

  - name: spillover__decisions
    description: "Whether to launch, one row per experiment and arm. It is empty without goals."
    columns: [
      *experiment, *arm,
      &decision {name: decision, description: "One of launch, do not launch, keep running, no evidence and do not
        trust."},
      {name: reason, description: "Why, in plain words."},
      &decided_on {name: decided_on, description: The last day of the look that gave the decision; null for keep running
        and do not trust.},
      *start_day, *end_day, *last_day, *cure_setting, *cure_value, *cure,
      &is_best {name: is_best, description: "Whether this arm may launch and beats every other arm that may. It is null
        if version 0.1.0 closed the experiment."},
      &tied_with {name: tied_with, description: "For a launch, the other arms with launch that no goal tells it apart
        from, joined by commas."},
      &beaten_by {name: beaten_by, description: "For a launch, the other arms with launch that are significantly better
        on a goal, joined by commas."},
      &situation {name: situation, description: "A code for the rule that gave the decision, such as too soon or open
        guardrail."},
      &still_open {name: still_open, description: "The goals and guardrails that hold an undecided arm back, joined by
        commas."},
      &is_still_supported {name: is_still_supported, description: "After an early stop, whether the latest look gives
        the same decision; otherwise null."},
    ]

  - name: spillover__archive
    description: "One row per closed experiment, metric and arm, stored for good. Built with spillover_archive."
    columns: [
      *experiment, *metric, *arm, *control_arm, *verdict, *reason, *estimate, *lift, *lift_lower, *lift_upper, *p_value,
      *holm_p_value, *naive_lift, *interference, *interference_std_error, *detectable_lift, *sessions, *creators,
      *enrolled_share, *warnings, *launch_lift, *launch_lift_lower, *launch_lift_upper, *look_alpha, *control_mean,
      *better, *margin, *start_day, *end_day, *last_day, *arm_creators, *control_creators, *cure_setting, *cure_value,
      *cure, *decision,
      &decision_reason {name: decision_reason, description: Why the decision is what it is.},
      *decided_on,
      &decision_cure_setting {name: decision_cure_setting, description: The setting that the decision's reason names;
        null if it names none.},
      &decision_cure_value {name: decision_cure_value, description: The value to give that setting.},
      &decision_cure {name: decision_cure, description: The words in which the decision's reason gives that cure.},
      &unit {name: unit, description: "What was randomized, creator or impression."},
      &arms {name: arms, description: "The names of the arms, joined by commas."},
      &default_arm {name: default_arm, description: The arm of creators whom the assignments do not list; null if they
        are outside the experiment.},
      &metrics {name: metrics, description: "The names of the metrics that the experiment reports, joined by commas."},
      &is_sequential {name: is_sequential, description: Whether the experiment allows early looks.},
      &swap_every_days {name: swap_every_days, description: The length of a crossover's periods; null for fixed arms.},
      &history_days {name: history_days, description: The number of days of creator history; null for none.},
      &baseline_fit {name: baseline_fit, description: "Where the baseline is fitted: experiment, before or holdout."},
      &definition {name: definition, description: "The experiment's own keys, as JSON."},
      &closed_on {name: closed_on, description: The day on which the experiment was closed; null if it is open.},
      &first_day {name: first_day, description: "The experiment's first day that has sessions; null if it has none, or
        if an earlier release closed it."},
      &listed_creators {name: listed_creators, description: "How many creators the assignments listed by the last day,
        when the experiment was closed; null if an earlier release closed it."},
      &format_version {name: format_version, description: The version of the archive's layout.},
      *decided_estimate, *decided_control_mean, *decided_lift, *decided_lift_lower, *decided_lift_upper,
      *decided_launch_lift, *decided_launch_lift_lower, *decided_launch_lift_upper, *per, *standing, *direct_lift,
      *direct_lift_lower, *direct_lift_upper, *exposure_shift, *exposure_shift_lower, *exposure_shift_upper, *allowance,
      *is_shift_unclear, *decided_allowance, *finding, *root_check, *latest_standing, *is_cause,
      *is_best, *tied_with, *beaten_by, *situation, *still_open, *is_still_supported,
      &shares {name: shares, description: "Each arm's share, as JSON. A share that is a SQL expression is null."},
      &launch_to {name: launch_to, description: "Who would get the launch: everyone or enrolled."},
      &only_sessions {name: only_sessions, description: The sessions that count; null for all.},
      &skip_days {name: skip_days, description: "The days that are left out, joined by commas."},
      &min_days {name: min_days, description: The fewest days on which a launch may rest; null for no limit.},
      &shift_allowance {name: shift_allowance, description: "The error that is allowed for each unit of shift in
        exposures; null for none."},
      &stopped_on {name: stopped_on, description: "The last day on which the arms held; null unless a stop was
        acted on."},
      &terms {name: terms, description: "The settings that a closed result was judged by, as JSON. Null while it is
        open, or if version 0.1.0 closed it."},
      &package_version {name: package_version, description: "The version that closed the experiment. Null while it is
        open, or if that was 0.1.0."},
      &redefinition {name: redefinition, description: "If it was reopened with another definition, the earlier decision
        and what changed."},
      &closing_id {name: closing_id, description: "Names a closed result's rows in spillover__archive_details."},
    ]

  - name: spillover__archive_details
    description: >-
      What each closed result rests on, stored for good. It holds rows of other result tables under those tables' own
      columns, so its columns depend on your settings. The column part names a row's table, and closing_id its closed
      result. Built with spillover_archive.

  - name: spillover__replaced
    description: The rows of spillover__archive that a reopening replaced. Built with spillover_archive.
    columns: [
      *experiment, *metric, *arm, *control_arm, *verdict, *reason, *estimate, *lift, *lift_lower, *lift_upper, *p_value,
      *holm_p_value, *naive_lift, *interference, *interference_std_error, *detectable_lift, *sessions, *creators,
      *enrolled_share, *warnings, *launch_lift, *launch_lift_lower, *launch_lift_upper, *look_alpha, *control_mean,
      *better, *margin, *start_day, *end_day, *last_day, *arm_creators, *control_creators, *cure_setting, *cure_value,
      *cure, *decision, *decision_reason, *decided_on, *decision_cure_setting, *decision_cure_value, *decision_cure,
      *unit, *arms, *default_arm, *metrics, *is_sequential, *swap_every_days, *history_days, *baseline_fit, *definition,
      *closed_on, *first_day, *listed_creators, *format_version, *decided_estimate, *decided_control_mean,
      *decided_lift, *decided_lift_lower, *decided_lift_upper, *decided_launch_lift, *decided_launch_lift_lower,
      *decided_launch_lift_upper, *per, *standing, *direct_lift, *direct_lift_lower, *direct_lift_upper,
      *exposure_shift, *exposure_shift_lower, *exposure_shift_upper, *allowance, *is_shift_unclear, *decided_allowance,
      *finding, *root_check, *latest_standing, *is_cause, *is_best, *tied_with, *beaten_by,
      *situation, *still_open, *is_still_supported, *shares, *launch_to, *only_sessions, *skip_days, *min_days,
      *shift_allowance, *stopped_on, *terms, *package_version, *redefinition, *closing_id,
      {name: replaced_on, description: The day on which the reopened result took this one's place.},
    ]

  - name: spillover__experiments
    description: "One row per experiment, with its status, design, days and size."
    columns: [
      *experiment,
      {name: status, description: "One of scheduled, running, over, closed and invalid."},
      {name: problem, description: "What is wrong with the experiment's definition or keeps it from closing, and the
        cure; null if nothing is."},
      *unit, *arms, *default_arm, *metrics, *is_sequential, *swap_every_days, *history_days, *baseline_fit,
      *control_arm, *start_day, *end_day, *last_day,
      {name: days_left, description: "Planned days that are not over, or have not arrived in the log."},
      *sessions, *creators, *closed_on, *definition, *first_day, *shares, *launch_to, *only_sessions, *skip_days,
      *min_days, *shift_allowance, *stopped_on,
      {name: read_on, description: The date of the run.},
      *terms, *package_version, *closing_id,
      {name: has_details, description: "Whether a closed experiment's segments, days and checks were kept; null while it
        is open."},
    ]
