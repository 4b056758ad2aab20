{%- set settings = spillover.settings() %}
{%- set today = spillover.date_literal(settings.today) %}
{%- set yesterday = spillover.days_between('1970-01-01', settings.today) - 1 %}

-- Whatever the date, an experiment runs until its days have arrived, and a sequential one looks at the last that has.
with ended as (
    select
        experiments.*,
        case
            when experiments.start_day > {{ today }}
                then {{ spillover.numbered_day(spillover.day_number('experiments.start_day') ~ ' - 1') }}
            when experiments.is_sequential and missing.days_not_arrived > 0
                then {{ spillover.numbered_day('missing.last_present') }}
            else experiments.last_needed_day
        end as end_day,
        coalesce(missing.days_not_arrived, 0) + case
            when experiments.planned_end_day >= {{ today }}
                then {{ spillover.day_number('experiments.planned_end_day') }} - {{ yesterday }}
            else 0
        end as days_left
    from {{ ref('stg_spillover__experiments').render() }} as experiments
    left join {{ ref('int_spillover__missing_days').render() }} as missing
        on experiments.experiment_number = missing.experiment_number
),

seen as (
    select
        ended.experiment_number,
        min(log_days.log_day) as first_day,
        max(log_days.log_day) as last_day
    from ended
    cross join {{ ref('int_spillover__log_days').render() }} as log_days
    where
        log_days.session_rows > 0
        and {{ spillover.within_days('log_days.log_day', 'ended.start_day', 'ended.end_day') }}
    group by ended.experiment_number
)

select
    ended.*,
    seen.first_day,
    seen.last_day,
    coalesce(not ended.is_planning and (
        ended.start_day > {{ today }}
        or (ended.start_day = {{ today }} and seen.last_day is null and not ended.is_sequential)
    ), false) as is_scheduled
from ended
left join seen on ended.experiment_number = seen.experiment_number
