{%- set settings = spillover.settings() %}
{%- set plan = spillover.read_plan(settings) %}
{%- set windows = spillover.read_windows(settings, plan.days) %}

with sessions as (
    select
        session_day,
        viewer_id,
        sum(shown_rows) as length_in_rows,
        min(first_at) as first_at,
        max(busy_until) as busy_until,
        greatest(max(pause), {{ settings.gap_micros }}) as longest_pause
    from {{ ref(settings.chains.sessions[-1]) }}
    where {{ spillover.in_spans('session_day', plan.days) }}
    group by session_key, session_day, viewer_id
),

-- A session may have been cut short if one more pause would take it past the rows that were read. Also, if one
-- session_id pauses for longer than the padding, others may do so where this run cannot see it.
judged as (
    select
        *,
        (
            false
            {%- for _, until in windows if until is not none %}
            or (first_at < {{ until * 1000000 }} and busy_until + longest_pause >= {{ until * 1000000 }})
            {%- endfor %}
            {%- if settings.columns.session_id and windows != [[none, none]] %}
            or longest_pause > {{ settings.seconds_before * 1000000 }}
            {%- endif %}
        ) as may_be_cut
    from sessions
)

select
    {{ spillover.stamp(settings) }}
    session_day,
    {{ spillover.as_bigint('length_in_rows') }} as session_length,
    count(*) as sessions,
    {{ spillover.count_where('may_be_cut') }} as cut_sessions,
    {{ spillover.as_text('min(viewer_id)') }} as viewer_id,
    min(first_at) as first_at
from judged
group by session_day, length_in_rows
