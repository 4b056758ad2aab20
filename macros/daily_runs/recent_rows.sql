{# The UTC time at which a day begins. Where clocks change at midnight it may be an hour early, never late. #}
{% macro midnight(settings, day) %}
    {% set zone, local = modules.pytz.timezone(settings.timezone), modules.datetime.datetime(day.year, day.month, day.day) %}
    {{ return([zone.localize(local, is_dst=true), zone.localize(local, is_dst=false)] | min) }}
{% endmacro %}


{# How far before a day the log must be read to tell whether that day's first rows continue a session. #}
{% macro session_margin(settings) %}
    {% set may_idle = settings.columns.session_id or settings.columns.ended_at or settings.columns.impression_id %}
    {{ return(modules.datetime.timedelta(minutes=[settings.gap_minutes, 1440 if may_idle else 0] | max)) }}
{% endmacro %}


{# Literals on the bare columns, which is what lets an engine skip files and partitions. #}
{% macro is_recent(settings, since) -%}
    {%- set since = since.astimezone(modules.pytz.utc) -%}
    (viewed_at >= '{{ since.strftime('%Y-%m-%d %H:%M:%S') }}+00:00' or viewed_at is null)
    {%- if settings.columns.log_date %}
        and (log_date >= {{ spillover.date_literal(since.date() - modules.datetime.timedelta(days=1)) }} or log_date is null)
    {%- endif %}
{%- endmacro %}


{# A time more than a day past its log_date is beyond the reach of is_recent(), so it counts as missing in every run. #}
{% macro viewed_at_micros(settings) -%}
    {%- set micros = spillover.epoch_micros('viewed_at') -%}
    {%- if settings.columns.log_date -%}
        {%- set days = spillover.as_bigint(dbt.datediff(spillover.date_literal(modules.datetime.date(1970, 1, 1)), 'log_date', 'day')) -%}
        case when log_date is null or {{ micros }} < ({{ days }} + 2) * 86400000000 then {{ micros }} end
    {%- else -%}
        {{ micros }}
    {%- endif -%}
{%- endmacro %}
