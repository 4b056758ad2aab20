{%- set settings = spillover.settings() %}
{{ config(enabled=settings.incremental, materialized='view') }}

-- The needed days that the last run did not compute again, although the log's rows on them have changed.
with changed as ({{ spillover.changed_days(settings, spillover.scope(settings).needed_days) }}
)

select * from changed
where not {{ spillover.in_spans('log_day', spillover.read_plan(settings).days) }}
