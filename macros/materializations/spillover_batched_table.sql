{#
    A DuckDB table that is filled in one transaction by running its query once for each batch of whole sessions.
    Sorts that fit in memory are several times faster than one that spills. The query filters with in_batch().
#}
{% materialization spillover_batched_table, adapter='duckdb' %}
    {% set target_relation = this.incorporate(type='table') %}
    {% set existing = load_cached_relation(this) %}
    {% set build = make_intermediate_relation(target_relation) %}

    {{ drop_relation_if_exists(load_cached_relation(build)) }}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% for batch in spillover.session_batches(spillover.settings()) %}
        {% call statement('main') %}
            set variable spillover_batch_number = {{ loop.index }};
            {%- for name, value in batch.items() %}
            set variable spillover_{{ name }} = {{ value }};
            {%- endfor %}
            {{ 'create table ' ~ build ~ ' as' if loop.first else 'insert into ' ~ build }} ({{ sql }}
            );
        {% endcall %}
    {% endfor %}

    {% do adapter.drop_relation(existing) if existing %}
    {% do adapter.rename_relation(build, target_relation) %}
    {{ run_hooks(post_hooks, inside_transaction=true) }}
    {% do apply_grants(target_relation, config.get('grants'), should_revoke=true) %}
    {% do persist_docs(target_relation, model) %}
    {{ adapter.commit() }}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({'relations': [target_relation]}) }}
{% endmaterialization %}


{# Copies of an impression_id may lie anywhere in time, so such a log is one batch. #}
{% macro session_batches(settings) %}
    {% set query %}
        with minutes as (
            select min(started_at) as first_start, max(started_at) as last_start, max(last_at) as last_at, sum(log_rows) as log_rows
            from {{ spillover.stored_relation('int_spillover__session_parts') }}
            where session_day >= coalesce(first_day, session_day)
            group by started_at // 60000000
        )
        select min(first_start), max(last_start), max(last_at)
        from (select *, (sum(log_rows) over (order by first_start) - 1) // {{ settings.batch_rows }} as batch from minutes)
        group by batch
        order by batch
    {% endset %}
    {% set batches = [] %}
    {% for row in ([] if settings.columns.impression_id else run_query(query).rows) %}
        {% do batches.append({'first_start': row[0] | int, 'last_start': row[1] | int, 'last_at': row[2] | int}) %}
    {% endfor %}
    {{ return(batches or [{'first_start': 'null', 'last_start': 'null', 'last_at': 'null'}]) }}
{% endmacro %}
