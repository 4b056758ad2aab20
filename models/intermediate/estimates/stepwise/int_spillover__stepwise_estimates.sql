{%- set settings = spillover.settings() %}
{%- set estimators = settings.estimators if settings.per_impression else settings.stepwise_estimators %}
{%- set policies = ['target', 'control'] %}
{%- set result = 'comparison_number, metric_number' %}
{{ config(enabled=settings.needs_impressions) }}

with order_0 as (
    select
        {%- for policy in policies %}
        {{ spillover.running_weight_sums(settings, policy, result ~ ', term, session_key') }}
        {%- endfor %}
        log.*
    from {{ ref('int_spillover__weighted_impressions').render() }} as log
),

{%- for order in range(1, spillover.highest_order(settings) + 1) %}

order_{{ order }} as (
    select
        {%- for policy in policies %}
        {{ spillover.symmetric_polynomial(policy, order) }} as {{ policy }}_symmetric_{{ order }},
        {%- endfor %}
        order_{{ order - 1 }}.*
    from order_{{ order - 1 }}
),
{%- endfor %}

by_viewer as (
    select
        {{ result }},
        {%- for estimator in estimators %}
        sum(
            ({{ spillover.step_value(estimator, 'target') }})
            - ({{ spillover.step_value(estimator, 'control') }})
        ) as total_{{ loop.index }},
        {{ spillover.count_where(spillover.overflows(estimator)) }} as overflows_{{ loop.index }},
        {%- endfor %}
        {{ spillover.count_where('is_enrolled') }} as enrolled,
        sum(divisor) as divisor
    from order_{{ spillover.highest_order(settings) }}
    group by {{ result }}, viewer_id
),

estimators as ({{ spillover.estimator_rows(estimators) }}
),

viewer_totals as (
    select
        {{ result }},
        estimator,
        enrolled,
        divisor,
        {{ spillover.pick('total', 'estimator_number', estimators) }} as total,
        {{ spillover.pick('overflows', 'estimator_number', estimators) }} as overflows
    from by_viewer
    cross join estimators
),

estimates as (
    select
        {{ result }},
        estimator,
        sum(overflows) > 0 as has_overflowed,
        case
            when sum(overflows) = 0 and sum(enrolled) > 0 then {{ spillover.divide('sum(total)', 'sum(divisor)') }}
        end as estimate
    from viewer_totals
    group by {{ result }}, estimator
)

select
    estimates.comparison_number,
    estimates.metric_number,
    estimates.estimator,
    estimates.has_overflowed,
    estimates.estimate,
    {{ spillover.divide('count(*)', 'count(*) - 1') }}
    * sum(power(viewer_totals.total - estimates.estimate * viewer_totals.divisor, 2))
    / power({{ spillover.as_double('sum(viewer_totals.divisor)') }}, 2) as clustered_variance
from estimates
inner join viewer_totals on {{ spillover.same_result('estimates', 'viewer_totals', ['estimator']) }}
group by
    estimates.comparison_number, estimates.metric_number, estimates.estimator,
    estimates.has_overflowed, estimates.estimate
