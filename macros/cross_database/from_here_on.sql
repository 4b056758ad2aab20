{# The order and frame of a window over a row, its ties and all later rows. #}
{% macro from_here_on(order_by) %}
    {{ return(adapter.dispatch('from_here_on', 'spillover')(order_by)) }}
{% endmacro %}

{# Sorts backwards, because Spark and Postgres take quadratic time over a frame that runs to the end. #}
{% macro default__from_here_on(order_by) -%}
    order by {{ order_by | join(' desc, ') }} desc range between unbounded preceding and current row
{%- endmacro %}

{# Sorts forwards, so that DuckDB can use one sort for this window and the others. #}
{% macro duckdb__from_here_on(order_by) -%}
    order by {{ order_by | join(', ') }} range between current row and unbounded following
{%- endmacro %}
