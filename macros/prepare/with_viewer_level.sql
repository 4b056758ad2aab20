{# Every row of `log`, with how far its viewer's daily totals before `start` were above everyone's. #}
{% macro with_viewer_level(log, levels, start, history_days=none, columns={}, timezone='UTC') -%}
{%- set key = 'with_viewer_level: ' -%}
{%- set columns = spillover.expect_log_columns(key ~ 'columns', columns) -%}
{%- set reading = spillover.log_reading(spillover.expect_table(key ~ 'log', log), columns) -%}
{%- set levels = spillover.expect_new_columns(key ~ 'levels', levels, "{'viewer_level': 'watch_time'}") -%}
{%- set start = spillover.expect_date(key ~ 'start', 'missing' if start is undefined else start) -%}
{%- set days = history_days is not none and spillover.expect_integer(key ~ 'history_days', history_days, 1, 3650) -%}
{%- set timezone = spillover.expect_zone_name(key ~ 'timezone', timezone) -%}
{%- set own_clock = spillover.wall_clock(spillover.epoch_micros('(' ~ columns.viewed_at ~ ')'), timezone) -%}

with {{ reading.ctes }},

spillover_rows as (
    select
        {{ reading.viewer }} as viewer,
        {{ reading.micros }} as at_us,
        {{ spillover.as_text(columns.impression_id or 'null') }} as copy_id,
        {%- for part in ['creator_id', 'session_id', 'position'] %}
        {{ spillover.as_text(columns.get(part) or 'null') }} as copy_{{ part }},
        {%- endfor %}
        {%- for item in levels %}
        {{ spillover.as_double(item.value) }} as amount_{{ item.number }},
        {%- endfor %}
        cast({{ spillover.wall_clock(reading.micros, timezone) }} as date) as local_day
    from {{ reading.source }}
),

spillover_impressions as (
    select
        viewer,
        local_day
        {%- for item in levels %},
        max(case when {{ spillover.is_finite('amount_' ~ item.number) }} then amount_{{ item.number }} end)
            as amount_{{ item.number }}
        {%- endfor %}
    from spillover_rows
    where
        viewer is not null
        and local_day < {{ spillover.date_literal(start) }}
        {%- if days %}
        and local_day >= {{ spillover.date_literal(spillover.add_days(start, -days)) }}
        {%- endif %}
    group by
        viewer, local_day, at_us, copy_id
        {%- for part in ['creator_id', 'session_id', 'position'] %},
        case when copy_id is null then copy_{{ part }} end
        {%- endfor %}
),

spillover_viewers as (
    select
        viewer,
        count(distinct local_day) as active_days
        {%- for item in levels %},
        coalesce(sum(amount_{{ item.number }}), 0) as total_{{ item.number }}
        {%- endfor %}
    from spillover_impressions
    group by viewer
),

spillover_means as (
    select
        {%- for item in levels %}
        sum(total_{{ item.number }}) / sum(active_days) as mean_{{ item.number }}{{ ',' if not loop.last }}
        {%- endfor %}
    from spillover_viewers
),

-- One more day at the mean shrinks the level of a viewer who was seldom seen.
spillover_levels as (
    select
        viewer as spillover_viewer
        {%- for item in levels %},
        (total_{{ item.number }} - active_days * mean_{{ item.number }}) / (active_days + 1) as {{ item.name }}
        {%- endfor %}
    from spillover_viewers
    cross join spillover_means
)

-- Rows before the start get 0. Their own rewards are part of the level, which would otherwise absorb the creators'
-- history. The levels have no table prefix, so a name that the log already has is an error.
select
    spillover_log.*
    {%- for item in levels %},
    case
        when cast({{ own_clock }} as date) >= {{ spillover.date_literal(start) }} then coalesce({{ item.name }}, 0)
        else 0
    end as {{ item.name }}
    {%- endfor %}
from spillover_log
left join spillover_levels on {{ spillover.as_text(columns.viewer_id) }} = spillover_viewer
{%- endmacro %}
