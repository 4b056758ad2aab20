{# Its width divides the half hour, or outside UTC the quarter, so that no bucket spans a midnight either. #}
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


{# What rows are grouped by so that each group lies in one day. A row without a time may still have a log_date. #}
{% macro bucket_columns(settings) %}
    {{ return(
        [spillover.time_bucket(settings, 'viewed_at_us') ~ ' as bucket']
        + (['case when viewed_at_us is null then log_date end as untimed_day'] if settings.columns.log_date else [])
    ) }}
{% endmacro %}


{# The day of such a group, whose earliest time is first_at. #}
{% macro bucket_day(settings) -%}
    {%- set day = spillover.local_day(settings, 'first_at') -%}
    {{ 'coalesce(' ~ day ~ ', untimed_day)' if settings.columns.log_date else day }}
{%- endmacro %}
