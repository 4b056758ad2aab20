{#
    Readies spillover__archive_details for dbt's one insert, and gives the query of that insert. `parts` are sources for
    union_by_name, which `ctes` define. The table is rewritten first if its rows are elsewhere or it lacks a column.
#}
{% macro store_details(tables, ctes, parts) %}
    {% set stored, types, names = [], [], [] %}
    {% for table in tables %}
        {% set is_copied = ' where closing_id not in (select closing_id from ' ~ tables[0] ~ ')' if not loop.first %}
        {% do stored.append({
            'table': '(select * from ' ~ table ~ is_copied ~ ')', 'columns': spillover.column_names(table),
        }) %}
        {% do names.extend(stored[-1].columns) %}
    {% endfor %}
    {% for part in parts %}
        {% do types.append(dict(part, is_empty=true)) %}
        {% do names.extend(part.columns) %}
    {% endfor %}
    {% if not tables %}
        {{ return(ctes ~ spillover.union_by_name(parts)) }}
    {% elif spillover.is_stored_elsewhere(tables) or names | reject('in', stored[0].columns) | list %}
        {% do spillover.replace_table(this.incorporate(type='table'), ctes ~ spillover.union_by_name(stored + types)) %}
    {% endif %}
    {{ return(ctes ~ spillover.union_by_name([{'table': this, 'columns': names, 'is_empty': true}] + parts)) }}
{% endmacro %}


{# A query of the days that closed results used, as earlier runs stored them. ref() would make a cycle in the graph. #}
{% macro kept_inputs() -%}
    {%- set columns = {
        'closing_id': 'text', 'day': 'date', 'is_history': 'boolean', 'log_rows': 'integer', 'first_at': 'integer',
        'activity_rows': 'integer',
    } %}
    {%- for table in spillover.archive_tables('spillover__archive_details') %}
    {{ 'union distinct ' if not loop.first }}select {{ columns | join(', ') }} from {{ table }} where part = 'inputs'
    {%- else %}
    {{- spillover.literal_rows(columns, []) }}
    {%- endfor %}
{%- endmacro %}
