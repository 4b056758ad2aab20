{%- set settings = spillover.settings() %}
{%- set estimators = settings.redrawn_estimators %}
{%- set arm_count = spillover.scope(settings).arm_count %}
{{ config(enabled=settings.needs_redraws) }}

-- `distinct` keeps an optimizer from computing the hashes after the join, once for every creator.
with draws as (
    select distinct
        generated_number as draw,
        {{ spillover.draw_hash(settings, 'c', 'generated_number') }} as hash_c,
        {{ spillover.draw_hash(settings, 'd', 'generated_number') }} as hash_d
    from ({{ spillover.whole_numbers(settings.redraws) }}) as numbers
),

redrawn as (
    select
        units.*,
        draws.draw,
        {{ spillover.redrawn_uniform('hash_a', 'hash_b', 'hash_c', 'hash_d') }} as uniform
    from {{ ref('int_spillover__redrawn_units').render() }} as units
    cross join draws
),

weighted as (
    select
        *,
        case
            {%- for arm in range(1, arm_count) %}
            when uniform < cumulative_share_{{ arm }} then weight_in_arm_{{ arm }}
            {%- endfor %}
            else weight_in_arm_{{ arm_count }}
        end as weight
    from redrawn
),

sums as (
    select
        comparison_number,
        slice_number,
        metric_number,
        {%- for estimator in estimators %}
        sum(weight * outcome_{{ loop.index }}) as total_{{ loop.index }},
        {%- endfor %}
        draw
    from weighted
    group by comparison_number, slice_number, metric_number, draw
),

estimators as ({{ spillover.estimator_rows(estimators) }}
)

select
    sums.comparison_number,
    sums.slice_number,
    sums.metric_number,
    estimators.estimator,
    sums.draw,
    {{ spillover.pick('total', 'estimators.estimator_number', estimators) }} / totals.divisor as estimate
from sums
inner join {{ ref('int_spillover__slice_totals').render() }} as totals
    on sums.slice_number = totals.slice_number and sums.metric_number = totals.metric_number
cross join estimators
