{%- do spillover.is_switched_off() %}
{%- set start_day, final_day = spillover.day_number('planned.start_day'), spillover.day_number('planned.final_day') %}
{%- set today = spillover.day_number('planned.read_on') %}

with days as (
    select
        calendar.experiment_number,
        min(case when calendar.is_analysed and calendar.has_sessions then calendar.day end) as first_day,
        max(case when calendar.is_analysed and calendar.has_sessions then calendar.day end) as last_day,
        max(case when calendar.is_analysed then calendar.day end) as last_analysed,
        {{ spillover.count_where('calendar.is_awaited') }} as days_awaited,
        {{ spillover.count_where(
            'calendar.is_skipped and not calendar.is_over and calendar.day <= planned.final_day'
        ) }} as days_to_skip
    from {{ ref('int_spillover__calendar').render() }} as calendar
    inner join {{ ref('stg_spillover__experiments').render() }} as planned
        on calendar.experiment_number = planned.experiment_number
    group by calendar.experiment_number
)

-- Whatever the date, an experiment keeps running until its days have arrived. A sequential one looks at the last day
-- that has.
select
    planned.*,
    case
        when planned.start_day > planned.read_on or (planned.is_sequential and days.days_awaited > 0)
            then coalesce(days.last_analysed, {{ spillover.numbered_day(start_day ~ ' - 1') }})
        else planned.last_needed_day
    end as end_day,
    coalesce(days.days_awaited, 0) + case
        when planned.final_day >= planned.read_on
            then {{ final_day }} - {{ today }} + 1 - coalesce(days.days_to_skip, 0)
        else 0
    end as days_left,
    coalesce(days.days_awaited, 0) as days_awaited,
    days.first_day,
    days.last_day,
    coalesce(not planned.is_planning and (
        planned.start_day > planned.read_on
        or (planned.start_day = planned.read_on and days.last_day is null and not planned.is_sequential)
    ), false) as is_scheduled
from {{ ref('stg_spillover__experiments').render() }} as planned
left join days on planned.experiment_number = days.experiment_number
