{# One value for each distinct combination of `columns`, of which only the first may be free text. #}
{% macro session_key(columns) %}
    {{ return(adapter.dispatch('session_key', 'spillover')(columns)) }}
{% endmacro %}

{% macro default__session_key(columns) -%}
    {%- for column in columns %}{{ spillover.as_text(column) }}{{ " || '/' || " if not loop.last }}{% endfor -%}
{%- endmacro %}

{#
    DuckDB runs on one machine, where numbering the sessions is cheap, and an integer key makes every later sort faster.
    The last column is a time. Sorting by it first stores the rows in the order in which batches read them.
#}
{% macro duckdb__session_key(columns) -%}
    cast(dense_rank() over (order by {{ columns | reverse | join(', ') }}) as uinteger)
{%- endmacro %}
