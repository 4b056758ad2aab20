{#
    The table that an earlier run built for a model, or none. ref() cannot be used, as it would make a cycle in the
    graph.
#}
{% macro stored_relation(model_name) %}
    {% set node = graph.nodes['model.spillover.' ~ model_name] %}
    {{ return(
        adapter.get_relation(node.database, node.schema, node.alias)
        or adapter.get_relation(node.database, node.schema, node.alias ~ spillover.twin_suffix())
    ) }}
{% endmacro %}


{#
    The ledger's header: the row whose day is null, which records how the last run ended. Without that row it is the
    latest day's, and without a ledger it is empty.
#}
{% macro read_stored_header() %}
    {% set table = spillover.stored_relation('int_spillover__log_days') %}
    {% set found = run_query('select * from ' ~ table ~ ' order by log_day desc nulls first limit 1') if table %}
    {{ return(dict(zip(found.column_names | map('lower') | list, found.rows[0])) if table and found.rows else {}) }}
{% endmacro %}


{#
    A query of `columns`, a mapping of names to types, from a stored table or none. A column that the table lacks, such
    as a new metric's, is null. If `table` is text rather than a relation, it is assumed to have them all.
#}
{% macro select_stored(table, columns) -%}
    {%- set found = [] if not table else columns if table is string else spillover.column_names(table) %}
    select
        {%- for name, type in columns.items() %}
        {{ name if name in found else 'cast(null as ' ~ type ~ ') as ' ~ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    from {{ table or '(select 1 as one) as no_table where false' }}
{%- endmacro %}
