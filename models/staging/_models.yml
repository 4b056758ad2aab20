version: 2

# A column is described where it first appears (&name) and reused after that (*name).
models:
  - name: stg_spillover__impressions
    description: The log under the package's column names, one row per row of spillover_impressions.
    columns:
      - name: reward_1
        description: The first metric's value on this row. Repeats for each metric.
      - name: feature_1
        description: The first of spillover_features on this row. Repeats for each feature.
      - name: segment_1
        description: The value of the first session segment. Repeats for each segment.
      - name: session_id
        description: Your own session id, as text. Only if it is mapped.
      - name: tie_position
        description: The order among impressions with the same time. Only if position is mapped.
      - name: ended_at
        description: When the view ended. Only if it is mapped.
      - name: log_date
        description: The date that the log is partitioned by. Only if it is mapped.
      - name: impression_id
        description: The id that copies of one impression share. Only if it is mapped.
      - name: viewer_id
        description: Who watched.
      - &creator_id
        name: creator_id
        description: The creator. A view without one is outside every experiment.
      - name: viewed_at
        description: When the view began. A time without a zone is UTC.
      - name: logged_arm_1
        description: >-
          The row's arm in the first experiment that is randomized per impression. Repeats for each such experiment.
      - &share_input_1
        name: share_input_1
        description: The value of the first share that is a SQL expression. Repeats for each such share.

  - name: stg_spillover__assignments
    description: The assignments under the package's column names. Without that input it is one row of nulls.
    columns:
      - *share_input_1
      - name: segment_1
        description: The value of the first creator segment. Repeats for each segment.
      - name: experiment_key
        description: The experiment's name in lower case, without outer spaces.
      - *creator_id
      - name: arm_key
        description: The arm's name as the data gives it, in lower case and without outer spaces.

  - name: stg_spillover__experiments
    description: One row per experiment in the settings, and one for planning if it is on.
    columns:
      - name: experiment
        description: The experiment's name.
      - &experiment_number
        name: experiment_number
        description: The experiment's number in this run.
      - name: period_number
        description: A number shared by experiments whose dates and baseline let them use the same sums.
      - name: unit
        description: What was randomized, creator or impression.
      - name: start_day
        description: The experiment's first day; null for the log's first.
      - name: end_day
        description: The experiment's last day; null for the log's last.
      - name: history_start_day
        description: The first day of creator history; null without history_days.
      - name: baseline_fit
        description: >-
          Where the baseline is fitted: experiment, before or holdout.
      - name: control_number
        description: The number of the control arm.
      - name: default_arm_number
        description: The arm of creators whom the assignments do not list; null if they are outside the experiment.
      - name: is_by_day
        description: Whether sums are needed for each cumulative day.
      - name: is_dry_run
        description: Whether there are no real assignments, as in planning or an A/A check before launch.
      - name: is_planning
        description: Whether this is the made-up experiment behind spillover__planning.

  - name: stg_spillover__arms
    description: One row per experiment and arm, control included.
    columns:
      - *experiment_number
      - name: arm_number
        description: The arm's number within its experiment.
      - name: arm
        description: The arm's name.

  - name: stg_spillover__comparisons
    description: One row per experiment and arm or target that is compared with control.
    columns:
      - name: comparison_number
        description: The number of an experiment's arm or target that is compared with control.
      - *experiment_number
      - name: arm
        description: The arm or target that is compared with control.
      - name: control_arm
        description: The arm that the others are compared with.

  - name: stg_spillover__metrics
    description: One row per metric, with ratio metrics last.
    columns:
      - name: metric
        description: The metric's name.
      - name: metric_number
        description: The metric's number in this run.
      - name: numerator_number
        description: The number of a ratio's numerator, or a plain metric's own.
      - name: denominator_number
        description: The number of a ratio's denominator; null for a plain metric.
