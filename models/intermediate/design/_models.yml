version: 2

models:
  - name: int_spillover__checked_days
    description: >-
      The ledger, compared with the stored sums of the needed days. Later models use only the days on which the two
      agree.

  - name: int_spillover__logged_days
    description: How many rows the log has on each day, and whether its loading may have stalled there.

  - name: int_spillover__experiment_days
    description: One row for each experiment and day, with the rows that the log and the activity have on it.

  - name: int_spillover__calendar
    description: >-
      Whether each day of each experiment is skipped, present, lost or awaited, in the log and in the activity. Every
      model that needs to know which days count joins this.

  - name: int_spillover__cells
    description: The days and sessions of the stored sums that each period uses, after skip_days and only_sessions.

  - name: int_spillover__experiments
    description: The open experiments, with the days that the log has for each and the number of days left.

  - name: int_spillover__slices
    description: >-
      One row for each set of sessions that gets its own sums, such as an experiment's total, its history, its days up
      to a look, or a segment.

  - name: int_spillover__slice_sums
    description: Each creator's sums over each slice. In a crossover, the swapped days have a row of their own.

  - name: int_spillover__slice_totals
    description: Each metric's mean in each slice, and the number that its estimates are divided by.

  - name: int_spillover__metric_terms
    description: >-
      Each metric of a slice as a weighted sum of plain metrics. A ratio has two terms, any other metric one.

  - name: int_spillover__enrolment
    description: >-
      One row for each experiment and creator who is listed or has the default arm, with their arm and whether they
      count.

  - name: int_spillover__weights
    description: >-
      Each enrolled creator's weight in each comparison, and how much that weight varies over possible assignments.

  - name: int_spillover__coverage
    description: >-
      For each experiment and look, the enrolled creators' share of the impressions, and the factor that turns the lift
      into the launch lift.

  - name: int_spillover__units
    description: One row for each randomized creator or impression, with how often it was seen. The checks read this.

  - name: int_spillover__assignment_history
    description: With assigned_at mapped, each row of the assignments and the time during which it holds.

  - name: int_spillover__enrolment_days
    description: >-
      With assigned_at mapped, the day from which each listed creator counts, and when they last changed arm.

  - name: int_spillover__centred_sums
    description: With the average objective, each slice's sums minus its mean reward.

  - name: int_spillover__sums_with_past
    description: With history_days, each creator's sums in a slice beside their sums over the days of history.

  - name: int_spillover__credited_impressions
    description: >-
      One row per impression of the needed days. Built for estimators that are not linear, and for randomization per
      impression.

  - name: int_spillover__experiment_impressions
    description: >-
      The impressions on each experiment's days, and those that its baseline is fitted on. Only results that are
      computed from impressions need it.

  - name: int_spillover__dated_assignments
    description: >-
      With assigned_at mapped, each row of the assignments with the day on which it was made and its first whole day.
      In a crossover, it also has the arm that the row stands for in the first period.

  - name: int_spillover__activity_totals
    description: >-
      With creator metrics, each creator's total of each day, with resent rows merged and any daily_cap applied.

  - name: int_spillover__activity_days
    description: >-
      With creator metrics, one row for each needed day that the creators' activity has, with counts of its faulty rows.

  - name: int_spillover__activity_sums
    description: >-
      With creator metrics, each creator's sums over their counted days and over the days of history, by slice.
