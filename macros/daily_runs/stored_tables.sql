{# What an earlier run left of a model, or none. ref() would close a cycle. #}
{% macro stored_relation(model_name) %}
    {% set node = graph.nodes['model.spillover.' ~ model_name] %}
    {{ return(
        adapter.get_relation(node.database, node.schema, node.alias)
        or adapter.get_relation(node.database, node.schema, node.alias ~ spillover.twin_suffix())
    ) }}
{% endmacro %}


{# The ledger's row of the null day, which tells how the last run ended, or else its latest. Empty if there is none. #}
{% macro read_stored_header() %}
    {% set table = spillover.stored_relation('int_spillover__log_days') %}
    {% set found = run_query('select * from ' ~ table ~ ' order by log_day desc nulls first limit 1') if table %}
    {{ return(dict(zip(found.column_names | map('lower') | list, found.rows[0])) if table and found.rows else {}) }}
{% endmacro %}


{# A query of `columns`, each with its type, from a stored table of any version. What is missing is null.
   A table that is given as text is taken to be of this version. #}
{% macro select_stored(settings, table, columns) -%}
    {%- set found = spillover.stored_columns(settings, table) if table and table is not string else {} %}
    select
        {%- for name, type in columns.items() %}
        {{ found.get(name, 'cast(null as ' ~ type ~ ')') if found or not table else name }} as {{ name }}
        {{- ',' if not loop.last }}
        {%- endfor %}
    from {{ table or '(select 1 as one) as no_table where false' }}
{%- endmacro %}
