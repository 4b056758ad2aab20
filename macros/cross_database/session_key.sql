{# One value for each distinct combination of `columns`, of which only the first may be free text. #}
{% macro session_key(columns) %}
    {{ return(adapter.dispatch('session_key', 'spillover')(columns)) }}
{% endmacro %}

{% macro default__session_key(columns) -%}
    {%- for column in columns %}{{ spillover.as_text(column) }}{{ " || '/' || " if not loop.last }}{% endfor -%}
{%- endmacro %}

{# On one machine numbering the sessions is cheap, and an integer makes every later sort faster. #}
{% macro duckdb__session_key(columns) -%}
    dense_rank() over (order by {{ columns | join(', ') }})
{%- endmacro %}
