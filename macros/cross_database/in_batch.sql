{#
    The condition under which a session part, a log row or a stored row belongs to the current batch of
    spillover_batched_table. Other engines, and DuckDB outside that materialization, have one batch.
#}
{% macro in_batch(kind) %}
    {{ return(adapter.dispatch('in_batch', 'spillover')(kind)) }}
{% endmacro %}

{% macro default__in_batch(kind) %}{{ return('true') }}{% endmacro %}

{% macro duckdb__in_batch(kind) -%}
    {%- if kind == 'stored' -%}
        coalesce(getvariable('spillover_batch_number'), 1) = 1
    {%- else -%}
        {%- set column, last = {'parts': ['started_at', 'last_start'], 'log': ['viewed_at_us', 'last_at']}[kind] -%}
        {{ column }} between coalesce(getvariable('spillover_first_start'), -{{ 2 ** 62 }})
            and coalesce(getvariable('spillover_{{ last }}'), {{ 2 ** 62 }})
    {%- endif -%}
{%- endmacro %}
