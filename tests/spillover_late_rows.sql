{%- set settings = spillover.settings() %}
{{ config(enabled=settings.incremental, severity='warn') }}

-- The days that the last run kept although the log's rows on them have changed. Cure: dbt run --full-refresh
with in_log as ({{ spillover.rows_by_day(settings, spillover.log_rows(settings, ref('stg_spillover__impressions'))) }}),

stored as (
    select * from {{ ref('int_spillover__log_days') }}
    where first_at is not null
),

run_plan as (
    select max(first_day) as first_day from {{ ref('int_spillover__session_parts') }}
)

select
    in_log.log_day,
    in_log.log_rows,
    coalesce(stored.log_rows, 0) as stored_rows
from in_log
cross join run_plan
left join stored on in_log.log_day = stored.log_day
where
    in_log.log_day < run_plan.first_day
    and (
        in_log.log_rows > coalesce(stored.log_rows, 0)
        -- A day that has lost its first rows is expiring.
        or (in_log.log_rows < stored.log_rows and in_log.first_at <= stored.first_at)
    )
