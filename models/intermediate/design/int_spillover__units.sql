{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set design = ['creator_id', 'status', 'unknown_arm', 'arm_number'] + spillover.numbered('share', scope.arm_count) %}
{%- set counts = ['exposures', 'openings', 'exposures_beside_openings'] %}
{%- set is_enrolled = "slices.slice_kind = 'total' and sums.arm_sign <> 0" %}

with sums as (
    select
        slices.period_number,
        sums.creator_id,
        {%- for count in counts %}
        {{ spillover.sum_where(is_enrolled, 'sums.' ~ count) }} as {{ count }},
        {{ spillover.sum_where('sums.arm_sign < 0', 'sums.' ~ count) }} as swapped_{{ count }},
        {%- endfor %}
        {{ spillover.sum_where(is_enrolled, 'sums.impressions') }} as impressions,
        {{ spillover.sum_where("slices.slice_kind = 'history'", 'sums.exposures') }} as past_exposures
    from {{ ref('int_spillover__slice_sums').render() }} as sums
    inner join {{ ref('int_spillover__slices').render() }} as slices on sums.slice_number = slices.slice_number
    where slices.slice_kind in ('total', 'history')
    group by slices.period_number, sums.creator_id
)

select
    enrolment.experiment_number,
    enrolment.{{ design | join(', enrolment.') }},
    enrolment.is_listed,
    {%- for count in counts %}
    coalesce(sums.{{ count }}, 0) as {{ count }},
    coalesce(sums.swapped_{{ count }}, 0) as swapped_{{ count }},
    {%- endfor %}
    coalesce(sums.impressions, 0) as impressions,
    coalesce(sums.past_exposures, 0) as past_exposures
from {{ ref('int_spillover__enrolment').render() }} as enrolment
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on enrolment.experiment_number = experiments.experiment_number
left join sums on experiments.period_number = sums.period_number and enrolment.creator_id = sums.creator_id

{%- if settings.per_impression %}

union all

select
    experiment_number,
    {{ design | join(', ') }},
    true as is_listed,
    {%- for count in counts %}
    {{ 1 if count == 'exposures' else 0 }} as {{ count }},
    0 as swapped_{{ count }},
    {%- endfor %}
    1 as impressions,
    0 as past_exposures
from {{ ref('int_spillover__experiment_impressions') }}
where unit = 'impression' and slice_kind = 'total' and status <> 'outside'
{%- endif %}
