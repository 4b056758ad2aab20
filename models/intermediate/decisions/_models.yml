version: 2

models:
  - name: int_spillover__lifts
    description: "Control's mean and the lift's error, by comparison, look and metric."
    columns: [
      {name: comparison_number, description: The number of an experiment's arm or target that is compared with
        control.},
      &slice_number {name: slice_number, description: "The number of a slice, a set of sessions with sums of its own."},
      {name: metric_number, description: The metric's number in this run.},
      &control_mean {name: control_mean, description: "The estimated mean per session, or ratio, if every enrolled
        creator were in control."},
      {name: base, description: Control's mean if it has the sign of the observed one; otherwise there is no lift.},
      &arm_creators {name: arm_creators, description: "Exposed creators in this arm, or in any arm of a target; null if
        impressions are randomized."},
      &control_creators {name: control_creators, description: Exposed creators in control; null if impressions are
        randomized.},
      {name: spread, description: "The lift's standard error, times the size of control's mean."},
    ]

  - name: int_spillover__look_decisions
    description: The decision on each arm at each look.
    columns: [
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &arm {name: arm, description: The arm or target that is compared with control.},
      {name: look_day, description: The last day that the look covers.},
      &is_latest {name: is_latest, description: Whether this is the latest look.},
      &cure_setting {name: cure_setting, description: "The var, or the experiment's key, that cures it; null if none
        does."},
      &cure_value {name: cure_value, description: The value to give that setting; null to remove it.},
      &cure {name: cure, description: The words in which the message or reason gives that cure.},
      &decision {name: decision, description: "One of launch, do not launch, keep running, no evidence and do not
        trust."},
      {name: reason, description: "Why, in plain words."},
      *slice_number,
    ]

  - name: int_spillover__looks
    description: The summary's row at each look. Only a sequential experiment has more than one.
    columns: [
      &experiment {name: experiment, description: The experiment's name.},
      &metric {name: metric, description: The metric's name.},
      *arm,
      &control_arm {name: control_arm, description: The arm that the others are compared with.},
      &verdict {name: verdict, description: "One of increase, decrease, inconclusive and do not trust."},
      &reason {name: reason, description: Why the verdict is what it is.},
      &estimate {name: estimate, description: The dq_dr effect per session.},
      &lift {name: lift, description: The dq_dr effect as a fraction of control's mean.},
      &lift_lower {name: lift_lower, description: "The lower end of the lift's interval, at the level look_alpha."},
      &lift_upper {name: lift_upper, description: The upper end of that interval.},
      &p_value {name: p_value, description: "The exact p-value if the exact test is on, or else the normal one."},
      &holm_p_value {name: holm_p_value, description: "The exact p-value, or without it the normal one, adjusted across
        the experiment's metrics and arms."},
      &naive_lift {name: naive_lift, description: The lift that an ordinary A/B analysis reports.},
      &interference {name: interference, description: "The naive lift less the lift: what treated creators take from the
        others."},
      &interference_std_error {name: interference_std_error, description: The standard error of the interference.},
      &detectable_lift {name: detectable_lift, description: The lift that this much data finds with spillover_power.},
      &sessions {name: sessions, description: "Sessions, or longer trajectories, in the days and segment that the row
        covers."},
      &creators {name: creators, description: "Exposed, enrolled creators of all arms."},
      &enrolled_share {name: enrolled_share, description: "The share of impressions that is in the experiment. Below 1,
        the effect is that of a partial launch."},
      &warnings {name: warnings, description: "Null when all is well. Otherwise notes like \"error: check_name:
        message\", joined by \" | \", errors first."},
      &launch_lift {name: launch_lift, description: "The lift if every creator had had the arm on all days, assuming
        that the others respond alike, view for view."},
      &launch_lift_lower {name: launch_lift_lower, description: The lower end of launch_lift's interval.},
      &launch_lift_upper {name: launch_lift_upper, description: The upper end of launch_lift's interval.},
      &look_alpha {name: look_alpha, description: The level of this look. It is spillover_alpha unless the experiment is
        sequential.},
      *control_mean,
      &better {name: better, description: "For a goal or a guardrail, whether higher or lower is better; otherwise
        null."},
      &margin {name: margin, description: "A guardrail's margin, as a fraction of control's mean; otherwise null."},
      &start_day {name: start_day, description: The experiment's first day; null for the log's first.},
      &end_day {name: end_day, description: The experiment's planned last day; null if it has none.},
      &last_day {name: last_day, description: The last analysed day that has a session.},
      *arm_creators, *control_creators, *cure_setting, *cure_value, *cure, *experiment_number, *slice_number,
      {name: finding, description: The case that gives the verdict its reason.},
      {name: root_message, description: That check's message.},
      {name: interval_shows_change, description: Whether the lift's interval leaves out 0.},
      {name: is_beyond_all_draws, description: Whether no re-drawn assignment was as extreme.},
      {name: rests_on_few_creators, description: "Whether there is only a normal test, and too few creators for it."},
      *is_latest,
    ]

  - name: int_spillover__readouts
    description: "The latest look of each open experiment, metric and arm, with the decision that stands."
    columns: [
      *experiment, *metric, *arm, *control_arm, *verdict, *reason, *estimate, *lift, *lift_lower, *lift_upper, *p_value,
      *holm_p_value, *naive_lift, *interference, *interference_std_error, *detectable_lift, *sessions, *creators,
      *enrolled_share, *warnings, *launch_lift, *launch_lift_lower, *launch_lift_upper, *look_alpha, *control_mean,
      *better, *margin, *start_day, *end_day, *last_day, *arm_creators, *control_creators, *cure_setting, *cure_value,
      *cure, *decision,
      &decision_reason {name: decision_reason, description: Why the decision is what it is.},
      &decided_on {name: decided_on, description: The last day of the look that gave the decision; null for keep running
        and do not trust.},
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
      &days_left {name: days_left, description: "Planned days that are not over, or have not arrived in the log."},
      &definition {name: definition, description: "The experiment's own keys, as JSON."},
      {name: is_reopened, description: Whether the experiment is in the archive and spillover_reopen names it.},
      {name: status, description: "One of scheduled, running and over."},
      {name: is_trusted, description: "Whether none of the experiment's decisions, or without goals its verdicts, is do
        not trust."},
      {name: is_final, description: Whether the result can be trusted and its last day has left the lookback.},
      &decided_estimate {name: decided_estimate, description: The estimate at the look that gave the arm's decision;
        null if none has.},
      &decided_control_mean {name: decided_control_mean, description: Control's mean at that look.},
      &decided_lift {name: decided_lift, description: The lift at that look.},
      &decided_lift_lower {name: decided_lift_lower, description: The lower end of its interval.},
      &decided_lift_upper {name: decided_lift_upper, description: The upper end of its interval.},
      &decided_launch_lift {name: decided_launch_lift, description: The launch lift at that look.},
      &decided_launch_lift_lower {name: decided_launch_lift_lower, description: The lower end of its interval.},
      &decided_launch_lift_upper {name: decided_launch_lift_upper, description: The upper end of its interval.},
    ]

  - name: int_spillover__served
    description: The readouts of open experiments beside the archive's of closed ones.
    columns: [
      *experiment, *metric, *arm, *control_arm, *verdict, *reason, *estimate, *lift, *lift_lower, *lift_upper, *p_value,
      *holm_p_value, *naive_lift, *interference, *interference_std_error, *detectable_lift, *sessions, *creators,
      *enrolled_share, *warnings, *launch_lift, *launch_lift_lower, *launch_lift_upper, *look_alpha, *control_mean,
      *better, *margin, *start_day, *end_day, *last_day, *arm_creators, *control_creators, *cure_setting, *cure_value,
      *cure, *decision, *decision_reason, *decided_on, *decision_cure_setting, *decision_cure_value, *decision_cure,
      *unit, *arms, *default_arm, *metrics, *is_sequential, *swap_every_days, *history_days, *baseline_fit, *definition,
      {name: status, description: "One of scheduled, running, over and closed."},
      *days_left,
      {name: closed_on, description: The day on which the experiment was closed; null if it is open.},
      *decided_estimate, *decided_control_mean, *decided_lift, *decided_lift_lower, *decided_lift_upper,
      *decided_launch_lift, *decided_launch_lift_lower, *decided_launch_lift_upper,
    ]
