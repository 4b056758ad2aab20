{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}

-- The sums R, G, S, T and n of each enrolled creator, for each metric and each slice of the experiment.
select
    enrollment.experiment_number,
    slices.slice_number,
    slices.slice_kind,
    slices.fit_slice_number,
    metrics.metric_number,
    sums.creator_id,
    sums.arm_sign,
    {{ spillover.pick('sums.own_reward', 'metrics.metric_number', settings.metrics) }} as own_reward,
    {{ spillover.pick('sums.reward_to_go', 'metrics.metric_number', settings.metrics) }} as reward_to_go,
    {{ spillover.pick('sums.spent', 'metrics.metric_number', settings.metrics) }} as spent,
    sums.steps,
    {%- for feature in spillover.numbered('feature', settings.features) %}
    sums.{{ feature }},
    {%- endfor %}
    {{ spillover.as_double('sums.exposures') }} as exposures
from {{ ref('int_spillover__enrollment').render() }} as enrollment
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on enrollment.experiment_number = experiments.experiment_number
inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
inner join {{ ref(settings.steps.sums[-1]).render() }} as sums
    on slices.slice_number = sums.slice_number and enrollment.creator_id = sums.creator_id
inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
    on enrollment.experiment_number = metrics.experiment_number
where enrollment.status = 'enrolled' and sums.arm_sign <> 0 and not metrics.is_ratio
