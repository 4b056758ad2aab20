{%- set settings = spillover.settings() %}
{{ config(enabled=settings.viewer_level_days is not none) }}

-- Levels are attached to the buckets, which are far fewer than the rows. A session has those of the day it began on.
with sessions as (select * from {{ ref(settings.chains.sessions[-1]) }}),

levels as (select * from {{ ref('int_spillover__viewer_levels') }})

select
    {{ spillover.stamp(settings) }}
    {%- for level in spillover.level_columns(settings) %}
    coalesce(levels.{{ level }}, 0) as {{ level }},
    {%- endfor %}
    {%- if settings.columns.session_id %}
    sessions.session_id,
    {%- endif %}
    sessions.viewer_id,
    sessions.bucket,
    sessions.session_key,
    sessions.session_day,
    sessions.started_at,
    sessions.is_holdout
from sessions
left join levels
    on {{ spillover.as_text('sessions.viewer_id') }} = levels.viewer_id and sessions.session_day = levels.log_day
