{{ config(enabled=spillover.settings().per_impression, materialized='view') }}

-- Where impressions are randomized, the lift's error is clustered by viewer. See int_spillover__lifts.
with by_viewer as (
    select
        log.comparison_number,
        log.slice_number,
        log.metric_number,
        sum((log.control_weight - 1) * log.dq_dr) as control_shift,
        sum((log.target_weight - log.control_weight) * log.dq_dr) as lift_z,
        sum((log.target_weight - log.control_weight) * log.naive_dr) as direct_lift_z,
        sum((log.control_weight - 1) * log.dq_dr + totals.session_mean * log.divisor) as u
    from {{ ref('int_spillover__weighted_impressions').render() }} as log
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on log.slice_number = totals.slice_number and log.metric_number = totals.metric_number
    where log.unit = 'impression'
    group by log.comparison_number, log.slice_number, log.metric_number, log.viewer_id
)

{%- set for_few_viewers = '* count(*) / nullif(count(*) - 1, 0)' %}

select
    comparison_number,
    slice_number,
    metric_number,
    0 as creator_segment_number,
    '' as creator_segment_key,
    {%- for lift in ['lift', 'direct_lift'] %}
    {%- for way in ['alike', 'own'] %}
    sum({{ lift }}_z * {{ lift }}_z) {{ for_few_viewers }} as {{ lift }}_{{ way }}_zz,
    sum({{ lift }}_z * u) {{ for_few_viewers }} as {{ lift }}_{{ way }}_zu,
    {%- endfor %}
    {%- endfor %}
    sum(direct_lift_z) as direct_lift_total,
    sum(control_shift) as control_shift,
    sum(u * u) {{ for_few_viewers }} as alike_uu,
    sum(u * u) {{ for_few_viewers }} as own_uu,
    {{ spillover.as_bigint('null') }} as arm_creators,
    {{ spillover.as_bigint('null') }} as control_creators
from by_viewer
group by comparison_number, slice_number, metric_number
