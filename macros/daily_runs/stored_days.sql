{# The rows of a query over `compared`, the stored tables as this run finds them. Each is a mapping with its `span`. #}
{% macro query_stored_days(settings, days, query) %}
    {% set tables, rows = [], [] %}
    {% for name in spillover.stored_models() %}{% do tables.append(spillover.stored_relation(name)) %}{% endfor %}
    {% set found = run_query(
        'with compared as (' ~ spillover.compare_days(settings, days, tables[0], tables[1], tables[2]) ~ '),' ~ query
    ) %}
    {% for row in found.rows %}
        {% set day = spillover.as_day(row[0]) %}
        {% do rows.append(dict(zip(found.column_names | map('lower') | list, row))) %}
        {% do rows[-1].update({'day': day, 'span': [spillover.all_days()[0] if day < '1971' else day, day]}) %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}


{#
    The stored days in order. Those of `days` are whole if they agree and have all that the settings ask for.
    A solid day is one that the log had really reached. A stray timestamp makes a day that stands alone or is nearly
    empty, and resuming from it would skip every day in between. Leaving out a true day only costs time.
#}
{% macro stored_days(settings, days) %}
    {% set query %}
        sized as (
            select *, case when {{ spillover.is_plausible_day() }} then log_rows else 0 end as size from compared
        ),

        busy as (
            select
                *,
                size > 0 and size = max(size) over () as is_busiest,
                case when size > 0 and 100 * size >= max(size) over () then day_number end as busy_day
            from sized
        )

        select
            greatest(log_day, {{ spillover.date_literal('1970-12-31') }}) as log_day,
            agrees and has_holdout and {{ spillover.numbered('has_metric', settings.metrics) | join(' and ') }}
                as is_whole,
            is_busiest or busy_day - 1 = lag(busy_day) over (order by day_number)
                or busy_day + 1 = lead(busy_day) over (order by day_number) as is_solid
        from busy
        where log_day < {{ spillover.date_literal('9000-01-01') }}
        order by 1
    {% endset %}
    {{ return(spillover.query_stored_days(settings, spillover.with_margin(settings, days), query)) }}
{% endmacro %}


{#
    The `stored` days in or beside `days` that the log cannot give again. A day has expired if the log has lost most of
    it, or its first rows along with the day before. Other deleted rows are a correction, and so is the loss of a stray
    day after the last solid one. A day beside an expired one may lack the margin that completes its sessions.
#}
{% macro lost_days(settings, timed_rows, days, stored) %}
    {% set days = spillover.shared_days(spillover.with_margin(settings, days), stored | map(attribute='span') | list) %}
    {% set last_solid = spillover.days_between('1970-01-01', spillover.solid_days(stored)[-1]) %}
    {% set query %}
        in_log as ({{ spillover.rows_by_day(
            settings, timed_rows, spillover.reads_days(settings, days, with_margins=false)
        ) }}),

        shrunk as (
            select
                compared.*,
                in_log.first_at as first_in_log,
                2 * coalesce(in_log.log_rows, 0) < compared.log_rows as is_gone,
                coalesce(in_log.first_at > compared.first_at, in_log.log_rows < compared.log_rows, false)
                    as begins_later
            from (select * from compared where {{ spillover.is_plausible_day() }}) as compared
            left join in_log on compared.log_day = in_log.log_day
            where {{ spillover.in_spans('compared.log_day', days) }}
        ),

        expired as (
            select
                *,
                case
                    when day_number > {{ last_solid }} then is_gone and day_number - {{ last_solid }}
                        < {{ spillover.count_where('(is_gone or begins_later) and day_number >= ' ~ last_solid) }}
                            over (order by day_number)
                    else is_gone or (begins_later and day_number - 1
                        is distinct from lag(case when not is_gone then day_number end) over (order by day_number))
                end as is_expired,
                coalesce(
                    case when begins_later then first_in_log end, last_at, lead(first_at) over (order by day_number)
                ) as lost_until
            from shrunk
        ),

        beside as (
            select
                log_day,
                agrees,
                is_expired,
                max(case when is_expired then lost_until end) over (order by day_number)
                    + {{ settings.seconds_before * 1000000 }} >= first_in_log
                or lead(case when is_expired then day_number end) over (order by day_number) = day_number + 1
                    as lacks_margin
            from expired
        )

        select * from beside where is_expired or lacks_margin order by log_day
    {% endset %}
    {{ return(spillover.query_stored_days(settings, days, query) if days else []) }}
{% endmacro %}


{% macro solid_days(stored) %}
    {{ return(stored | selectattr('is_solid') | map(attribute='day') | list or ['1971-01-01']) }}
{% endmacro %}


{% macro with_margin(settings, days) %}
    {{ return(spillover.widened(days, (settings.seconds_before / 86400) | round(0, 'ceil') | int, 1)) }}
{% endmacro %}


{# Only a broken clock gives a time before 1971, or one still to come. Sums without a ledger may have no time. #}
{% macro is_plausible_day() -%}
    coalesce(first_at, case when not is_listed then day_number * 86400000000 end)
        between {{ 365 * 86400 * 10 ** 6 }} and {{ (run_started_at.timestamp() | int + 1) * 10 ** 6 }}
{%- endmacro %}
