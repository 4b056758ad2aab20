{%- set settings = spillover.settings() %}
{%- set in_order = 'partition by session_key order by steps' %}
{%- set ahead = in_order ~ ' range between current row and ' ~ settings.horizon ~ ' following' %}
{%- set by_creator = 'partition by session_key, creator_id order by ' ~ spillover.impression_order(settings) %}
{{ config(enabled=settings.objective == 'average', materialized='view') }}

-- The average objective: every impression is an exposure, and is credited with the next spillover_horizon steps.
with numbered as (
    select
        {%- for column in spillover.measure_columns(settings) + spillover.label_columns(settings)
            + spillover.impression_columns(settings) %}
        {{ column }},
        {%- endfor %}
        shown,
        counts_session,
        {{ spillover.step(settings) }} as steps
    from {{ ref('int_spillover__unique_impressions') }}
),

summed as (
    select
        *,
        {%- for metric in settings.metrics %}
        sum(reward_{{ metric.number }}) over ({{ ahead }}) as uncut_reward_to_go_{{ metric.number }},
        coalesce(
            sum(reward_{{ metric.number }}) over ({{ in_order }} range between unbounded preceding and 1 preceding), 0
        ) as spent_{{ metric.number }},
        {%- endfor %}
        count(*) over ({{ ahead }}) as uncut_credited_steps
    from numbered
)

{%- set is_cut = 'creator_id is not null and lead(steps) over (' ~ by_creator ~ ') <= steps + ' ~ settings.horizon %}

-- Credit stops at the creator's next impression, or one coin flip would earn it twice.
select
    {{ spillover.stamp(settings) }}
    *,
    {%- for metric in settings.metrics %}
    case
        when {{ is_cut }} then lead(spent_{{ metric.number }}) over ({{ by_creator }}) - spent_{{ metric.number }}
        else uncut_reward_to_go_{{ metric.number }}
    end as reward_to_go_{{ metric.number }},
    {%- endfor %}
    {%- for segment in settings.session_segments %}
    min(case when steps = 0 then segment_{{ segment.number }} end) over (partition by session_key)
        as session_segment_{{ segment.number }},
    {%- endfor %}
    case
        when {{ is_cut }} then lead(steps) over ({{ by_creator }}) - steps else uncut_credited_steps
    end as credited_steps,
    true as is_exposure
from summed
