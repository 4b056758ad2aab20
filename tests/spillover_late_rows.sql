{{ config(enabled=spillover.runs_daily(), severity='warn') }}

-- Cure: dbt run --full-refresh. A test with one parent can run right after it, as some orchestrators do.
select * from {{ ref('int_spillover__late_days') }}
