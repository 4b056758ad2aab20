{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_redraws) }}

-- Only large creators keep an estimate from being normal. These are the 1,000 with the largest share of any variance.
with variances as (
    select
        comparisons.experiment_number,
        estimates.comparison_number,
        estimates.slice_number,
        {%- for estimator in settings.redrawn_estimators %}
        max(case when estimator = '{{ estimator.name }}' then nullif(variance, 0) * power(totals.divisor, 2) end)
            as variance_{{ loop.index }},
        {%- endfor %}
        estimates.metric_number
    from {{ ref('int_spillover__linear_estimates').render() }} as estimates
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on estimates.slice_number = totals.slice_number and estimates.metric_number = totals.metric_number
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on estimates.comparison_number = comparisons.comparison_number
    where estimates.creator_segment_number = 0
    group by comparisons.experiment_number, estimates.comparison_number, estimates.slice_number, estimates.metric_number
),

shares as (
    select
        outcomes.experiment_number,
        outcomes.comparison_number,
        outcomes.metric_number,
        outcomes.creator_id,
        outcomes.hash_a,
        outcomes.hash_b,
        max(outcomes.difference_variance * greatest(
            {%- for number in range(1, settings.redrawn_estimators | length + 1) %}
            coalesce(outcome_{{ number }} * outcome_{{ number }} / variance_{{ number }}, 0){{ ',' if not loop.last }}
            {%- endfor %}
        )) as largest_share
    from {{ ref('int_spillover__redrawn_outcomes').render() }} as outcomes
    inner join variances on {{ spillover.same_result('outcomes', 'variances', ['experiment_number', 'slice_number']) }}
    group by
        outcomes.experiment_number, outcomes.comparison_number, outcomes.metric_number, outcomes.creator_id,
        outcomes.hash_a, outcomes.hash_b
),

-- Whole numbers, so that every engine breaks ties alike.
ranked as (
    select
        *,
        row_number() over (
            partition by comparison_number, metric_number
            order by floor(largest_share * {{ spillover.hash_modulus() }}) desc, hash_a asc, hash_b asc
        ) as place
    from shares
)

select
    experiment_number,
    comparison_number,
    metric_number,
    creator_id
from ranked
where place <= 1000
