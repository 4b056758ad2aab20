{#
    Replaces `table` with the result of `query`, which may read the old table. If the run is killed at any point, one
    whole copy is left: either the table itself or its twin, named `<name>__previous`.
#}
{% macro replace_table(table, query, statement_name='replace_table') %}
    {% set twin = table.incorporate(path={'identifier': table.identifier ~ spillover.twin_suffix()}) %}
    {% do adapter.drop_relation(twin) if load_cached_relation(twin) and load_cached_relation(table) %}
    {% do adapter.dispatch('replace_table', 'spillover')(table, twin, query, statement_name) %}
    {% do adapter.drop_relation(twin) if load_cached_relation(twin) %}
{% endmacro %}

{% macro twin_suffix() %}{{ return('__previous') }}{% endmacro %}

{% macro create_table(table, query, statement_name) %}
    {% call statement(statement_name) %}{{ create_table_as(false, table, query) }}{% endcall %}
    {# Without dbt_created, dbt would not find the table in its cache on Snowflake, which stores names in upper case. #}
    {% do adapter.cache_added(table.incorporate(dbt_created=true)) %}
{% endmacro %}

{# Copies rather than renames, because BigQuery's adapter cannot rename a table. #}
{% macro default__replace_table(table, twin, query, statement_name) %}
    {% set existing = load_cached_relation(table) %}
    {% if existing %}
        {% do spillover.create_table(twin, query, statement_name) %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% do spillover.create_table(table, 'select * from ' ~ twin if existing else query, statement_name) %}
{% endmacro %}

{% macro databricks__replace_table(table, twin, query, statement_name) %}
    {% do spillover.default__replace_table(table, twin, query, statement_name) %}
{% endmacro %}

{# Each build has a name of its own, since Spark refuses a folder that a killed build left behind. #}
{% macro spark__replace_table(table, twin, query, statement_name) %}
    {% set existing, prefix = load_cached_relation(table), table.identifier ~ '__build_' %}
    {% set build = table.incorporate(path={'identifier': prefix ~ invocation_id[:8]}) %}
    {% for row in run_query('show tables in ' ~ table.schema ~ " like '" ~ prefix ~ "*'").rows %}
        {% do adapter.drop_relation(table.incorporate(path={'identifier': row[1]})) %}
    {% endfor %}
    {% do spillover.create_table(build, query, statement_name) %}
    {% do adapter.rename_relation(existing, twin) if existing %}
    {% do adapter.rename_relation(build, table) %}
{% endmacro %}


{# Removes the rows and the old columns of `table`. `no_rows` is a query of its new columns. #}
{% macro clear_table(table, no_rows) %}
    {% do adapter.dispatch('clear_table', 'spillover')(table, no_rows) %}
{% endmacro %}

{% macro default__clear_table(table, no_rows) %}
    {% do adapter.drop_relation(load_cached_relation(table)) if load_cached_relation(table) %}
{% endmacro %}

{# Leaves an empty table, because a killed first build would leave a folder that blocks the next one. #}
{% macro spark__clear_table(table, no_rows) %}{% do spillover.replace_table(table, no_rows) %}{% endmacro %}

{% macro databricks__clear_table(table, no_rows) %}{% do spillover.default__clear_table(table, no_rows) %}{% endmacro %}
