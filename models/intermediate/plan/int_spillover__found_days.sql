{%- set settings = spillover.settings() %}
{%- set state, tables = spillover.stored_state(settings), [] %}
{%- for name in spillover.stored_sums() %}
{%- do tables.append(spillover.stored_relation(name) if state.goes_on else none) %}
{%- endfor %}
{%- set needed = spillover.with_lookback(settings, spillover.scope(settings).needed_days) %}
{%- set days = spillover.widened(needed, settings.days_before, 1) if state.resumes and state.has_ledger
    else [spillover.all_days()] %}

-- depends_on: {{ ref('int_spillover__migration') }}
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
)

select
    true as {{ spillover.stamp_name(settings, model.name) }},
    day_number,
    log_rows,
    first_at,
    last_at,
    {%- if settings.viewer_level_days %}
    lost_window_days,
    {%- endif %}
    is_plausible,
    is_solid,
    agrees,
    greatest(log_day, {{ spillover.date_literal('1970-12-31') }}) as log_day,
    (
        agrees and has_holdout and has_levels
        and {{ spillover.numbered('has_metric', settings.metrics) | join(' and ') }}
    ) as is_whole
from ({{ spillover.with_solid_days('dated') }}) as days
