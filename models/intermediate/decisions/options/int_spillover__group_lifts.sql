{%- set settings = spillover.settings() %}
{%- set keys = 'comparison_number, slice_number, metric_number, creator_segment_number, creator_segment_key' %}
{{ config(enabled=settings.has_activity and settings.creator_segments | length > 0, materialized='view') }}

-- For a creator metric, each value of a creator segment is a group with its own control mean. Its outcomes are centred
-- on their own mean, which no arm enters. Otherwise the gap between the groups would be noise in each one's lift.
with creators as (
    select
        outcomes.*,
        {{ spillover.null_safe('outcomes.creator_segment_value') }} as creator_segment_key,
        looks.lift as overall_lift,
        avg(outcomes.dq_dr) over (
            partition by
                outcomes.comparison_number, outcomes.metric_number, outcomes.creator_segment_number,
                outcomes.creator_segment_value
        ) as group_mean
    from {{ ref('int_spillover__segmented_outcomes').render() }} as outcomes
    inner join {{ ref('int_spillover__looks').render() }} as looks
        on {{ spillover.same_result('outcomes', 'looks', ['slice_number']) }}
    where looks.per = 'creator' and outcomes.creator_segment_number > 0
),

centred as (
    select
        *,
        {{ spillover.without_rounding('dq_dr - group_mean', 'abs(dq_dr)') }} as y
    from creators
),

sums as (
    select
        {{ keys }},
        sum(weight * y) as effect_total,
        sum(naive) as observed_total,
        {{ spillover.without_rounding('sum(naive + (control_weight - 1) * y)', 'abs(sum(naive))') }} as control_total,
        sum(difference_variance * y * y) as alike_zz,
        sum(control_covariance * y * y) as alike_zu,
        sum(control_variance * y * y) as alike_uu,
        sum({{ spillover.square('weight * y') }}) as own_zz,
        sum(weight * (control_weight - 1) * y * y) as own_zu,
        sum({{ spillover.square('(control_weight - 1) * y') }}) as own_uu,
        {%- for way in ['alike', 'own'] %}
        sum({{ spillover.variance_weight('overall_lift', way) }} * y * y) as part_{{ way }},
        sum({{ spillover.variance_weight('overall_lift', way) }} * y * dq_dr) as shared_{{ way }},
        {%- endfor %}
        max(target_weight) > 0 and max(control_weight) > 0 as has_both_sides
    from centred
    group by {{ keys }}
),

based as (
    select
        *,
        case when has_both_sides then {{ spillover.lift_base('control_total', 'observed_total') }} end as base_total
    from sums
)

select
    {{ keys }},
    effect_total,
    base_total,
    nullif({{ spillover.lift_error('effect_total / base_total') }}, 0) / abs(base_total) as lift_std_error,
    part_alike,
    part_own,
    shared_alike,
    shared_own
from based
