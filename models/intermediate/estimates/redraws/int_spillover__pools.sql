{%- set settings = spillover.settings() %}
{%- set numbers = range(1, settings.redrawn_estimators | length + 1) %}
{{ config(enabled=settings.needs_redraws) }}

-- Every other creator has a fixed random sign and one of 256 pools, the same on every day.
with small as (
    select
        outcomes.*,
        mod(outcomes.hash_a, 256) as pool,
        (2 * mod(outcomes.hash_b, 2) - 1) * sqrt(outcomes.difference_variance) as signed_spread
    from {{ ref('int_spillover__redrawn_outcomes').render() }} as outcomes
    left join {{ ref('int_spillover__large_creators').render() }} as large_creators
        on {{ spillover.same_result('outcomes', 'large_creators', ['experiment_number', 'creator_id']) }}
    where large_creators.creator_id is null
),

pools as (
    select
        experiment_number,
        comparison_number,
        slice_number,
        metric_number,
        {%- for number in numbers %}
        sum(signed_spread * outcome_{{ number }}) as total_{{ number }},
        sum(difference_variance * outcome_{{ number }} * outcome_{{ number }}) as variance_{{ number }},
        {%- endfor %}
        pool
    from small
    group by experiment_number, comparison_number, slice_number, metric_number, pool
)

{%- set all_pools = 'over (partition by comparison_number, slice_number, metric_number)' %}

-- The pools are scaled so that their squares add up to the exact variance of their creators.
select
    pools.comparison_number,
    pools.slice_number,
    pools.metric_number,
    {%- for number in numbers %}
    coalesce(total_{{ number }} * sqrt(
        sum(variance_{{ number }}) {{ all_pools }}
        / nullif(sum(power(total_{{ number }}, 2)) {{ all_pools }}, 0)
    ), 0) as outcome_{{ number }},
    {%- endfor %}
    {{ spillover.creator_hash(settings, 'e', 'experiment', spillover.as_text('pool')) }} as hash_a,
    {{ spillover.creator_hash(settings, 'f', 'experiment', spillover.as_text('pool')) }} as hash_b
from pools
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on pools.experiment_number = experiments.experiment_number
