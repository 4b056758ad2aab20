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
{%- if settings.viewer_level_days %}
union all
-- Levels that had to do without some of their days are credited with none of them.
select
    experiments.experiment_number,
    ledger.log_day as day,
    true as is_history,
    false as is_skipped,
    ledger.log_rows,
    ledger.first_at,
    {{ spillover.as_bigint('null') }} as activity_rows
from {{ ref('stg_spillover__experiments').render() }} as experiments
cross join {{ ref('int_spillover__viewer_ledger').render() }} as ledger
where
    {{ spillover.is_day_for_levels(settings, 'ledger.log_day', 'experiments') }}
    and experiments.experiment_number not in (
        select checks.experiment_number from {{ ref('int_spillover__checks').render() }} as checks
        where checks.check_name = 'short_levels' and checks.failed
    )
{%- endif %}
