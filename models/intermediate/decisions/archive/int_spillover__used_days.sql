{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive) }}

-- How much data each day gives to an open result. The archive keeps this, to notice later that the data has changed.
select
    calendar.experiment_number,
    calendar.day,
    calendar.is_history,
    calendar.is_skipped,
    {{ spillover.as_bigint('calendar.log_rows') }} as log_rows,
    {{ spillover.as_bigint('ledger.first_at') }} as first_at,
    {%- if settings.has_activity %}
    case
        when
            experiments.has_activity
            and coalesce(calendar.day >= coalesce(experiments.history_start_day, experiments.start_day), true)
            then coalesce(activity.given_rows, 0)
    end as activity_rows
    {%- else %}
    {{ spillover.as_bigint('null') }} as activity_rows
    {%- endif %}
from {{ ref('int_spillover__calendar').render() }} as calendar
inner join {{ ref('stg_spillover__experiments').render() }} as experiments
    on calendar.experiment_number = experiments.experiment_number
left join {{ ref('int_spillover__log_days').render() }} as ledger on calendar.day = ledger.log_day
{%- if settings.has_activity %}
left join {{ ref('int_spillover__activity_days').render() }} as activity on calendar.day = activity.activity_day
{%- endif %}
