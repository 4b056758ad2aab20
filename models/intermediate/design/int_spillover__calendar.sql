{%- set settings = spillover.settings() %}
{%- set scope, logged_days = spillover.scope(settings), ref('int_spillover__logged_days').render() %}
{%- set timed_rows = ref('int_spillover__timed_rows') %}
{%- set doubted = spillover.queried_days('select min(log_day) from ' ~ logged_days ~ ' where may_have_stalled') %}
{%- set days_after = spillover.day_spans(
    [[spillover.add_days(doubted[0][0], 1), scope.today]] if doubted else [], without=scope.needed_days
) %}
{%- set by_source = 'partition by experiment_number, row_source' %}
{%- set weight = 'case when is_history then 1 else day_rows end' %}
{%- set by_weekday = by_source ~ ', mod(day_number, 7)' %}

-- Which days of each experiment count. The log and the creators' activity are judged by one rule, each on its own rows.
with days as (
    select * from {{ ref('int_spillover__experiment_days') }}
),

sources as ({{ spillover.literal_column('row_source', 'text', ['log', 'activity']) }}
),

sized as (
    select
        days.experiment_number,
        days.day_number,
        days.is_history,
        sources.row_source,
        case sources.row_source when 'log' then days.log_rows else days.activity_rows end as day_rows,
        sources.row_source = 'activity' or days.has_evening as has_evening,
        sources.row_source = 'log' and days.may_have_stalled as may_have_stalled
    from days
    cross join sources
    where days.is_over and not days.is_skipped and (sources.row_source = 'log' or days.needs_activity)
),

-- To find the usual day, sort the days from busiest to quietest and add up their rows. It is the day on which the sum
-- passes half. The history's usual day is its median, which one huge day cannot move.
ranked as (
    select
        *,
        2 * sum({{ weight }}) over ({{ by_source }}, is_history order by day_rows desc)
        >= sum({{ weight }}) over ({{ by_source }}, is_history) as completes_half
    from sized
    where day_rows > 0 or not is_history
),

middles as (
    select
        *,
        max(case when completes_half and not is_history then day_rows end) over ({{ by_source }}) as own_rows,
        max(case when completes_half and is_history then day_rows end) over ({{ by_source }}) as past_rows
    from ranked
),

-- If all of the experiment's days are nearly empty, only the history can show that.
usual as (
    select
        *,
        case when 10 * own_rows < past_rows then past_rows else own_rows end as usual_rows
    from middles
),

compared as (
    select
        *,
        day_rows > 0 and 10 * day_rows >= usual_rows and (2 * day_rows >= usual_rows or has_evening) as is_busy
    from usual
),

-- A lull is a day with a few rows: one that is not busy, or only just. A whole week without a busy day is no lull, but
-- data that has not been loaded.
lulls as (
    select
        *,
        day_rows > 0 and (not is_busy or 5 * day_rows < usual_rows) and {{ spillover.count_where('is_busy') }} over (
            {{ by_source }} order by day_number range between 6 preceding and 6 following
        ) > 0 as is_lull
    from compared
),

-- A weekday that is a lull every time, and at least twice, is quiet by nature. Its days are held against each other.
weekdays as (
    select
        *,
        count(*) over ({{ by_weekday }}) >= 2
        and {{ spillover.count_where('not is_lull') }} over ({{ by_weekday }}) = 0
        and case when has_evening then 10 else 2 end * day_rows >= max(day_rows) over ({{ by_weekday }})
            as is_always_quiet
    from lulls
),

-- A day that ends early has arrived all the same if a later day has at least 1% of the usual rows. The ledger lists
-- only the days that experiments need, so the log is asked for the others.
later_days as (
    select
        log_day,
        log_rows
    from {{ logged_days }}
    {%- if days_after %}
    union all
    select
        log_day,
        log_rows
    from ({{ spillover.rows_by_day(
        settings, timed_rows, spillover.reads_days(settings, days_after, with_padding=false)
    ) }}) as in_log
    {%- endif %}
),

stalled as (
    select
        weekdays.experiment_number,
        weekdays.day_number
    from weekdays
    cross join later_days
    where weekdays.may_have_stalled and not weekdays.is_always_quiet
    group by weekdays.experiment_number, weekdays.day_number
    having {{ spillover.count_where(
        spillover.day_number('later_days.log_day') ~ ' between weekdays.day_number + 1 and '
        ~ spillover.days_between('1970-01-01', scope.today) ~ ' and 100 * later_days.log_rows >= weekdays.usual_rows'
    ) }} = 0
),

whole as (
    select
        experiment_number,
        day_number,
        {{ spillover.count_where("row_source = 'log'") }} > 0 as has_log,
        {{ spillover.count_where("row_source = 'activity'") }} > 0 as has_activity
    from weekdays
    where not is_history and (is_busy or is_always_quiet)
    group by experiment_number, day_number
),

marked as (
    select
        days.*,
        stalled.day_number is not null as is_stalled,
        coalesce(whole.has_log and stalled.day_number is null, false) as has_log,
        coalesce(whole.has_activity, false) as has_activity
    from days
    left join whole on days.experiment_number = whole.experiment_number and days.day_number = whole.day_number
    left join stalled on days.experiment_number = stalled.experiment_number and days.day_number = stalled.day_number
),

reached as (
    select
        *,
        {%- for source in ['log', 'activity'] %}
        max(case when has_{{ source }} then day_number end) over (partition by experiment_number)
            as last_with_{{ source }},
        {%- endfor %}
        not is_history and not is_skipped as is_planned
    from marked
),

-- A missing day is lost if a later one is present, and else awaited. Real logs trail off in stray days, so without a
-- start none of the log's days is lost, and without an end none is awaited. Such days, like history, have no status.
judged as (
    select
        reached.*,
        experiments.is_sequential,
        experiments.final_day is not null as has_end,
        coalesce(reached.day <= experiments.last_needed_day, true) as is_needed,
        coalesce(experiments.start_day > experiments.read_on, false) as is_ahead,
        case
            when reached.is_skipped then 'skipped'
            when reached.has_log then 'present'
            when reached.is_history or experiments.is_dry_run then null
            when reached.day_number < reached.last_with_log
                then case when experiments.start_day is not null then 'lost' end
            when experiments.final_day is not null then 'awaited'
        end as log_status,
        case
            when reached.is_skipped then 'skipped'
            when reached.has_activity then 'present'
            when reached.is_history or not reached.needs_activity then null
            when reached.day_number < reached.last_with_activity then 'lost'
            else 'awaited'
        end as activity_status
    from reached
    inner join {{ ref('stg_spillover__experiments').render() }} as experiments
        on reached.experiment_number = experiments.experiment_number
),

waiting as (
    select
        *,
        coalesce(has_end and is_over and (log_status = 'awaited' or activity_status = 'awaited'), false) as is_awaited
    from judged
)

select
    experiment_number,
    day,
    day_number,
    is_history,
    is_skipped,
    is_over,
    log_status,
    activity_status,
    is_stalled,
    is_awaited,
    log_rows,
    activity_rows,
    has_sessions,
    -- A result has whatever rows the log holds, but a sequential experiment does not look at a day that is awaited.
    is_planned and is_needed and not is_ahead and not (is_sequential and is_awaited) as is_analysed,
    has_sessions and coalesce(log_status, 'present') = 'present' as has_whole_log,
    -- Each creator's number of days enters the fit of a creator metric, so there a missing day is left out.
    needs_activity and not is_skipped and activity_rows > 0
    and (has_activity or is_history or not is_over) as counts_activity
from waiting
