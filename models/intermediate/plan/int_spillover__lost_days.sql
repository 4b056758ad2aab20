{%- set settings = spillover.settings() %}
{%- set run, timed_rows = spillover.due_days(settings), ref('int_spillover__timed_rows') %}
{%- set wanted = spillover.credited_days(settings, run.due) %}
{%- set padded = spillover.widened(wanted, settings.days_before, 1) %}
{%- set days = spillover.shared_days(padded, run.stored) %}
{%- set counted = spillover.shared_days(padded, spillover.widened(days, 1, 0)) %}
{%- set last_solid = spillover.days_between('1970-01-01', run.last_solid) %}

-- The stored days that this run wants to read again, but of which the log now has less than it had. A day also counts
-- if the log has lost the time just before or after it, which its sessions need.
with in_log as (
    {%- if days %}
    {{ spillover.rows_by_day(settings, timed_rows, spillover.reads_days(settings, counted, with_padding=false)) }}
    {%- else %}
    select * from {{ ref('int_spillover__found_days').render() }}
    {%- endif %}
),

found as (
    select * from {{ ref('int_spillover__found_days').render() }}
    where is_plausible and {{ spillover.in_spans('log_day', days) }}
),

-- The days after the last solid one may be stray. Losing one is a correction, unless the loss reaches back to that day.
expired as (
    select
        log_day,
        day_number,
        agrees,
        first_in_log,
        is_gone,
        begins_later,
        is_expired and (
            day_number <= {{ last_solid }}
            or (
                is_gone and day_number - {{ last_solid }}
                < {{ spillover.count_where('(is_gone or begins_later) and day_number >= ' ~ last_solid) }}
                    over (order by day_number)
            )
        ) as is_expired,
        coalesce(
            case when begins_later then first_in_log end, last_at, lead(first_at) over (order by day_number)
        ) as lost_until
    from ({{ spillover.with_expiry('found', 'in_log') }}) as judged
),

{%- set protected = spillover.day_spans(wanted, without=run.renewed if run.resumes else []) %}

-- A day's levels cannot be computed again once more of their window is gone than when they were stored. That day then
-- counts as expired, unless it is still in the lookback.
shortened as (
    {%- if settings.viewer_level_days %}
    select found.log_day as shortened_day
    from found
    cross join {{ ref('int_spillover__lost_viewer_days').render() }} as windows
    where
        not windows.agrees
        and {{ spillover.in_level_window(settings, 'windows.day_number', 'found.day_number') }}
        and {{ spillover.in_spans('found.log_day', protected) }}
        and {{ 'found.agrees' if run.resumes else 'true' }}
    group by found.log_day, found.lost_window_days
    having count(*) > found.lost_window_days
    {%- else %}
    select {{ spillover.date_literal(none) }} as shortened_day
    {%- endif %}
),

-- A day next to an expired one is lost too, if the rows that begin or finish its sessions may be gone.
bordered as (
    select
        expired.*,
        shortened.shortened_day is not null as is_shortened,
        coalesce(
            max(case when is_expired then lost_until end) over (order by day_number)
            >= first_in_log - {{ settings.seconds_before * 1000000 }}
            or lead(case when is_expired then day_number end) over (order by day_number) = day_number + 1,
            false
        ) as lacks_padding
    from expired
    left join shortened on expired.log_day = shortened.shortened_day
),

lost as (
    select
        log_day,
        day_number,
        agrees,
        (is_gone or begins_later) as has_shrunk,
        (is_expired or is_shortened) as is_expired,
        (is_expired or is_shortened or lacks_padding) as is_lost,
        {{ spillover.in_spans('log_day', run.renewed) }} as is_renewed
    from bordered
)

-- A lost day keeps its stored sums. The user must consent to that, through spillover_expired_days, in two cases: if all
-- days were to be computed again, or if the log expired before these sums were complete. The last solid day is never
-- complete, so it is kept only if it has itself expired.
select
    log_day,
    is_expired,
    (
        (is_expired or (is_lost and day_number < {{ last_solid }}))
        and {{ 'not is_renewed' if settings.expired_days == 'discard' else 'true' }}
    ) as is_kept,
    (
        is_lost and is_renewed
        {%- if run.resumes %}
        and agrees and (
            (
                {{ spillover.in_spans(spillover.date_literal(run.last_solid), run.needed) }}
                and (is_expired or day_number >= {{ last_solid }})
            )
            or {{ spillover.in_spans('log_day', spillover.day_spans(run.needed, without=run.computed)) }}
        )
        {%- endif %}
    ) as needs_consent
from lost
where is_lost or has_shrunk
