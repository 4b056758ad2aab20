version: 2

models:
  - name: stg_spillover__impressions
    description: >-
      The log under the package's column names, one row per row of spillover_impressions. Some columns come only with
      their setting. `feature_1` is the first of spillover_features on this row. Repeats for each feature. `segment_1`
      is the value of the first session segment. Repeats for each segment. `session_id` is your own session id, as text.
      `tie_position` is the order among impressions with the same time. `ended_at` is when the view ended. `log_date` is
      the date that the log is partitioned by. `impression_id` is the id that copies of one impression share.
      `logged_arm_1` is the row's arm in the first experiment that is randomized per impression. Repeats for each such
      experiment. `share_input_1` is the value of the first share that is a SQL expression. Repeats for each such share.
      `shown` is 1, or 0 on a ghost row.
    columns: [
      {name: reward_1, description: The first metric's value on this row. Repeats for each metric.},
      {name: viewer_id, description: Who watched.},
      &creator_id {name: creator_id, description: The creator. A view without one is outside every experiment.},
      {name: viewed_at, description: When the view began. A time without a zone is UTC.},
    ]

  - name: stg_spillover__assignments
    description: >-
      The open experiments' assignments under the package's column names. Some columns come only with their setting:
      `share_input_1`. `segment_1` is the value of the first creator segment. Repeats for each segment. `assigned_at` is
      when the arm began.
    columns: [
      {name: experiment_key, description: "The experiment's name in lower case, without outer spaces."},
      *creator_id,
      &arm_key {name: arm_key, description: "The arm's name as the data gives it, in lower case and without outer
        spaces."},
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &arm_number {name: arm_number, description: The arm's number within its experiment; 0 for an outside arm.},
      {name: unknown_arm, description: "The arm's name in the data, if the design lacks it."},
    ]

  - name: stg_spillover__experiments
    description: "One row per open experiment, and one for planning if it is on."
    columns: [
      &experiment {name: experiment, description: The experiment's name.},
      *experiment_number,
      {name: period_number, description: A number shared by experiments whose dates and baseline let them use the same
        sums.},
      {name: unit, description: "What was randomized, creator or impression."},
      {name: start_day, description: The experiment's first day; null for the log's first.},
      {name: history_start_day, description: The first day of creator history; null without history_days.},
      {name: first_needed_day, description: The first day of the experiment or its history; null for the log's first.},
      {name: baseline_fit, description: "Where the baseline is fitted: experiment, before or holdout."},
      {name: control_number, description: The number of the control arm.},
      {name: default_arm_number, description: The arm of creators whom the assignments do not list; null if they are
        outside the experiment.},
      {name: is_by_day, description: Whether sums are needed for each cumulative day.},
      {name: is_dry_run, description: "Whether there are no real assignments, as in planning or an A/A check before
        launch."},
      {name: is_planning, description: Whether this is the made-up experiment behind spillover__planning.},
      {name: swap_every_days, description: The length of a crossover's periods; null for fixed arms.},
      {name: is_sequential, description: Whether the experiment allows early looks.},
      {name: planned_end_day, description: The end as it was given.},
      {name: arms, description: "The names of the arms, joined by commas."},
      &control_arm {name: control_arm, description: The arm that the others are compared with.},
      {name: default_arm, description: The arm of creators whom the assignments do not list; null if they are outside
        the experiment.},
      {name: listed_arms, description: "How a crossover's assignments are read, if the definition says so."},
      {name: metrics, description: "The names of the metrics that the experiment reports, joined by commas."},
      {name: logged_arm_number, description: "With randomization per impression, the number of the log's column that
        holds the arm."},
      {name: last_needed_day, description: "The end or, for a sequential experiment, yesterday if that is earlier."},
      {name: history_days, description: The number of days of creator history; null for none.},
      {name: share_1, description: The first arm's share; null if it is a SQL expression. Repeats for each arm.},
      {name: outside_arms, description: "The labels that are no part of the test, joined by commas."},
    ]

  - name: stg_spillover__arms
    description: One row per open experiment and spelling of an arm or an outside arm.
    columns: [
      *experiment_number, *arm_number,
      {name: arm, description: The arm's name.},
      *arm_key,
      {name: is_arm, description: Whether this is an arm of the test under its own name.},
    ]

  - name: stg_spillover__comparisons
    description: One row per experiment and arm or target that is compared with control.
    columns: [
      {name: comparison_number, description: The number of an experiment's arm or target that is compared with
        control.},
      *experiment_number,
      {name: arm, description: The arm or target that is compared with control.},
      *control_arm,
      {name: target_1, description: The share that the target gives the first arm; null if it is a SQL expression.
        Repeats for each arm.},
    ]

  - name: stg_spillover__metrics
    description: "One row per metric, with ratio metrics last."
    columns: [
      &metric {name: metric, description: The metric's name.},
      &metric_number {name: metric_number, description: The metric's number in this run.},
      {name: expression, description: The metric's SQL; null for a ratio.},
      {name: numerator_number, description: "The number of a ratio's numerator, or a plain metric's own."},
      {name: denominator_number, description: The number of a ratio's denominator; null for a plain metric.},
    ]

  - name: stg_spillover__definitions
    description: >-
      One row per experiment of the vars and the input tables, validated once a run. A closed experiment has a row only
      if its definition has changed or it is reopened.
    columns: [
      *experiment_number, *experiment,
      {name: status, description: "One of open, invalid and changed."},
      {name: is_reopened, description: Whether the experiment is in the archive and spillover_reopen names it.},
      {name: problem, description: "What is wrong with the experiment's definition, and the cure; null if nothing is."},
      {name: definition, description: "The experiment's own keys, as JSON."},
      {name: design, description: "An open experiment's validated design, as JSON."},
    ]

  - name: stg_spillover__experiment_metrics
    description: "One row per open experiment and metric that is computed for it, with its goal."
    columns: [
      *experiment_number, *metric_number, *metric,
      {name: is_ratio, description: Whether the metric is a ratio of two others.},
      {name: is_reported, description: False for a metric that is computed only as a part of a ratio.},
      {name: better, description: "For a goal or a guardrail, whether higher or lower is better; otherwise null."},
      {name: margin, description: "A guardrail's margin, as a fraction of control's mean; otherwise null."},
    ]
