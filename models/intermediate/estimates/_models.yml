version: 2

models:
  - name: int_spillover__unit_sums
    description: The method's five sums (n, R, G, S and T) for each enrolled creator, by experiment, slice and metric.

  - name: int_spillover__fit_sample
    description: The rows that the baseline's regression is fitted on, by experiment, slice, metric and outcome.

  - name: int_spillover__baseline
    description: The coefficients of the baseline's regression, before creator history is added.

  - name: int_spillover__outcomes
    description: >-
      Step 4 of the method. Each exposed, enrolled creator's outcome under each linear estimator, with the baseline
      subtracted where the estimator has one.

  - name: int_spillover__weighted_outcomes
    description: Each creator's outcome beside their weight, by comparison, slice and metric.

  - name: int_spillover__linear_estimates
    description: >-
      Step 5 of the method. The estimates from creator sums and their variances, by comparison, slice, metric, creator
      segment and estimator.

  - name: int_spillover__estimates
    description: Every estimate that the settings ask for, in total and by day and segment. One without data is null.

  - name: int_spillover__creator_history
    description: >-
      With history_days, the rows of int_spillover__unit_sums with each creator's usual level before the experiment.

  - name: int_spillover__history_baseline
    description: The baseline's coefficients with creator history as the last feature. Built with history_days.

  - name: int_spillover__history_outcomes
    description: With history_days, the outcomes under a baseline that also knows each creator's usual level.

  - name: int_spillover__crossover_outcomes
    description: With swap_every_days, the outcomes with the swapped days subtracted instead of added.

  - name: int_spillover__ratio_outcomes
    description: With spillover_ratio_metrics, the outcomes with rows added for the ratios.

  - name: int_spillover__segmented_outcomes
    description: With spillover_creator_segments, the weighted outcomes, repeated for each segment.

  - name: int_spillover__impression_sums
    description: >-
      With randomization per impression, the sums of int_spillover__unit_sums, but for each impression instead of each
      creator.

  - name: int_spillover__weighted_impressions
    description: One row per comparison, metric term and impression, with its weights and outcomes.

  - name: int_spillover__stepwise_estimates
    description: The estimates that are computed from impressions, by comparison, metric and estimator.

  - name: int_spillover__impression_lifts
    description: With randomization per impression, the sums behind the lift's error, clustered by viewer.

  - name: int_spillover__pair_impressions
    description: >-
      For dq_taylor and dq_taylor_dr, the weighted impressions of the comparisons whose pair term is not zero.

  - name: int_spillover__probed_pair_sums
    description: The sums behind the pair term's variance, estimated with random probes. This is the default.

  - name: int_spillover__exact_pair_sums
    description: >-
      With spillover_pair_variance exact, the sums behind the pair term's variance, from every pair of creators.

  - name: int_spillover__pair_variance
    description: The variance of the pair term of dq_taylor and dq_taylor_dr, by comparison and metric.

  - name: int_spillover__redrawn_outcomes
    description: >-
      Each creator's outcome, with the shares and hashes that drawing their arm again needs. Like the other models in
      its folder, it is built for the exact test, the A/A check and results by day.

  - name: int_spillover__large_creators
    description: The creators who are redrawn one by one, at most 1,000 for each comparison and metric.

  - name: int_spillover__pools
    description: The outcomes of the 256 pools that stand in for all other creators, by comparison, slice and metric.

  - name: int_spillover__redrawn_results
    description: The results that are redrawn, each with its number of draws and its place in a batch.

  - name: int_spillover__redrawn_units
    description: The large creators and the pools together, with their outcomes in each batch of results.

  - name: int_spillover__redraws
    description: The linear estimates under each new draw of the arms.

  - name: int_spillover__activity_outcomes
    description: With creator metrics, the outcomes with a row added for each enrolled creator and creator metric.

  - name: int_spillover__shifts
    description: >-
      How many more exposures and openings each arm got than control, and the allowance for that, by slice and creator
      segment.

  - name: int_spillover__ratio_denominators
    description: Whether a ratio's denominator is empty on either side of a comparison.

  - name: int_spillover__impression_pairs_by_viewer
    description: Where impressions are randomized, each viewer's sums for the pairs of arms.

  - name: int_spillover__impression_pairs
    description: The sums that compare two treated arms where impressions are randomized, clustered by viewer.

  - name: int_spillover__exposure_masses
    description: >-
      Each enrolled creator's exposures and openings, less what was predicted without the arms. The shift and the tests
      of exposures are sums of these.

  - name: int_spillover__planning_findings
    description: Whether planning has any of its days in the log, and which metrics it leaves out.
