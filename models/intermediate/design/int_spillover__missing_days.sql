{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set stalled_day = spillover.date_literal(spillover.stalled_day(settings)) %}
{%- set six_hours_on = spillover.local_day(settings, '(log_days.last_at + 21599999999)') %}

-- Days are numbers here. Without a start or an end nothing is planned, since real logs trail off in stray days.
with experiments as (
    select
        experiment_number,
        period_number,
        has_activity,
        {{ spillover.day_number('read_on') }} - 1 as yesterday,
        {{ spillover.day_number('start_day') }} as first_planned,
        {{ spillover.day_number('final_day') }} as last_planned,
        {{ spillover.day_number(stalled_day) }} as stalled_day
    from {{ ref('stg_spillover__experiments') }}
    where not is_dry_run and coalesce(start_day, planned_end_day) is not null
),

days_over as (
    select
        experiments.experiment_number,
        log_days.day_number,
        log_days.log_rows,
        coalesce(log_days.day_number = experiments.stalled_day, false) as is_stalled,
        coalesce({{ six_hours_on }} > log_days.log_day, true) as has_evening,
        2 * sum(log_days.log_rows) over (partition by experiments.experiment_number order by log_days.log_rows desc)
        >= sum(log_days.log_rows) over (partition by experiments.experiment_number) as completes_half
    from experiments
    cross join {{ ref('int_spillover__log_days').render() }} as log_days
    where
        log_days.log_day is not null
        and log_days.log_rows > 0
        and log_days.day_number <= experiments.yesterday
        and {{ spillover.within_days('log_days.day_number', 'experiments.first_planned', 'experiments.last_planned') }}
        and {{ spillover.skipped_between(scope, 'experiments', 'log_days.day_number', 'log_days.day_number') }} = 0
),

-- To find the usual day, sort the days from busiest to quietest and add up their rows. It is the day on which the sum
-- passes half.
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
    where 10 * log_rows >= usual_rows and (2 * log_rows >= usual_rows or has_evening) and not is_stalled
    group by experiment_number
),

bounded as (
    select
        experiments.*,
        present.first_present,
        present.present_days,
        coalesce(present.last_present, experiments.first_planned - 1) as last_present,
        case
            when experiments.last_planned > experiments.yesterday then experiments.yesterday
            else experiments.last_planned
        end as last_over
    from experiments
    left join present on experiments.experiment_number = present.experiment_number
),

{%- if settings.has_activity %}

active as (
    select
        bounded.experiment_number,
        max(days.day_number) as last_active
    from bounded
    cross join {{ ref('int_spillover__activity_days').render() }} as days
    where
        {{ spillover.within_days('days.day_number', 'bounded.first_planned', 'bounded.last_over') }}
        and {{ spillover.skipped_between(scope, 'bounded', 'days.day_number', 'days.day_number') }} = 0
    group by bounded.experiment_number
),
{%- endif %}

-- An experiment with creator metrics also waits for the creators' activity.
awaited as (
    {%- if settings.has_activity %}
    {%- set last_active = 'coalesce(active.last_active, first_planned - 1, first_present - 1)' %}
    select
        bounded.*,
        case when has_activity and {{ last_active }} < last_present then {{ last_active }} else last_present end
            as last_arrived
    from bounded
    left join active on bounded.experiment_number = active.experiment_number
    {%- else %}
    select
        *,
        last_present as last_arrived
    from bounded
    {%- endif %}
)

-- The missing days after the last present one have not arrived. The others are lost.
select
    experiment_number,
    first_present,
    last_present,
    stalled_day,
    {{ spillover.unskipped_days(scope, 'awaited', 'first_planned', 'last_present') }} as days_so_far,
    coalesce({{ spillover.unskipped_days(scope, 'awaited', 'first_planned', 'last_present') }} - present_days, 0)
        as lost_days,
    {%- for count, last in {'days_not_arrived': 'last_present', 'days_awaited': 'last_arrived'}.items() %}
    case
        when last_over > {{ last }} then {{ spillover.unskipped_days(scope, 'awaited', last ~ ' + 1', 'last_over') }}
        else 0
    end as {{ count }},
    {%- endfor %}
    last_arrived
from awaited
