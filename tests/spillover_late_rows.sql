{%- set settings = spillover.settings() %}
{{ config(enabled=settings.incremental, severity='warn') }}

-- The days that the last run kept although the log's rows on them have changed. Cure: dbt run --full-refresh
with in_log as ({{ spillover.rows_by_day(settings, spillover.log_rows(settings, ref('stg_spillover__impressions'))) }}),

stored_days as (
    select * from {{ ref('int_spillover__log_days') }}
),

run_plan as (
    select max(first_day) as first_day from {{ ref('int_spillover__session_parts') }}
)

select
    in_log.log_day,
    in_log.log_rows,
    coalesce(stored_days.log_rows, 0) as stored_rows
from in_log
cross join run_plan
left join stored_days on in_log.log_day = stored_days.log_day
where
    in_log.log_day < run_plan.first_day
    and (
        in_log.log_rows > coalesce(stored_days.log_rows, 0)
        -- A day that has lost its first rows is expiring.
        or (in_log.log_rows < stored_days.log_rows and in_log.first_at <= stored_days.first_at)
    )
