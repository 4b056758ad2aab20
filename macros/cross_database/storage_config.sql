{#
    The config under which dbt replaces, in a stored table, exactly the values of `day` that a run has computed.
    dbt must not drop these tables on --full-refresh. The run's plan handles that flag by computing the days again.
#}
{% macro storage_config(day) %}
    {% set strategy = adapter.dispatch('storage_config', 'spillover')(day) %}
    {{ return(dict(strategy, materialized='incremental', full_refresh=false)) }}
{% endmacro %}

{% macro default__storage_config(day) %}
    {{ return({'incremental_strategy': 'delete+insert', 'unique_key': day}) }}
{% endmacro %}

{% macro spark__storage_config(day) %}
    {{ return({'incremental_strategy': 'insert_overwrite', 'partition_by': [day]}) }}
{% endmacro %}

{% macro databricks__storage_config(day) %}{{ return(spillover.default__storage_config(day)) }}{% endmacro %}

{% macro snowflake__storage_config(day) %}
    {{ return(dict(spillover.default__storage_config(day), transient=false)) }}
{% endmacro %}

{% macro bigquery__storage_config(day) %}
    {% set strategy = {'incremental_strategy': 'merge', 'unique_key': day} if day == 'day_number' else {
        'incremental_strategy': 'insert_overwrite', 'partition_by': {'field': day, 'data_type': 'date'},
    } %}
    {{ return(dict(strategy, require_partition_filter=false)) }}
{% endmacro %}


{# The part of an incremental model's config under which dbt only ever adds rows, to a table that lasts. #}
{% macro append_config() %}
    {{ return(adapter.dispatch('append_config', 'spillover')()) }}
{% endmacro %}

{% macro default__append_config() %}{{ return({'incremental_strategy': 'append'}) }}{% endmacro %}

{% macro snowflake__append_config() %}{{ return({'incremental_strategy': 'append', 'transient': false}) }}{% endmacro %}

{# A merge without a key only inserts. #}
{% macro bigquery__append_config() %}{{ return({'incremental_strategy': 'merge'}) }}{% endmacro %}


{# Readies the connection for writing days to a stored table. #}
{% macro before_storing() %}
    {% do adapter.dispatch('before_storing', 'spillover')() %}
{% endmacro %}

{% macro default__before_storing() %}{% endmacro %}

{# Without this, Spark cannot write the partitions of a table in Hive's format. #}
{% macro spark__before_storing() %}
    {% do run_query('set hive.exec.dynamic.partition.mode = nonstrict') %}
{% endmacro %}

{% macro databricks__before_storing() %}{% endmacro %}


{# Removes whole days from a stored table. #}
{% macro delete_days(table, day, values) %}
    {% do adapter.dispatch('delete_days', 'spillover')(table, day, values) if values %}
{% endmacro %}

{% macro default__delete_days(table, day, values) %}
    {% do run_query(
        'delete from ' ~ table ~ ' where ' ~ spillover.as_text(day) ~ ' in ' ~ spillover.text_list(values)
    ) %}
{% endmacro %}

{# Spark's plain files allow no `delete`. #}
{% macro spark__delete_days(table, day, values) %}
    {% if table.is_delta or table.is_iceberg or table.is_hudi %}
        {{ return(spillover.default__delete_days(table, day, values)) }}
    {% endif %}
    {% for value in values %}
        {% do run_query('alter table ' ~ table ~ ' drop if exists partition (' ~ day ~ " = '" ~ value ~ "')") %}
    {% endfor %}
{% endmacro %}

{% macro databricks__delete_days(table, day, values) %}
    {% do spillover.default__delete_days(table, day, values) %}
{% endmacro %}
