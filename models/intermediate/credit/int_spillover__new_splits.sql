{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set gap = settings.gap_micros %}

{%- if settings.columns.session_id %}

-- A session is handed over if its session_id continues under one other viewer id within the gap, as at a sign-in.
with parts as (
    select
        session_day,
        session_id,
        min(first_at) as first_at,
        max(last_at) as last_at
    from {{ ref('int_spillover__session_buckets') }}
    where session_day is not null and session_id is not null
    group by session_day, session_id, viewer_id
),

handed as (
    select session_day
    from parts
    group by session_day, session_id
    having count(*) = 2 and max(first_at) - min(last_at) between 1 and {{ gap }}
)

select
    session_day,
    0 as resumed_sessions,
    count(*) as handed_sessions
from handed
{%- else %}

-- A session that begins one to two gaps after the viewer's last one may really be its continuation.
select
    session_day,
    count(*) as resumed_sessions,
    0 as handed_sessions
from {{ ref('int_spillover__session_buckets') }}
where break_before <= {{ 2 * gap }}
{%- endif %}
group by session_day
