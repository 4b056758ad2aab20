{%- set settings = spillover.settings() %}
{{ config(enabled=settings.objective == 'average', materialized='view') }}

-- The average objective takes the slice's mean reward off every impression that a sum covers.
with means as (
    select
        {%- for metric in settings.metrics %}
        max(case when metric_number = {{ metric.number }} then centre end) as centre_{{ metric.number }},
        {%- endfor %}
        slice_number
    from {{ ref('int_spillover__slice_totals') }}
    group by slice_number
)

select
    sums.slice_number,
    sums.creator_id,
    sums.arm_sign,
    {%- for metric in settings.metrics %}
    {%- for total, count in {'own_reward_': 'impressions', 'reward_to_go_': 'credited_steps'}.items() %}
    {{ spillover.centred('sums.' ~ total ~ metric.number, 'means.centre_' ~ metric.number, 'sums.' ~ count) }}
        as {{ total }}{{ metric.number }},
    {%- endfor %}
    sums.spent_{{ metric.number }},
    {%- endfor %}
    {%- for feature in spillover.numbered('feature', settings.features) + spillover.level_columns(settings) %}
    sums.{{ feature }},
    {%- endfor %}
    sums.steps,
    sums.exposures
from {{ ref('int_spillover__slice_sums').render() }} as sums
inner join means on sums.slice_number = means.slice_number
