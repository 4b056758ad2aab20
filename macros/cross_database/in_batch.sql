{# Makes the calling model a table that is built in batches, on an engine that gains from it. #}
{% macro build_in_batches() %}
    {% set materialization = adapter.dispatch('batched_materialization', 'spillover')() %}
    {% do config(materialized=materialization) if materialization %}
    {{ return('') }}
{% endmacro %}

{% macro default__batched_materialization() %}{{ return(none) }}{% endmacro %}

{% macro duckdb__batched_materialization() %}{{ return('spillover_batched_table') }}{% endmacro %}


{#
    The condition under which a row of `log_rows` and its row of `sessions` belong to the current batch of
    spillover_batched_table. Other engines, and DuckDB outside that materialization, have one batch.
#}
{% macro in_batch(settings) %}
    {{ return(adapter.dispatch('in_batch', 'spillover')() if settings.batch_rows else 'true') }}
{% endmacro %}

{% macro default__in_batch() %}{{ return('true') }}{% endmacro %}

{#
    DuckDB skips the rest of the log only if the column is compared with constants of its own type, which may or may not
    have a time zone.
#}
{% macro duckdb__in_batch() -%}
    {%- set first_start = "getvariable('spillover_first_start')" -%}
    ({{ first_start }} is null or (
        sessions.started_at between {{ first_start }} and getvariable('spillover_last_start')
        and log_rows.viewed_at between
            {%- for micros in [first_start ~ '::bigint - 1', "getvariable('spillover_last_at')::bigint + 1"] %}
            cast_to_type(make_timestamp({{ micros }})::text || '+00', log_rows.viewed_at){{ ' and' if loop.first }}
            {%- endfor %}
    ))
{%- endmacro %}
