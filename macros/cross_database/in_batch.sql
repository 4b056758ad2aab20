{#
    The condition under which a session part, a staged log row or a stored row belongs to the current batch of
    spillover_batched_table. Other engines, and DuckDB outside that materialization, have one batch.
#}
{% macro in_batch(kind) %}
    {{ return(adapter.dispatch('in_batch', 'spillover')(kind)) }}
{% endmacro %}

{% macro default__in_batch(kind) %}{{ return('true') }}{% endmacro %}

{% macro duckdb__in_batch(kind) -%}
    {%- set first_start = "getvariable('spillover_first_start')" -%}
    {%- if kind == 'stored' -%}
        coalesce(getvariable('spillover_batch_number'), 1) = 1
    {%- elif kind == 'parts' -%}
        ({{ first_start }} is null or started_at between {{ first_start }} and getvariable('spillover_last_start'))
    {%- else -%}
        {#- Constants of the bare column's own type, with or without a zone, let DuckDB skip the rest of the log. -#}
        ({{ first_start }} is null or viewed_at between
            {%- for micros in [first_start ~ '::bigint - 1', "getvariable('spillover_last_at')::bigint + 1"] %}
            cast_to_type(make_timestamp({{ micros }})::text || '+00', viewed_at){{ ' and' if loop.first }}
            {%- endfor %})
    {%- endif -%}
{%- endmacro %}
