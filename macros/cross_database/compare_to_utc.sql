{#
    The condition `column sign time`, where `time` is the text of a time in UTC. The column may or may not have a zone,
    and stays bare, so that the engine can skip files and partitions.
#}
{% macro compare_to_utc(column, sign, time) %}
    {{ return(adapter.dispatch('compare_to_utc', 'spillover')(column, sign, time)) }}
{% endmacro %}

{% macro default__compare_to_utc(column, sign, time) -%}
    {{ column }} {{ sign }} '{{ time }}+00:00'
{%- endmacro %}

{# BigQuery refuses an offset beside a DATETIME, and reads a time without one as UTC. #}
{% macro bigquery__compare_to_utc(column, sign, time) -%}
    {{ column }} {{ sign }} '{{ time }}'
{%- endmacro %}

{# Trino would use the session's zone to compare a time that has a zone with one that has none. #}
{% macro trino__compare_to_utc(column, sign, time) -%}
    if({{ spillover.trino_has_zone(column) }},
        {{ column }} {{ sign }} timestamp '{{ time }} UTC', {{ column }} {{ sign }} timestamp '{{ time }}')
{%- endmacro %}

{# Asks for the type of a null of the column's type, which Trino works out while it plans and not for each row. #}
{% macro trino_has_zone(timestamp) -%}
    typeof(if(false, {{ timestamp }})) like '%with time zone'
{%- endmacro %}
