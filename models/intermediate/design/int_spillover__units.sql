{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set design = ['creator_id', 'status', 'arm_key', 'arm_number'] + spillover.numbered('share', settings.arm_count) %}

select
    enrollment.experiment_number,
    enrollment.{{ design | join(', enrollment.') }},
    enrollment.is_listed,
    coalesce(sums.exposures, 0) as exposures,
    coalesce(sums.impressions, 0) as impressions
from {{ ref('int_spillover__enrollment') }} as enrollment
inner join {{ ref('stg_spillover__experiments') }} as experiments
    on enrollment.experiment_number = experiments.experiment_number
inner join {{ ref('int_spillover__slices') }} as slices
    on experiments.period_number = slices.period_number and slices.slice_kind = 'total'
left join {{ ref('int_spillover__slice_sums') }} as sums
    on slices.slice_number = sums.slice_number and enrollment.creator_id = sums.creator_id

{%- if settings.per_impression %}

union all

select
    experiment_number,
    {{ design | join(', ') }},
    true as is_listed,
    1 as exposures,
    1 as impressions
from {{ ref('int_spillover__experiment_steps') }}
where unit = 'impression' and slice_kind = 'total' and status <> 'outside'
{%- endif %}
