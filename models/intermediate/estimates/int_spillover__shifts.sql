{%- set settings = spillover.settings() %}

-- The shift is sum of z m / sum of n, where z is a creator's weight, n their exposures and m their exposure mass. So
-- 0.1 means about 10% more exposures than control got. The shift of openings is built alike.
with segments as ({{ spillover.creator_segment_rows(settings) }}
),

sums as (
    select
        weights.comparison_number,
        masses.experiment_number,
        masses.slice_number,
        segments.creator_segment_number,
        {{ spillover.creator_segment_key(settings) }} as creator_segment_key,
        {%- for event in ['exposure', 'opening'] %}
        sum(weights.weight * masses.{{ event }}_mass) / nullif(sum(masses.{{ event }}s), 0) as {{ event }}_shift,
        sqrt(sum(weights.difference_variance * masses.{{ event }}_mass * masses.{{ event }}_mass))
        / nullif(sum(masses.{{ event }}s), 0) as {{ event }}_shift_std_error,
        {%- endfor %}
        sum(masses.impressions) as impressions
    from {{ ref('int_spillover__exposure_masses').render() }} as masses
    inner join {{ ref('int_spillover__weights').render() }} as weights
        on masses.experiment_number = weights.experiment_number and masses.creator_id = weights.creator_id
    cross join segments
    where segments.creator_segment_number = 0 or masses.slice_kind = 'total'
    group by 1, 2, 3, 4, 5
),

shared as (
    select
        sums.*,
        totals.slice_kind,
        experiments.shift_allowance,
        {{ spillover.divide('sums.impressions', 'totals.impressions') }} as enrolled_share
    from sums
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on sums.slice_number = totals.slice_number and totals.metric_number = 1
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on sums.experiment_number = experiments.experiment_number
)

select
    *,
    {{ spillover.allowance('exposure_shift') }} as allowance
from shared
