{# The days that the next run computes again: the last few of the sorted `solid` days. #}
{% macro lookback_days(settings, solid) %}
    {{ return(solid[[solid | length - settings.lookback_days, 0] | max:] or ['1971-01-01']) }}
{% endmacro %}


{#
    Extends each span by the lookback. Daily runs keep computing for that long after an experiment ends, so that its
    last days become settled like any others.
#}
{% macro with_lookback(settings, spans) %}
    {{ return(spillover.widened(spans, 0, settings.lookback_days if settings.incremental else 0)) }}
{% endmacro %}


{#
    A query of `days`, which have a day_number, log_rows and is_plausible, with is_solid. A solid day is one that the
    log had really reached: the busiest day, or a busy day next to another. A stray timestamp makes a day that stands
    alone or is nearly empty, and resuming from it would skip every day in between. Missing a true day only costs time.
#}
{% macro with_solid_days(days) %}
    select
        *,
        coalesce(
            (is_plausible and log_rows = most_rows)
            or busy_day - 1 = lag(busy_day) over (order by day_number)
            or busy_day + 1 = lead(busy_day) over (order by day_number),
            false
        ) as is_solid
    from (
        select *, case when is_plausible and 100 * log_rows >= most_rows then day_number end as busy_day
        from (select *, max(case when is_plausible then log_rows end) over () as most_rows from {{ days }}) as sized
    ) as busy
{% endmacro %}


{# Only a broken clock gives a time before 1971, or one still to come. #}
{% macro is_plausible_time(micros) -%}
    {{ micros }} between {{ 365 * 86400 * 10 ** 6 }} and {{ (run_started_at.timestamp() | int + 1) * 10 ** 6 }}
{%- endmacro %}
