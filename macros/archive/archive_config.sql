{# The config under which dbt only ever adds rows. BigQuery does that by a merge without a key. #}
{% macro archive_config() %}
    {% set strategy = {'incremental_strategy': 'merge' if target.type == 'bigquery' else 'append'} %}
    {% do strategy.update({'transient': false}) if target.type == 'snowflake' %}
    {{ return(dict(strategy, materialized='incremental', full_refresh=false, unique_key=none)) }}
{% endmacro %}
