{#
    The query of a stored model: the `columns` of `new_days`, and `metric_columns` for each metric. It first prepares
    the model's table, so that dbt's incremental strategy can replace the days that `new_days` holds. Any other day of
    the spans `replaced`, by default the plan's, is deleted.
#}
{% macro store_days(settings, new_days, columns, metric_columns=[], replaced=none) %}
    {%- set plan, values = spillover.read_plan(settings), dict(zip(columns, columns)) %}
    {%- for metric in settings.metrics %}
        {%- for column in metric_columns %}
            {%- do values.update({spillover.stored_name(column, metric): column ~ '_' ~ metric.number}) %}
        {%- endfor %}
    {%- endfor %}
    {%- do spillover.protect_storage() %}
    {%- do spillover.expect_stamp(settings, 'int_spillover__new_log_days', plan) %}
    {#- prepare_stored_table uses these models, and dbt finds a model's parents only while it parses. #}
    {%- do [ref('int_spillover__timed_rows'), ref('int_spillover__found_days'), ref('int_spillover__lost_days')] %}
    {%- if spillover.is_building() and model.config.materialized == 'incremental' %}
        {%- do spillover.prepare_stored_table(
            settings, plan, new_days, values, plan.days if replaced is none else replaced
        ) %}
    {%- endif %}
    {{- spillover.select_values(values, new_days) }}
{%- endmacro %}


{% macro select_values(values, source) -%}
    select
    {%- for name, value in values.items() %}
    {{ name if value == name else value ~ ' as ' ~ name }}{{ ',' if not loop.last }}
    {%- endfor %}
from {{ source }}
{%- endmacro %}


{#
    Adds to the table any column of `values` that it lacks. If the table has columns of a metric that was removed, they
    stay, and the new days get nulls in them.
#}
{% macro prepare_stored_table(settings, plan, new_days, values, replaced) %}
    {% set table, stored = this.incorporate(type='table'), spillover.stored_relation(model.name) %}
    {% do spillover.before_storing() %}
    {#
        With --defer the plan may come from another schema. It then describes the days that are stored in that schema,
        so those are the ones to keep.
    #}
    {% set own_plan, other = graph.nodes['model.spillover.int_spillover__run_plan'], model.defer_relation %}
    {% set used_plan = ref('int_spillover__run_plan') %}
    {% set is_deferred = other and (used_plan.schema | lower != own_plan.schema | lower
        or (used_plan.database or '') | lower != (own_plan.database or '') | lower
        or used_plan.identifier | lower != own_plan.alias | lower) %}
    {% set stored = adapter.get_relation(other.database, other.schema, other.alias) if is_deferred else stored %}
    {% do spillover.refuse_outdated_plan(settings, plan) if not is_deferred %}
    {% if not (plan.keeps_stored and stored) %}
        {{ return(spillover.clear_table(table, spillover.select_values(values, new_days) ~ ' where false')) }}
    {% endif %}

    {% set names = [] %}
    {% for column in adapter.get_columns_in_relation(stored) %}
        {% do names.append(column.name | lower) %}
        {% if names[-1] not in values and names[-1] != spillover.migration_mark() %}
            {% do values.update({names[-1]: 'cast(null as ' ~ column.data_type ~ ')'}) %}
        {% endif %}
    {% endfor %}
    {#
        The table is rewritten if it lacks a column, if it was just migrated, or if its days are somewhere else: in
        another schema, behind a view made by `dbt clone`, or in the twin that a killed run left.
    #}
    {% if values | list | sort != names | sort or is_deferred or stored.is_view
        or stored.identifier | lower != table.identifier | lower %}
        {% set old_values = {} %}
        {% for name in values %}{% do old_values.update({name: name if name in names else 'null'}) %}{% endfor %}
        {% do spillover.replace_table(table, spillover.select_values(values, new_days) ~ ' where false union all '
            ~ spillover.select_values(old_values, stored)) %}
    {% endif %}

    {#
        An incremental strategy replaces only the days that have new rows, so a day that has lost all of its rows is
        deleted here.
    #}
    {% set key = spillover.stored_models()[model.name] %}
    {% set emptied = run_query(
        'select distinct ' ~ spillover.as_text(key) ~ ' from ' ~ table
        ~ ' where ' ~ spillover.in_spans('log_day' if key == 'day_number' else key, replaced)
        ~ ' and ' ~ key ~ ' not in (select distinct ' ~ key ~ ' from ' ~ new_days ~ ')'
    ) %}
    {% do spillover.delete_days(load_cached_relation(table), key, emptied.rows | map(attribute=0) | list) %}
{% endmacro %}
