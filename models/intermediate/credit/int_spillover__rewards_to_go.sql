{%- set settings = spillover.settings() %}
{%- set moment = spillover.moment_columns(settings) %}
{{ config(enabled=false) if settings.objective == 'average' else config(materialized='view') }}

-- Each impression is credited with the rest of its session. Ties are simultaneous, hence the `range` frame.
with credited as (
    select
        *,
        {%- for metric in settings.metrics %}
        sum(reward_{{ metric.number }}) over (
            partition by session_key {{ spillover.from_here_on(moment) }}
        ) as reward_to_go_{{ metric.number }},
        sum(reward_{{ metric.number }}) over (partition by session_key) as session_total_{{ metric.number }},
        {%- endfor %}
        {%- if settings.session_segments %}
        rank() over (partition by session_key order by {{ moment | join(', ') }}) = 1 as is_first_moment,
        {%- endif %}
        {{ spillover.step(settings) }} as steps
    from {{ ref(settings.chains.impressions[-1]) }}
)

-- What was spent is the session's total less what is to go, which spares a second running sum.
select
    {{ spillover.stamp(settings) }}
    *,
    {%- for metric in settings.metrics %}
    {%- set total = 'session_total_' ~ metric.number %}
    case
        when steps = 0 then 0
        else {{ spillover.without_rounding(total ~ ' - reward_to_go_' ~ metric.number, 'abs(' ~ total ~ ')', '1e-14') }}
    end as spent_{{ metric.number }},
    {%- endfor %}
    {%- for segment in settings.session_segments %}
    min(case when is_first_moment then segment_{{ segment.number }} end) over (partition by session_key)
        as session_segment_{{ segment.number }},
    {%- endfor %}
    0 as credited_steps
from credited
