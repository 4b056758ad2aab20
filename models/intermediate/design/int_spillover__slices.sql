{%- set settings = spillover.settings() %}
{%- set no_text, no_day = spillover.text_literal(none), spillover.date_literal(none) %}

with periods as (
    select distinct
        period_number,
        start_day,
        end_day,
        history_start_day,
        baseline_fit,
        swap_every_days,
        is_sequential,
        is_by_day
    from {{ ref('int_spillover__experiments') }}
),

kinds as ({{ spillover.literal_column('slice_kind', 'text', ['total', 'holdout', 'history']) }}
),

seen as (
    select * from {{ ref('int_spillover__cells') }}
    where not (is_history or is_held_out)
),

-- A day is counted if it is present in the log and has sessions of the period.
days as (
    select
        period_number,
        session_day,
        max(case when has_whole_log then 1 else 0 end) as is_counted
    from seen
    group by period_number, session_day
),

slices as (
    select
        periods.period_number,
        kinds.slice_kind,
        {{ no_day }} as slice_day,
        0 as segment_number,
        {{ no_text }} as segment_value
    from periods
    cross join kinds
    where
        kinds.slice_kind = 'total'
        or (kinds.slice_kind = 'holdout' and periods.baseline_fit = 'holdout')
        or (kinds.slice_kind = 'history' and (periods.baseline_fit = 'before' or periods.history_start_day is not null))
    union all
    select
        days.period_number,
        'day' as slice_kind,
        days.session_day as slice_day,
        0 as segment_number,
        {{ no_text }} as segment_value
    from days
    inner join periods on days.period_number = periods.period_number
    where periods.is_by_day
    {%- for segment in settings.session_segments %}
    union all
    select distinct
        period_number,
        'session' as slice_kind,
        {{ no_day }} as slice_day,
        {{ segment.number }} as segment_number,
        segment_{{ segment.number }} as segment_value
    from seen
    {%- endfor %}
),

numbered as (
    select
        *,
        row_number() over (order by period_number, slice_kind, slice_day, segment_number, segment_value) as slice_number
    from slices
),

counted as (
    select
        numbered.slice_number,
        {{ spillover.sum_where('coalesce(days.session_day <= numbered.slice_day, true)', 'days.is_counted') }}
            as counted_days
    from numbered
    inner join days on numbered.period_number = days.period_number
    group by numbered.slice_number
)

select
    numbered.*,
    periods.baseline_fit,
    periods.start_day,
    case when numbered.slice_kind <> 'history' then periods.swap_every_days end as swap_every_days,
    case when numbered.slice_kind = 'history' then periods.history_start_day else periods.start_day end as first_day,
    coalesce(numbered.slice_day, periods.end_day) as last_day,
    {{ spillover.as_bigint('coalesce(counted.counted_days, 0)') }} as counted_days,
    (numbered.slice_kind = 'total' or coalesce(periods.is_sequential and numbered.slice_day < periods.end_day, false))
        as is_look,
    coalesce(samples.slice_number, numbered.slice_number) as fit_slice_number,
    case when periods.history_start_day is not null then max(
        case when numbered.slice_kind = 'history' then numbered.slice_number end
    ) over (partition by numbered.period_number) end as past_slice_number
from numbered
inner join periods on numbered.period_number = periods.period_number
left join counted on numbered.slice_number = counted.slice_number
left join numbered as samples
    on
        numbered.period_number = samples.period_number
        and numbered.slice_kind <> 'history'
        and samples.slice_kind = replace(periods.baseline_fit, 'before', 'history')
