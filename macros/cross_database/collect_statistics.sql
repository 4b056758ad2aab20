{# The statement, if any, that an engine needs before it can plan joins on a table that was just built. #}
{% macro collect_statistics() %}
    {{ return(adapter.dispatch('collect_statistics', 'spillover')()) }}
{% endmacro %}

{% macro default__collect_statistics() %}{{ return('') }}{% endmacro %}

{% macro postgres__collect_statistics() %}
    {{ return('analyze ' ~ this if execute and model.config.materialized == 'table' else '') }}
{% endmacro %}
