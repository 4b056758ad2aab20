{#
    A DuckDB table that is filled in one transaction by running its query once for each batch of whole sessions.
    Work that fits in memory is several times faster than work that spills. The rows are chosen by in_batch().
#}
{% materialization spillover_batched_table, adapter='duckdb' %}
    {% set target_relation = this.incorporate(type='table') %}
    {% set existing = load_cached_relation(this) %}
    {% set build = make_intermediate_relation(target_relation) %}

    {{ drop_relation_if_exists(load_cached_relation(build)) }}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% set settings = spillover.settings() %}
    {% for batch in spillover.session_batches(settings, ref(settings.chains.sessions[-1])) %}
        {% call statement('main') %}
            {%- for name, value in batch.items() %}
            set variable spillover_{{ name }} = {{ value }};
            {%- endfor %}
            {{ 'create table ' ~ build ~ ' as' if loop.first else 'insert into ' ~ build }} ({{ sql }}
            );
            reset variable spillover_first_start;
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
