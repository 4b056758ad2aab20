{# A query that yields `rows`, lists or mappings. `columns` maps each to text, integer, double, date or boolean. #}
{% macro literal_rows(columns, rows) -%}
    {%- set types = {
        'text': dbt.type_string(), 'integer': 'integer', 'double': adapter.dispatch('type_double', 'spillover')(),
        'date': 'date', 'boolean': 'boolean',
    } -%}
    {%- set fields, cells_by_column = {}, [] -%}
    {%- for name, kind in columns.items() -%}
        {%- set place, values = loop.index0, [] -%}
        {%- for row in rows or [{}] -%}
            {%- do values.append(row.get(name) if row is mapping else row[place]) -%}
        {%- endfor -%}
        {%- do fields.update({'field_' ~ loop.index: types[kind]}) -%}
        {%- do cells_by_column.append(spillover.literals_of(kind, values)) -%}
    {%- endfor -%}
    {%- set tuples = [] -%}
    {%- for place in range(cells_by_column[0] | length) -%}
        {%- do tuples.append('(' ~ cells_by_column | map(attribute=place) | join(', ') ~ ')') -%}
    {%- endfor -%}
    {#- Without the casts, a column of nulls has no type, and Snowflake's integers are as narrow as their values. #}
    select
        {%- for name, kind in columns.items() %}
        cast(field_{{ loop.index }} as {{ types[kind] }}) as {{ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    from {{ spillover.inline_table(fields, tuples) }}{{ ' limit 0' if not rows }}
{%- endmacro %}


{# The SQL for each of `values`. Calling a macro is slow in dbt, so a value that repeats is written only once. #}
{% macro literals_of(kind, values) %}
    {% set written, literals = {}, [] %}
    {% for value in values %}
        {% if kind == 'boolean' %}
            {% do literals.append('true' if value else 'false') %}
        {% elif value is none or value is undefined %}
            {% do literals.append('null') %}
        {% else %}
            {% set text = value | string %}
            {% do written.update({text: spillover.text_literal(text) if kind == 'text'
                else spillover.date_literal(text) if kind == 'date'
                else spillover.as_double(spillover.double_literal(value)) if kind == 'double'
                else text}) if text not in written %}
            {% do literals.append(written[text]) %}
        {% endif %}
    {% endfor %}
    {{ return(literals) }}
{% endmacro %}


{# A query that yields each of `values` in one column. #}
{% macro literal_column(name, kind, values) -%}
    {{ spillover.literal_rows({name: kind}, values | batch(1) | list) }}
{%- endmacro %}


{# A list for `in`, which an empty list would not be. #}
{% macro text_list(texts) -%}
    ({% for text in texts or [none] %}{{ spillover.text_literal(text) }}{{ ', ' if not loop.last }}{% endfor %})
{%- endmacro %}
