{# The config under which dbt replaces, in a stored table, exactly the values of `day` that a run has computed. #}
{% macro storage_config(day) %}
    {% set strategy = {'incremental_strategy': 'delete+insert', 'unique_key': day} %}
    {% if target.type == 'spark' %}
        {% set strategy = {'incremental_strategy': 'insert_overwrite', 'partition_by': [day]} %}
    {% elif target.type == 'bigquery' %}
        {% set strategy = {'incremental_strategy': 'merge', 'unique_key': day} if day == 'day_number' else {
            'incremental_strategy': 'insert_overwrite', 'partition_by': {'field': day, 'data_type': 'date'},
        } %}
        {% do strategy.update({'require_partition_filter': false}) %}
    {% elif target.type == 'snowflake' %}
        {% do strategy.update({'transient': false}) %}
    {% endif %}
    {#
        dbt must not drop these tables on --full-refresh. The run's plan handles that flag by computing the days again.
    #}
    {{ return(dict(strategy, materialized='incremental', full_refresh=false)) }}
{% endmacro %}


{# Removes whole days from a stored table. Spark's plain files allow no `delete`. #}
{% macro delete_days(table, day, values) %}
    {% if target.type == 'spark' and not (table.is_delta or table.is_iceberg or table.is_hudi) %}
        {% for value in values %}
            {% do run_query('alter table ' ~ table ~ ' drop if exists partition (' ~ day ~ " = '" ~ value ~ "')") %}
        {% endfor %}
    {% elif values %}
        {% do run_query(
            'delete from ' ~ table ~ ' where ' ~ spillover.as_text(day) ~ ' in ' ~ spillover.text_list(values)
        ) %}
    {% endif %}
{% endmacro %}
