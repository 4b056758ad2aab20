{#
    The size of a batch on DuckDB, or none for a single batch: copies of an impression_id may lie anywhere in time.
    The default is 16 million values, counting a row's viewer, creator and time. Under 2 million rows, fixed costs tell.
#}
{% macro read_batch_rows(given, settings) %}
    {% if given.batch_rows is none %}
        {% set size = [16000000 // (3 + spillover.measure_columns(settings) | length), 2000000] | max %}
    {% else %}
        {% set size = spillover.expect_integer('spillover_batch_rows', given.batch_rows, 1) %}
    {% endif %}
    {{ return({'batch_rows': none if settings.columns.impression_id else size}) }}
{% endmacro %}
