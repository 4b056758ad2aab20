{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set yesterday = spillover.days_between('1970-01-01', settings.today) - 1 %}
{%- set six_hours_on = spillover.local_day(settings, '(log_days.last_at + 21599999999)') %}

-- Days are numbers here. Without a start or an end nothing is planned, since real logs trail off in stray days.
with experiments as (
    select
        experiment_number,
        {{ spillover.day_number('start_day') }} as first_planned,
        {{ spillover.day_number('planned_end_day') }} as last_planned
    from {{ ref('stg_spillover__experiments') }}
    where not is_dry_run and coalesce(start_day, planned_end_day) is not null
),

days_over as (
    select
        experiments.experiment_number,
        log_days.day_number,
        log_days.log_rows,
        coalesce({{ six_hours_on }} > log_days.log_day, true) as has_evening,
        2 * sum(log_days.log_rows) over (partition by experiments.experiment_number order by log_days.log_rows desc)
        >= sum(log_days.log_rows) over (partition by experiments.experiment_number) as completes_half
    from experiments
    cross join {{ ref('int_spillover__log_days').render() }} as log_days
    where
        log_days.log_day is not null
        and log_days.log_rows > 0
        and log_days.day_number <= {{ yesterday }}
        and {{ spillover.within_days('log_days.day_number', 'experiments.first_planned', 'experiments.last_planned') }}
),

-- Half of the rows are on days at least as busy as the usual one.
compared as (
    select
        *,
        max(case when completes_half then log_rows end) over (partition by experiment_number) as usual_rows
    from days_over
),

present as (
    select
        experiment_number,
        min(day_number) as first_present,
        max(day_number) as last_present,
        count(*) as present_days
    from compared
    where 10 * log_rows >= usual_rows and (2 * log_rows >= usual_rows or has_evening)
    group by experiment_number
),

bounded as (
    select
        experiments.*,
        present.first_present,
        present.present_days,
        coalesce(present.last_present, experiments.first_planned - 1) as last_present,
        case when experiments.last_planned > {{ yesterday }} then {{ yesterday }} else experiments.last_planned end
            as last_over
    from experiments
    left join present on experiments.experiment_number = present.experiment_number
)

-- The missing days after the last present one have not arrived. The others are lost.
select
    experiment_number,
    first_present,
    last_present,
    last_present - first_planned + 1 as days_so_far,
    coalesce(last_present - first_planned + 1 - present_days, 0) as lost_days,
    case when last_over > last_present then last_over - last_present else 0 end as days_not_arrived
from bounded
