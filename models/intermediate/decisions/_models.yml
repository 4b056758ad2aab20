version: 2

models:
  - name: int_spillover__inference
    description: The estimates with their intervals and normal tests, and the failed checks that bear on each.

  - name: int_spillover__look_results
    description: >-
      The estimates at each look, with exact p-values and p-values that are adjusted for the number of comparisons.

  - name: int_spillover__lifts
    description: >-
      Control's mean, and the lift and the direct lift with their intervals, for each comparison, metric, slice and
      creator segment.

  - name: int_spillover__looks
    description: The summary's figures and verdict at each look. Only a sequential experiment has more than one look.

  - name: int_spillover__arm_decisions
    description: The decision that stands for each arm, the look that gave it, and whether the arm is the best.

  - name: int_spillover__reasons
    description: The words for each verdict and decision, with their warnings and cures.

  - name: int_spillover__readouts
    description: The latest figures for each open experiment, metric and arm, beside the decision that stands.

  - name: int_spillover__closing
    description: With the archive, each open result and whether it is final. If it cannot close, this says why.

  - name: int_spillover__served
    description: >-
      The results of open experiments together with the archived results of closed ones. The summary and the decisions
      read this.

  - name: int_spillover__standings
    description: How each goal and guardrail stands at each look, such as better, open, safe or breached.

  - name: int_spillover__segment_results
    description: The result of each value of each segment, for the open experiments.

  - name: int_spillover__day_results
    description: The result after each day and its band, for the open experiments.

  - name: int_spillover__segment_lifts
    description: The lift of each value of each segment, and the test of its difference from the overall lift.

  - name: int_spillover__group_lifts
    description: For a creator metric, the effect in each value of a creator segment, over that group's control mean.

  - name: int_spillover__arm_pairs
    description: Each treated arm against each other one, at the latest look of the open experiments.

  - name: int_spillover__projections
    description: The share of each estimate's variance that more days would not take away.

  - name: int_spillover__outlook
    description: The lift that each open experiment could detect with more days.
