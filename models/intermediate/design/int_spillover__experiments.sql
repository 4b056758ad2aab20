{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set today = spillover.day_number('experiments.read_on') %}
{%- set final_day = spillover.day_number('experiments.final_day') %}

-- Whatever the date, an experiment keeps running until its days have arrived. A sequential one looks at the last day
-- that has.
with ended as (
    select
        experiments.*,
        case
            when experiments.start_day > experiments.read_on
                then {{ spillover.numbered_day(spillover.day_number('experiments.start_day') ~ ' - 1') }}
            when experiments.is_sequential and missing.days_awaited > 0
                then {{ spillover.numbered_day('missing.last_arrived') }}
            else experiments.last_needed_day
        end as end_day,
        coalesce(missing.days_awaited, 0) + case
            when experiments.final_day >= experiments.read_on
                then {{ spillover.unskipped_days(scope, 'experiments', today, final_day) }}
            else 0
        end as days_left
    from {{ ref('stg_spillover__experiments').render() }} as experiments
    left join {{ ref('int_spillover__missing_days').render() }} as missing
        on experiments.experiment_number = missing.experiment_number
),

-- A day counts if a session began on it. A trajectory for each viewer spans the days, so there any row will do.
seen as (
    select
        ended.experiment_number,
        min(log_days.log_day) as first_day,
        max(log_days.log_day) as last_day,
        count(log_days.log_day) as counted_days
    from ended
    cross join {{ ref('int_spillover__log_days').render() }} as log_days
    where
        log_days.{{ 'log_rows' if settings.trajectory == 'viewer' else 'session_rows' }} > 0
        and {{ spillover.is_counted(scope, 'ended', 'log_days.log_day') }}
    group by ended.experiment_number
)

select
    ended.*,
    seen.first_day,
    seen.last_day,
    coalesce(seen.counted_days, 0) as counted_days,
    coalesce(not ended.is_planning and (
        ended.start_day > ended.read_on
        or (ended.start_day = ended.read_on and seen.last_day is null and not ended.is_sequential)
    ), false) as is_scheduled
from ended
left join seen on ended.experiment_number = seen.experiment_number
