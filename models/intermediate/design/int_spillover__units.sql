{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set design = ['creator_id', 'status', 'unknown_arm', 'arm_number'] + spillover.numbered('share', scope.arm_count) %}

with sums as (
    select
        slices.period_number,
        sums.creator_id,
        {{ spillover.sum_where('sums.arm_sign <> 0', 'sums.exposures') }} as exposures,
        {{ spillover.sum_where('sums.arm_sign < 0', 'sums.exposures') }} as swapped_exposures,
        {{ spillover.sum_where('sums.arm_sign <> 0', 'sums.impressions') }} as impressions
    from {{ ref('int_spillover__slice_sums').render() }} as sums
    inner join {{ ref('int_spillover__slices').render() }} as slices on sums.slice_number = slices.slice_number
    where slices.slice_kind = 'total'
    group by slices.period_number, sums.creator_id
)

select
    enrolment.experiment_number,
    enrolment.{{ design | join(', enrolment.') }},
    enrolment.is_listed,
    coalesce(sums.exposures, 0) as exposures,
    coalesce(sums.swapped_exposures, 0) as swapped_exposures,
    coalesce(sums.impressions, 0) as impressions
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
    1 as exposures,
    0 as swapped_exposures,
    1 as impressions
from {{ ref('int_spillover__experiment_impressions') }}
where unit = 'impression' and slice_kind = 'total' and status <> 'outside'
{%- endif %}
