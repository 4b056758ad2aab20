{%- set settings = spillover.settings() %}

select
    results.experiment,
    results.metric,
    results.arm,
    outcomes.creator_id,
    arms.arm as assigned_arm,
    weights.weight,
    {{ spillover.as_bigint('outcomes.exposures') }} as exposures,
    outcomes.naive as own_reward,
    outcomes.dq as reward_to_go,
    outcomes.dq_dr as adjusted_reward_to_go,
    weights.weight * outcomes.dq_dr / totals.divisor as contribution,
    case when not results.is_per_creator then weights.weight * outcomes.naive / totals.divisor end
        as naive_contribution,
    {{ spillover.divide(
        'weights.difference_variance * power(outcomes.dq_dr / totals.divisor, 2)', 'results.variance'
    ) }} as variance_share
from {{ ref(settings.chains.outcomes[-1]).render() }} as outcomes
inner join {{ ref('int_spillover__look_results').render() }} as results
    on
        outcomes.experiment_number = results.experiment_number
        and outcomes.slice_number = results.slice_number
        and outcomes.metric_number = results.metric_number
inner join {{ ref('int_spillover__slice_totals').render() }} as totals
    on outcomes.slice_number = totals.slice_number and outcomes.metric_number = totals.metric_number
-- Every row has a weight. The join is a left join only because DuckDB would otherwise hold the far larger outcomes in
-- memory.
left join {{ ref('int_spillover__weights').render() }} as weights
    on results.comparison_number = weights.comparison_number and outcomes.creator_id = weights.creator_id
left join {{ ref('stg_spillover__arms').render() }} as arms
    on weights.experiment_number = arms.experiment_number and weights.arm_number = arms.arm_number and arms.is_arm
where results.slice_kind = 'total' and results.estimator = 'dq_dr' and results.estimate is not null
