{#
    The number of the bucket of time that `micros` falls in. A bucket is no longer than the session gap. Its width
    divides half an hour, or outside UTC a quarter of an hour, so that no bucket spans a midnight.
#}
{% macro time_bucket(settings, micros) -%}
    {%- set span = 1800 if settings.timezone == 'UTC' else 900 -%}
    {%- set widths = [] -%}
    {%- for seconds in range(1, span + 1) if span % seconds == 0 and seconds <= settings.gap_minutes * 60 -%}
        {%- do widths.append(seconds) -%}
    {%- endfor -%}
    {{ spillover.as_bigint('floor(' ~ micros ~ ' / ' ~ spillover.as_double(widths[-1] * 1000000) ~ ')') }}
{%- endmacro %}


{% macro local_day(settings, micros) -%}
    cast({{ spillover.wall_clock(micros, settings.timezone) }} as date)
{%- endmacro %}


{% macro day_number(day) -%}
    {{ spillover.as_bigint(dbt.datediff(spillover.date_literal('1970-01-01'), day, 'day')) }}
{%- endmacro %}


{% macro numbered_day(number) -%}
    cast({{ spillover.wall_clock('(' ~ spillover.as_bigint(number) ~ ' * 86400000000)', 'UTC') }} as date)
{%- endmacro %}


{# Stands for a missing time or day number, and is earlier than all others. #}
{% macro no_time() %}{{ return('-9000000000000000000') }}{% endmacro %}


{# Whether a crossover's arms have traded places, `days` after its start. #}
{% macro is_swapped(days, swap_every_days) -%}
    mod({{ days }}, 2 * {{ swap_every_days }}) >= {{ swap_every_days }}
{%- endmacro %}


{#
    A query that counts `timed_rows` by day. It counts by bucket first, so that time zones are converted once for each
    bucket and not for each row.
#}
{% macro rows_by_day(settings, timed_rows, condition='true') %}
    select log_day, sum(log_rows) as log_rows, min(first_at) as first_at
    from (
        select coalesce({{ spillover.local_day(settings, 'first_at') }}, untimed_day) as log_day, log_rows, first_at
        from (
            select
                {{ spillover.time_bucket(settings, 'viewed_at_us') }} as bucket,
                untimed_day,
                count(*) as log_rows,
                min(viewed_at_us) as first_at
            from {{ timed_rows }}
            where {{ condition }}
            group by 1, 2
        ) as buckets
    ) as dated_buckets
    group by log_day
{% endmacro %}
