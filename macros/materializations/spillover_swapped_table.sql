{% macro swap_suffix() %}{{ return('__previous') }}{% endmacro %}


{#
    A Spark table that is built beside the old one and then renamed, so that it may read its old self and a killed run
    loses nothing. Each build has a name of its own, since Spark refuses a folder that a killed build left behind.
#}
{% materialization spillover_swapped_table, adapter='spark' %}
    {% set target_relation = this.incorporate(type='table') %}
    {% set existing = load_cached_relation(this) %}
    {% set previous = target_relation.incorporate(path={'identifier': this.identifier ~ spillover.swap_suffix()}) %}
    {% set build_prefix = this.identifier ~ '__build_' %}
    {% set build = target_relation.incorporate(path={'identifier': build_prefix ~ invocation_id[:8]}) %}

    {{ run_hooks(pre_hooks) }}
    {% for row in run_query('show tables in ' ~ this.schema ~ " like '" ~ build_prefix ~ "*'").rows %}
        {% do adapter.drop_relation(target_relation.incorporate(path={'identifier': row[1]})) %}
    {% endfor %}
    {% call statement('main') %}{{ create_table_as(false, build, sql) }}{% endcall %}
    {% do adapter.cache_added(build) %}

    {% if existing %}
        {% do adapter.drop_relation(previous) if load_cached_relation(previous) %}
        {% do adapter.rename_relation(existing, previous) %}
    {% endif %}
    {% do adapter.rename_relation(build, target_relation) %}
    {% do adapter.drop_relation(previous) if load_cached_relation(previous) %}

    {% do apply_grants(target_relation, config.get('grants'), should_revoke=true) %}
    {% do persist_docs(target_relation, model) %}
    {{ run_hooks(post_hooks) }}
    {{ return({'relations': [target_relation]}) }}
{% endmaterialization %}
