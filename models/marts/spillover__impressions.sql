{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}

with log as ({{ spillover.all_steps(settings, ref('stg_spillover__impressions')) }})

select
    {{ spillover.as_text('log.viewer_id') }} as viewer_id,
    {{ spillover.as_text('log.creator_id') }} as creator_id,
    {{ spillover.wall_clock('log.viewed_at_us', 'UTC') }} as viewed_at,
    {{ spillover.as_text('log.viewer_id') }} || '/' || {{ spillover.as_text('log.started_at') }}
    {%- if settings.columns.session_id and settings.trajectory == 'session' %}
    || coalesce('/' || log.session_id, '')
    {%- endif %} as session_id,
    log.session_day,
    log.steps as step,
    log.is_exposure,
    metrics.metric,
    {{ spillover.pick('log.reward', 'metrics.metric_number', settings.metrics) }} as reward,
    {{ spillover.pick('log.spent', 'metrics.metric_number', settings.metrics) }} as spent,
    {{ spillover.pick('log.reward_to_go', 'metrics.metric_number', settings.metrics) }} as reward_to_go
from log
cross join {{ ref('stg_spillover__metrics') }} as metrics
where metrics.denominator_number is null
