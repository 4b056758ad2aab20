{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set keys = ['experiment_number', 'slice_number', 'slice_kind', 'fit_slice_number', 'metric_number', 'creator_id'] %}
{%- set sums = ['own_reward', 'reward_to_go'] + spillover.baseline_features(settings) %}

with units as (
    {{ spillover.both_periods(settings, ref('int_spillover__unit_sums'), keys, 'slice_number = fit_slice_number') }}
    {%- if settings.per_impression %}
    union all
    select {{ (sums + keys) | join(', ') }} from {{ ref('int_spillover__impression_sums') }}
    where slice_number = fit_slice_number
    {%- endif %}
),

outcomes as ({{ spillover.literal_column('outcome', 'text', ['naive', 'dq']) }}
)

select
    units.{{ (keys + spillover.baseline_features(settings)) | join(', units.') }},
    outcomes.outcome,
    case outcomes.outcome when 'naive' then units.own_reward else units.reward_to_go end as reward
from units
cross join outcomes
