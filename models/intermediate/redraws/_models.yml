version: 2

models:
  - name: int_spillover__redrawn_outcomes
    description: >-
      Each creator's Y beside what a draw needs, by comparison, slice and metric. Like the other models of redraws, it
      is built for the exact test, the A/A check and results by day.
    columns: [
      &experiment_number {name: experiment_number, description: The experiment's number in this run.},
      &comparison_number {name: comparison_number, description: The number of an experiment's arm or target that is
        compared with control.},
      &slice_number {name: slice_number, description: "The number of a slice, a set of sessions with sums of its own."},
      &metric_number {name: metric_number, description: The metric's number in this run.},
      &creator_id {name: creator_id, description: The creator.},
      &outcome_1 {name: outcome_1, description: Y of the first linear estimator. Repeats for each.},
      &cumulative_share_1 {name: cumulative_share_1, description: "The shares of the arms up to the first, added up.
        Repeats for each arm."},
      &weight_in_arm_1 {name: weight_in_arm_1, description: The weight in the first arm. Repeats for each arm.},
      {name: difference_variance, description: "The variance, over assignments, of the creator's weight."},
      &hash_a {name: hash_a, description: "The first hash of the seed, the experiment and the creator or pool."},
      &hash_b {name: hash_b, description: The second such hash.},
    ]

  - name: int_spillover__large_creators
    description: The creators who are redrawn one by one, at most 1,000 for each comparison and metric.
    columns: [*experiment_number, *comparison_number, *metric_number, *creator_id]

  - name: int_spillover__pools
    description: The outcomes of the 256 pools that stand in for all other creators, by comparison, slice and metric.
    columns: [*comparison_number, *slice_number, *metric_number, *outcome_1, *hash_a, *hash_b]

  - name: int_spillover__redrawn_units
    description: The large creators and the pools together, in the slices that are redrawn.
    columns: [
      *cumulative_share_1, *weight_in_arm_1, *comparison_number, *slice_number, *metric_number, *hash_a, *hash_b,
      *outcome_1,
    ]

  - name: int_spillover__redraws
    description: The linear estimates under re-drawn assignments.
    columns: [
      *comparison_number, *slice_number, *metric_number,
      {name: estimator, description: "The estimator's name, such as dq_dr or naive."},
      {name: draw, description: "The number of the re-drawn assignment, from 1."},
      {name: estimate, description: The estimate under that assignment.},
    ]
