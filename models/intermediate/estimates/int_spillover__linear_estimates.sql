{%- set settings = spillover.settings() %}
{%- set outcomes = spillover.numbered('outcome', settings.linear_outcomes) %}

-- estimate = sum of z Y / N, and variance = sum of Var(z) Y^2 / N^2, where z is the creator's weight, Y their outcome
-- and N the divisor. For an arm against control, Var(z) is 1 / p_arm + 1 / p_control.
with sums as (
    select
        comparison_number,
        slice_number,
        metric_number,
        creator_segment_number,
        creator_segment_value,
        {%- for y in outcomes %}
        sum(weight * {{ y }}) as total_{{ loop.index }},
        sum(difference_variance * {{ y }} * {{ y }}) as variance_{{ loop.index }},
        sum({{ spillover.square('difference_variance * ' ~ y ~ ' * ' ~ y) }}) as squares_{{ loop.index }},
        {%- endfor %}
        avg(smallest_share) as smallest_share,
        count(*) as creators
    from {{ ref(settings.chains.weighted[-1]) }}
    group by comparison_number, slice_number, metric_number, creator_segment_number, creator_segment_value
),

estimators as ({{ spillover.estimator_rows(settings.linear_outcomes) }}
)

select
    sums.comparison_number,
    sums.slice_number,
    sums.metric_number,
    sums.creator_segment_number,
    sums.creator_segment_value,
    estimators.estimator,
    {{ spillover.pick('total', 'estimator_number', outcomes) }} / totals.divisor as estimate,
    {{ spillover.pick('variance', 'estimator_number', outcomes) }} / power(totals.divisor, 2) as variance,
    power({{ spillover.pick('variance', 'estimator_number', outcomes) }}, 2)
    / nullif({{ spillover.pick('squares', 'estimator_number', outcomes) }}, 0) as effective_creators,
    sums.smallest_share,
    sums.creators
from sums
inner join {{ ref('int_spillover__slice_totals').render() }} as totals
    on sums.slice_number = totals.slice_number and sums.metric_number = totals.metric_number
cross join estimators
