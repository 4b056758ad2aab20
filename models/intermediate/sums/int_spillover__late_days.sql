{%- set settings = spillover.settings() %}
{%- set needed_days = spillover.scope(settings).needed_days %}
{{ config(enabled=settings.incremental, materialized='view') }}

-- The needed days that the last run kept although the log's rows on them have changed.
with int_spillover__needed_rows as {{ spillover.inlined() }} (
    select * from {{ ref('int_spillover__timed_rows') }}
    where {{ spillover.reads_days(settings, needed_days) }}
)
{{- spillover.replay_steps(settings.steps.rows[1:]) }},

in_log as ({{ spillover.rows_by_day(settings, settings.steps.rows[-1]) }})

select
    in_log.log_day,
    in_log.log_rows,
    coalesce(stored_days.log_rows, 0) as stored_rows
from in_log
left join {{ ref('int_spillover__log_days').render() }} as stored_days on in_log.log_day = stored_days.log_day
where
    {{ spillover.in_spans('in_log.log_day', needed_days) }}
    and not {{ spillover.in_spans('in_log.log_day', spillover.read_plan(settings).days) }}
    and (
        in_log.log_rows > coalesce(stored_days.log_rows, 0)
        -- A day that has lost its first rows is expiring.
        or (in_log.log_rows < stored_days.log_rows and in_log.first_at <= stored_days.first_at)
    )
