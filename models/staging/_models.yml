version: 2

models:
  - name: stg_spillover__impressions
    description: The log under the package's column names, with one row for each row of spillover_impressions.

  - name: stg_spillover__assignments
    description: The open experiments' assignments under the package's column names.

  - name: stg_spillover__experiments
    description: One row for each open experiment, with its days and design. Planning, if it is on, has a row too.

  - name: stg_spillover__arms
    description: >-
      The labels that each open experiment accepts in the assignments, with one row for each spelling of an arm or an
      outside arm.

  - name: stg_spillover__comparisons
    description: One row per experiment and arm or target that is compared with control.

  - name: stg_spillover__metrics
    description: One row per metric, with ratio metrics last.

  - name: stg_spillover__definitions
    description: >-
      One row for each experiment in the vars, the tables of definitions or the archive. It says whether the experiment
      is valid, and is the only model that validates them.

  - name: stg_spillover__experiment_metrics
    description: The metrics that are computed for each open experiment, and which of them are goals or guardrails.

  - name: stg_spillover__activity
    description: >-
      With creator metrics, the table of the creators' activity under the package's column names.

  - name: stg_spillover__skipped_days
    description: One row for each open experiment and day of its skip_days.

  - name: stg_spillover__kept_values
    description: One row for each open experiment and value of a session segment that its only_sessions keeps.
