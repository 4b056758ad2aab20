{%- set settings = spillover.settings() %}
{%- set scope, ledger = spillover.scope(settings), ref('int_spillover__log_days').render() %}
{%- set today = spillover.date_literal(scope.today) %}
{%- set clock = spillover.wall_clock('last_at', settings.timezone) %}
-- depends_on: {{ ref('int_spillover__timed_rows') }}

{#- The log's last days are those that no day with a fair number of rows follows. Only they can have stalled. #}
{%- set query %}
    with so_far as (
        select log_day, 100 * log_rows >= max(log_rows) over () as is_solid
        from {{ ledger }}
        where last_at is not null and log_day <= {{ today }}
    )

    select log_day from so_far
    where log_day < {{ today }} and log_day >= (select max(log_day) from so_far where is_solid)
{%- endset %}
{%- set last_days = spillover.shared_days(spillover.queried_days(query), scope.needed_days) %}
{%- set days_before = spillover.day_spans(spillover.widened(last_days, 1, 0), without=scope.needed_days) %}

-- What the log holds on each day. A last day is compared with the day before it, and if the ledger does not list that
-- day, it is read from the log.
with {% if days_before -%}
{{ spillover.replay_models(settings, settings.chains.rows[1:] + settings.chains.sessions, days_before) }},

{% endif -%}
days as (
    select
        listed.log_day,
        listed.log_rows,
        listed.session_rows,
        ledger.sum_sessions as sessions,
        ledger.last_at
    from {{ ref('int_spillover__checked_days').render() }} as listed
    left join {{ ledger }} as ledger on listed.log_day = ledger.log_day
    where listed.log_day is not null and not {{ spillover.in_spans('listed.log_day', days_before) }}
    {%- if days_before %}
    union all
    select
        log_day,
        sum(log_rows) as log_rows,
        sum(shown_rows) as session_rows,
        count(distinct case when session_day = log_day then session_key end) as sessions,
        max(last_at) as last_at
    from {{ settings.chains.sessions[-1] }}
    where {{ spillover.in_spans('log_day', days_before) }}
    group by log_day
    {%- endif %}
),

timed as (
    select
        *,
        {{ spillover.day_number('log_day') }} as day_number,
        {{ spillover.as_bigint('60 * extract(hour from ' ~ clock ~ ') + extract(minute from ' ~ clock ~ ')') }}
        * 60000000 + mod(last_at, 60000000) as micros_into_day
    from days
)

-- A day may have stalled if its rows stop over two hours earlier than those of the day before. A day with fewer than
-- 300 sessions ends at no particular hour, so nothing is concluded from it.
select
    timed.log_day,
    timed.day_number,
    coalesce(timed.log_rows, 0) as log_rows,
    -- A trajectory for each viewer spans the days, so there any row will do.
    coalesce(timed.{{ 'log_rows' if settings.trajectory == 'viewer' else 'session_rows' }} > 0, false) as has_sessions,
    coalesce(timed.micros_into_day > {{ 18 * 3600000000 }}, true) as has_evening,
    coalesce(
        {{ spillover.in_spans('timed.log_day', last_days) }}
        and day_before.sessions >= 300
        and day_before.micros_into_day - timed.micros_into_day > {{ 2 * 3600000000 }},
        false
    ) as may_have_stalled
from timed
left join timed as day_before on timed.day_number = day_before.day_number + 1
