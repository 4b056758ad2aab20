{%- set settings = spillover.settings() %}
{%- set scope, logged_days = spillover.scope(settings), ref('int_spillover__logged_days').render() %}
{%- set first_logged = spillover.queried_days('select min(log_day) from ' ~ logged_days ~ ' where has_sessions') %}
{%- set first_days = [scope.today] + first_logged | map('first') | list %}
{%- for design in scope.experiments | selectattr('start_day') %}
{%- do first_days.append(design.history_start_day or design.start_day) %}
{%- endfor %}
{%- set today = spillover.days_between('1970-01-01', scope.today) %}

-- The days of each experiment and its history: all of them up to today, and any other that is skipped or has rows.
with experiments as (
    select
        experiment_number,
        {%- for day in ['history_start_day', 'start_day', 'first_needed_day', 'final_day'] %}
        {{ spillover.day_number(day) }} as {{ day }},
        {%- endfor %}
        has_activity
    from {{ ref('stg_spillover__experiments') }}
),

logged as (
    select
        experiments.experiment_number,
        days.*
    from experiments
    cross join {{ logged_days }} as days
    where {{ spillover.within_days('days.day_number', 'experiments.first_needed_day', 'experiments.final_day') }}
),

seen as (
    select
        experiment_number,
        min(day_number) as first_day,
        max(day_number) as last_day
    from logged
    where has_sessions
    group by experiment_number
),

-- An experiment without a start or an end has the log's.
spans as (
    select
        experiments.experiment_number,
        experiments.has_activity,
        coalesce(experiments.history_start_day, experiments.start_day, seen.first_day) as first_day,
        coalesce(experiments.final_day, seen.last_day, {{ today }}) as last_day
    from experiments
    left join seen on experiments.experiment_number = seen.experiment_number
),

known_days as (
    select {{ today + 1 }} - generated_number as day_number
    from ({{ spillover.whole_numbers(spillover.days_between(first_days | min, scope.today) + 1) }}) as numbers
    {%- if settings.has_activity %}
    union distinct
    select day_number from {{ ref('int_spillover__activity_days') }}
    {%- endif %}
),

skipped as (
    select * from {{ ref('stg_spillover__skipped_days') }}
),

days as (
    select
        spans.experiment_number,
        known_days.day_number
    from spans
    cross join known_days
    where known_days.day_number between spans.first_day and spans.last_day
    union distinct
    select
        experiment_number,
        day_number
    from logged
    union distinct
    select
        experiment_number,
        day_number
    from skipped
)

select
    days.experiment_number,
    coalesce(logged.log_day, {{ spillover.numbered_day('days.day_number') }}) as day,
    days.day_number,
    coalesce(days.day_number < experiments.start_day, false) as is_history,
    skipped.day_number is not null as is_skipped,
    days.day_number < {{ today }} as is_over,
    coalesce(spans.has_activity and days.day_number between spans.first_day and spans.last_day, false)
        as needs_activity,
    coalesce(logged.log_rows, 0) as log_rows,
    {{ 'coalesce(activity.limited_rows, 0)' if settings.has_activity else 0 }} as activity_rows,
    coalesce(logged.has_sessions, false) as has_sessions,
    coalesce(logged.has_evening, false) as has_evening,
    coalesce(logged.may_have_stalled, false) as may_have_stalled
from days
inner join experiments on days.experiment_number = experiments.experiment_number
inner join spans on days.experiment_number = spans.experiment_number
left join logged on days.experiment_number = logged.experiment_number and days.day_number = logged.day_number
left join skipped on days.experiment_number = skipped.experiment_number and days.day_number = skipped.day_number
{%- if settings.has_activity %}
left join {{ ref('int_spillover__activity_days').render() }} as activity on days.day_number = activity.day_number
{%- endif %}
