{%- set settings = spillover.settings() %}
{{ config(enabled=settings.columns.impression_id is defined, materialized='view') }}

with log_rows as (select * from {{ ref('int_spillover__needed_rows') }}),

copies as (select * from {{ ref('int_spillover__impression_copies') }})

select
    {{ spillover.stamp(settings) }}
    {%- for column in ['viewer_id', 'creator_id'] + spillover.moment_columns(settings)
        + (['session_id'] if settings.columns.session_id else []) %}
    case
        when log_rows.viewer_id is null or log_rows.viewed_at_us is null then log_rows.{{ column }}
        else coalesce(copies.{{ column }}, log_rows.{{ column }})
    end as {{ column }},
    {%- endfor %}
    {%- for column in spillover.measure_columns(settings) + spillover.label_columns(settings)
        + (['ended_at_us'] if settings.columns.ended_at else []) + (['shown'] if settings.columns.shown else []) %}
    log_rows.{{ column }},
    {%- endfor %}
    log_rows.untimed_day,
    log_rows.impression_id
from log_rows
left join copies on log_rows.impression_id = copies.impression_id
