{#
    A column for each step from the log to the stored tables, whose name tells what the step was built for. A step
    refuses to follow one with another stamp, so no selection of models can store a mix. A name costs no query to read.
    Steps that are replayed inside another model get none.
#}
{% macro stamp(settings) -%}
    {%- set steps = settings.steps.rows[:1] + settings.steps.log_to_credit
        + ['int_spillover__new_creator_days', 'int_spillover__new_session_lengths', 'int_spillover__new_log_days'] -%}
    {%- if model.name in steps -%}
        {%- set plan, place = spillover.read_plan(settings), steps.index(model.name) -%}
        {%- do spillover.expect_stamp(settings, steps[place - 1], plan) if place > 0 -%}
        true as {{ spillover.stamp_name(settings, model.name, plan) }},
    {%- endif -%}
{%- endmacro %}


{# A view holds as long as the plan's days do, and a table for one run. Without a plan, only the settings count. #}
{% macro stamp_name(settings, model_name, plan=none) %}
    {% set is_view = execute and graph.nodes['model.spillover.' ~ model_name].config.materialized == 'view' %}
    {% set made_for = '' if not plan else tojson(plan.days) if is_view else plan.run_id %}
    {{ return('stamp_' ~ local_md5(model_name ~ spillover.fingerprint(settings) ~ made_for)[:8]) }}
{% endmacro %}


{% macro expect_stamp(settings, model_name, plan=none) %}
    {% set built, stamp = ref(model_name), spillover.stamp_name(settings, model_name, plan) %}
    {% if spillover.is_building() %}
        {% set table = adapter.get_relation(built.database, built.schema, built.identifier) %}
        {% set columns = adapter.get_columns_in_relation(table) if table else [] %}
        {% do spillover.refuse_stale(built) if stamp not in columns | map(attribute='name') | map('lower') | list %}
    {% endif %}
{% endmacro %}


{% macro refuse_stale(table) %}
    {% do spillover.protect_sums(
        table.render() ~ ' was built by an earlier run, or with other settings. '
        ~ 'Run the whole package: dbt run --select package:spillover'
    ) %}
{% endmacro %}
