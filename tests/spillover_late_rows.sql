{{ config(enabled=spillover.runs_daily(), severity='warn') }}
{%- set timed_rows, plan = ref('int_spillover__timed_rows'), ref('int_spillover__run_plan') %}
{%- set stored_days, definitions = ref('int_spillover__log_days'), ref('stg_spillover__definitions') %}
{#- In dbt 2, settings() renders the inputs' ref(), which must then have been seen while parsing. #}
{%- for name in spillover.input_names() %}{% do spillover.has_var('spillover_' ~ name) %}{% endfor %}
{%- if execute %}
{%- set settings = spillover.settings() %}
{%- set needed_days = spillover.scope(settings).needed_days %}

-- The needed days that the last run kept although the log's rows on them have changed. Cure: dbt run --full-refresh
with int_spillover__needed_rows as {{ spillover.inlined() }} (
    select * from {{ timed_rows }}
    where {{ spillover.reads_days(settings, needed_days) }}
)
{{- spillover.replay_steps(settings.steps.rows[1:]) }},

in_log as ({{ spillover.rows_by_day(settings, settings.steps.rows[-1]) }}),

computed_days as (
    select in_log.log_day
    from in_log
    cross join {{ plan.render() }} as spans
    where spans.has_days and {{ spillover.within_days('in_log.log_day', 'spans.first_day', 'spans.last_day') }}
)

select
    in_log.log_day,
    in_log.log_rows,
    coalesce(stored_days.log_rows, 0) as stored_rows
from in_log
left join computed_days on in_log.log_day = computed_days.log_day
left join {{ stored_days.render() }} as stored_days on in_log.log_day = stored_days.log_day
where
    {{ spillover.in_spans('in_log.log_day', needed_days) }}
    and computed_days.log_day is null
    and (
        in_log.log_rows > coalesce(stored_days.log_rows, 0)
        -- A day that has lost its first rows is expiring.
        or (in_log.log_rows < stored_days.log_rows and in_log.first_at <= stored_days.first_at)
    )
{%- endif %}
