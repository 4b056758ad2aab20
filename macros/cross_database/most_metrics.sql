{# How many metrics fit into a row of the daily sums, where each takes seven columns. #}
{% macro most_metrics() %}
    {{ return(adapter.dispatch('most_metrics', 'spillover')()) }}
{% endmacro %}

{% macro default__most_metrics() %}{{ return(200) }}{% endmacro %}

{# A row of PostgreSQL holds about 1,000 numbers. #}
{% macro postgres__most_metrics() %}{{ return(130) }}{% endmacro %}
