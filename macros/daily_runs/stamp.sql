{#
    A column for each model from the log to the stored tables, whose name tells what it was built for. A model
    refuses to follow one with another stamp, so no selection of models can store a mix. A name costs no query to read.
    Models that are replayed inside another model get none.
#}
{% macro stamp(settings) -%}
    {%- set chains = settings.chains -%}
    {%- set chain = chains.rows + chains.sessions + chains.levels + chains.impressions + chains.credit
        + ['int_spillover__new_creator_days', 'int_spillover__new_session_lengths', 'int_spillover__new_log_days'] -%}
    {%- if model.name in chain -%}
        {%- set plan, place = spillover.read_plan(settings), chain.index(model.name) -%}
        {%- do spillover.expect_stamp(settings, chain[place - 1], plan) if place > 0 -%}
        true as {{ spillover.stamp_name(settings, model.name, plan) }},
    {%- endif -%}
{%- endmacro %}


{# A view holds as long as the plan's days do, and a table for one run. Without a plan, only the settings count. #}
{% macro stamp_name(settings, model_name, plan=none) %}
    {% set is_view = execute and graph.nodes['model.spillover.' ~ model_name].config.materialized == 'view' %}
    {% set made_for = '' if not plan else tojson(plan.days) if is_view else plan.run_id %}
    {% set parts = [model_name, spillover.format_version(), spillover.fingerprint(settings), made_for] %}
    {{ return('stamp_' ~ local_md5(parts | join)[:8]) }}
{% endmacro %}


{% macro expect_stamp(settings, model_name, plan=none) %}
    {% set built, stamp = ref(model_name), spillover.stamp_name(settings, model_name, plan) %}
    {% if spillover.is_building() %}
        {% set table = adapter.get_relation(built.database, built.schema, built.identifier) %}
        {% do spillover.refuse_stale(built) if not table or stamp not in spillover.column_names(table) %}
    {% endif %}
{% endmacro %}


{# If an earlier command had a part in the plan, the log may since have lost a day that the plan replaces. #}
{% macro refuse_outdated_plan(settings, plan) %}
    {% set is_new = plan.run_id == invocation_id and 'model.spillover.int_spillover__lost_days' in selected_resources
        and 'model.spillover.int_spillover__found_days' in selected_resources %}
    {% if not is_new and settings.expired_days != 'discard' and spillover.read_stored_header().is_incremental %}
        {% set query %}
            with in_log as ({{ spillover.rows_by_day(
                settings, ref('int_spillover__timed_rows'), spillover.reads_days(settings, plan.days)
            ) }})

            select log_day
            from ({{ spillover.with_expiry(spillover.stored_relation('int_spillover__log_days'), 'in_log') }}) as judged
            where is_expired and {{ spillover.in_spans('log_day', plan.days) }}
                and {{ spillover.is_plausible_time('first_at') }}
                and log_day not in (select log_day from {{ ref('int_spillover__lost_days').render() }})
        {% endset %}
        {% do spillover.refuse_stale(ref('int_spillover__run_plan')) if run_query(query).rows %}
    {% endif %}
{% endmacro %}


{% macro refuse_stale(table) %}
    {% do spillover.stop_run(
        table.render() ~ ' was built by an earlier run, or with other settings. '
        ~ 'Run the whole package: dbt run --select package:spillover'
    ) %}
{% endmacro %}


{#
    The package's models that the current one is computed from and that this run does not build. Only the list of
    metrics, which reads nothing, may be left out. An orchestrator that runs one model at a time gets none either.
#}
{% macro unselected_ancestors() %}
    {% set prefix, selected, left_out = 'model.spillover.', [], [] %}
    {% for id in (selected_resources if spillover.is_building() else []) if id.startswith(prefix) %}
        {% do selected.append(id) %}
    {% endfor %}
    {% set found = [prefix ~ model.name] %}
    {% for place in range(graph.nodes | length if selected | length > 1 else 0) %}
        {% for id in (graph.nodes[found[place]].depends_on.nodes if place < found | length else []) %}
            {% if id.startswith(prefix) and id not in found %}
                {% do found.append(id) %}
                {% do left_out.append(graph.nodes[id].name) if id not in selected %}
            {% endif %}
        {% endfor %}
    {% endfor %}
    {{ return(left_out | reject('eq', 'stg_spillover__metrics') | list) }}
{% endmacro %}
