{%- set settings = spillover.settings() %}
{%- set state, tables = spillover.stored_state(settings), [] %}
{%- for name in spillover.stored_models() %}
{%- do tables.append(spillover.stored_relation(name) if state.goes_on else none) %}
{%- endfor %}
{%- set needed = spillover.with_lookback(settings, spillover.scope(settings).needed_days) %}
{%- set days = spillover.widened(needed, settings.days_before, 1) if state.resumes and not state.is_older
    else [spillover.all_days()] %}

-- The stored days as this run finds them.
with compared as ({{ spillover.compare_days(settings, days, tables[0], tables[1], tables[2]) }}
),

-- A day is plausible if its first row has a possible time. Sums that the ledger does not list may have no time, and are
-- judged by their day.
dated as (
    select
        *,
        coalesce(
            {{ spillover.is_plausible_time(
                'coalesce(first_at, case when not is_listed then day_number * 86400000000 end)'
            ) }},
            false
        ) as is_plausible
    from compared
    where log_day < {{ spillover.date_literal('9000-01-01') }}
),

sized as (
    select
        *,
        max(case when is_plausible then log_rows end) over () as most_rows
    from dated
),

busy as (
    select
        *,
        case when is_plausible and 100 * log_rows >= most_rows then day_number end as busy_day
    from sized
)

-- A solid day is one that the log had really reached: the busiest day, or a busy day next to another. A stray timestamp
-- makes a day that stands alone or is nearly empty, and resuming from it would skip every day in between. Missing a
-- true day here only costs time.
select
    true as {{ spillover.stamp_name(settings, model.name) }},
    day_number,
    log_rows,
    first_at,
    last_at,
    {{ spillover.ledger_counts() | join(', ') }},
    is_plausible,
    agrees,
    greatest(log_day, {{ spillover.date_literal('1970-12-31') }}) as log_day,
    (agrees and has_holdout and {{ spillover.numbered('has_metric', settings.metrics) | join(' and ') }}) as is_whole,
    coalesce(
        (is_plausible and log_rows = most_rows)
        or busy_day - 1 = lag(busy_day) over (order by day_number)
        or busy_day + 1 = lead(busy_day) over (order by day_number),
        false
    ) as is_solid
from busy
