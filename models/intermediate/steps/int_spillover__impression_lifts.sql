{{ config(enabled=spillover.settings().per_impression, materialized='view') }}

-- Where impressions are randomized, the lift's error is clustered by viewer. See int_spillover__lifts.
with by_viewer as (
    select
        log.comparison_number,
        log.slice_number,
        log.metric_number,
        sum((log.control_weight - 1) * log.dq_dr) as control_shift,
        sum((log.target_weight - log.control_weight) * log.dq_dr) as z,
        sum((log.control_weight - 1) * log.dq_dr + totals.session_mean * log.divisor) as u
    from {{ ref('int_spillover__weighted_steps').render() }} as log
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on log.slice_number = totals.slice_number and log.metric_number = totals.metric_number
    where log.unit = 'impression'
    group by log.comparison_number, log.slice_number, log.metric_number, log.viewer_id
)

select
    comparison_number,
    slice_number,
    metric_number,
    sum(control_shift) as control_shift,
    {%- for kind in ['alike', 'own'] %}
    {%- for pair in ['zz', 'zu', 'uu'] %}
    sum({{ pair[0] }} * {{ pair[1] }}) * count(*) / nullif(count(*) - 1, 0) as {{ kind }}_{{ pair }},
    {%- endfor %}
    {%- endfor %}
    {{ spillover.as_bigint('null') }} as arm_creators,
    {{ spillover.as_bigint('null') }} as control_creators
from by_viewer
group by comparison_number, slice_number, metric_number
