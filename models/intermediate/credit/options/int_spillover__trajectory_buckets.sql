{%- set settings = spillover.settings() %}
{%- set experiment = (spillover.scope(settings).experiments + [{}])[0] if settings.trajectory == 'viewer' else {} %}
{{ config(enabled=settings.trajectory != 'session') }}

-- A trajectory is a set of a viewer's whole sessions. Past this point the models call it a session.
with phased as (
    select
        *,
        {%- if settings.trajectory == 'viewer_day' %}
        session_day as phase
        {%- else %}
        case
            when session_day is null then 0
            when session_day < {{ spillover.date_literal(experiment.history_start_day) }} then 1
            when session_day < {{ spillover.date_literal(experiment.start_day) }} then 2
            when session_day > {{ spillover.date_literal(experiment.planned_end_day) }} then 4
            else 3
        end as phase
        {%- endif %}
    from {{ ref('int_spillover__session_buckets') }}
)

select
    {{ spillover.stamp(settings) }}
    {{ spillover.session_key(['viewer_id', 'phase']) }} as session_key,
    min(started_at) over (partition by viewer_id, phase) as started_at,
    min(session_day) over (partition by viewer_id, phase) as session_day,
    log_day,
    is_holdout,
    pause,
    {{ spillover.bucket_columns(settings) | join(', ') }}
from phased
