{%- set settings = spillover.settings() %}
{%- set for_few_viewers = '* count(*) / nullif(count(*) - 1, 0)' %}
{%- set estimate = spillover.divide('sum(z)', 'sum(divisor)') %}
{{ config(enabled=settings.per_impression and spillover.has_arm_pairs(settings), materialized='view') }}

-- The sums of int_spillover__arm_pairs where impressions are randomized, so that errors are clustered by viewer.
with pairs as (
    select
        own.comparison_number,
        other.comparison_number as other_number,
        own.metric_number,
        own.divisor,
        own.w_y - other.w_y as z,
        other.w_y - other.y as control_shift,
        other.w_y - other.y + other.mean_total as u
    from {{ ref('int_spillover__impression_pairs_by_viewer').render() }} as own
    inner join {{ ref('int_spillover__impression_pairs_by_viewer').render() }} as other
        on
            own.experiment_number = other.experiment_number and own.metric_number = other.metric_number
            and own.viewer_id = other.viewer_id
    where own.comparison_number <> other.comparison_number
)

select
    comparison_number,
    other_number,
    metric_number,
    sum(z) as total,
    sum(control_shift) as control_shift,
    (sum(z * z) - 2 * {{ estimate }} * sum(z * divisor) + {{ spillover.square(estimate) }} * sum(divisor * divisor))
    {{ for_few_viewers }} as null_variance,
    {%- for way in ['alike', 'own'] %}
    sum(z * z) {{ for_few_viewers }} as {{ way }}_zz,
    sum(z * u) {{ for_few_viewers }} as {{ way }}_zu,
    sum(u * u) {{ for_few_viewers }} as {{ way }}_uu,
    {%- endfor %}
    {{ spillover.as_double('null') }} as smallest_share
from pairs
group by comparison_number, other_number, metric_number
