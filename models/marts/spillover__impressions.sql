{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}

-- depends_on: {{ ref(settings.chains.credit[-1]) }} {{ ref('stg_spillover__definitions') }}
-- The models from the log to credit, over the whole log rather than the days that a run computes.
with {{ spillover.replay_models(settings, settings.chains.log_to_credit) }}

select
    {{ spillover.as_text('log.viewer_id') }} as viewer_id,
    {{ spillover.as_text('log.creator_id') }} as creator_id,
    {{ spillover.wall_clock('log.viewed_at_us', 'UTC') }} as viewed_at,
    {{ spillover.as_text('log.viewer_id') }} || '/' || {{ spillover.as_text('log.started_at') }}
    {%- if settings.columns.session_id and settings.trajectory == 'session' %}
    || coalesce('/' || log.session_id, '')
    {%- endif %} as session_id,
    log.session_day,
    {{ spillover.as_bigint('log.steps') }} as step,
    log.is_exposure,
    metrics.metric,
    {{ spillover.pick('log.reward', 'metrics.metric_number', settings.metrics) }} as reward,
    {{ spillover.pick('log.spent', 'metrics.metric_number', settings.metrics) }} as spent,
    {{ spillover.pick('log.reward_to_go', 'metrics.metric_number', settings.metrics) }} as reward_to_go,
    log.shown = 1 as is_shown
from {{ settings.chains.credit[-1] }} as log
cross join {{ ref('stg_spillover__metrics').render() }} as metrics
where metrics.denominator_number is null and not metrics.is_per_creator
