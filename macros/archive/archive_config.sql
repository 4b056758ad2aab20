{# The tables that hold closed results, and cannot be built again. #}
{% macro archive_models() %}{{ return(['spillover__archive', 'spillover__archive_details']) }}{% endmacro %}


{# The config under which dbt only ever adds rows. #}
{% macro archive_config() %}
    {{ return(dict(spillover.append_config(), materialized='incremental', full_refresh=false, unique_key=none)) }}
{% endmacro %}
