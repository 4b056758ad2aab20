{# Goes before a CTE that is cheaper to read twice than to store. #}
{% macro inlined() %}
    {{ return(adapter.dispatch('inlined', 'spillover')()) }}
{% endmacro %}

{% macro default__inlined() %}{{ return('') }}{% endmacro %}

{% macro duckdb__inlined() %}{{ return('not materialized') }}{% endmacro %}

{% macro postgres__inlined() %}{{ return('not materialized') }}{% endmacro %}
