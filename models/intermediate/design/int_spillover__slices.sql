{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set no_text, no_day = spillover.text_literal(none), spillover.date_literal(none) %}

with periods as (
    select distinct
        period_number,
        start_day,
        end_day,
        counted_days,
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
    select distinct
        periods.period_number,
        periods.is_by_day,
        {%- for segment in spillover.numbered('segment', settings.session_segments) %}
        sums.{{ segment }},
        {%- endfor %}
        sums.session_day
    from periods
    cross join {{ ref('int_spillover__creator_days').render() }} as sums
    where
        {{ 'true' if settings.session_segments or scope.experiments | selectattr('is_by_day') | list else 'false' }}
        and {{ spillover.in_spans('sums.session_day', scope.needed_days) }}
        and {{ spillover.is_counted(scope, 'periods', 'sums.session_day') }}
        and {{ spillover.is_kept_session(scope, 'periods', 'sums') }}
        and not (periods.baseline_fit = 'holdout' and sums.is_holdout)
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
    select distinct
        period_number,
        'day' as slice_kind,
        session_day as slice_day,
        0 as segment_number,
        {{ no_text }} as segment_value
    from seen
    where is_by_day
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
)

select
    numbered.*,
    periods.baseline_fit,
    periods.start_day,
    case when numbered.slice_kind <> 'history' then periods.swap_every_days end as swap_every_days,
    case when numbered.slice_kind = 'history' then periods.history_start_day else periods.start_day end as first_day,
    coalesce(numbered.slice_day, periods.end_day) as last_day,
    case
        when numbered.slice_kind = 'day'
            then row_number() over (
                partition by numbered.period_number, numbered.slice_kind order by numbered.slice_day
            )
        else periods.counted_days
    end as counted_days,
    (numbered.slice_kind = 'total' or coalesce(periods.is_sequential and numbered.slice_day < periods.end_day, false))
        as is_look,
    coalesce(samples.slice_number, numbered.slice_number) as fit_slice_number,
    case when periods.history_start_day is not null then max(
        case when numbered.slice_kind = 'history' then numbered.slice_number end
    ) over (partition by numbered.period_number) end as past_slice_number
from numbered
inner join periods on numbered.period_number = periods.period_number
left join numbered as samples
    on
        numbered.period_number = samples.period_number
        and numbered.slice_kind <> 'history'
        and samples.slice_kind = replace(periods.baseline_fit, 'before', 'history')
