{# A query that yields `rows`, lists or mappings. `columns` maps each to text, integer, double, date or boolean. #}
{% macro literal_rows(columns, rows) -%}
    {%- for row in rows or [{}] %}
    {{ 'union all ' if not loop.first }}select
        {%- for name, kind in columns.items() %}
        {%- set value = row.get(name) if row is mapping else row[loop.index0] %}
        {% if kind == 'text' %}{{ spillover.text_literal(value) }}
        {%- elif kind == 'date' %}{{ spillover.date_literal(value) }}
        {%- elif kind == 'boolean' %}{{ 'true' if value else 'false' }}
        {%- elif kind == 'double' %}
            {{- spillover.as_double('null' if value is none else spillover.double_literal(value)) }}
        {%- else %}{{ 'cast(null as integer)' if value is none else value }}
        {%- endif %} as {{ name }}{{ ',' if not loop.last }}
        {%- endfor %}
    {%- endfor %}{{ ' limit 0' if not rows }}
{%- endmacro %}


{# A query that yields each of `values` in one column. #}
{% macro literal_column(name, kind, values) -%}
    {{ spillover.literal_rows({name: kind}, values | batch(1) | list) }}
{%- endmacro %}


{# A list for `in`, which an empty list would not be. #}
{% macro text_list(texts) -%}
    ({% for text in texts or [none] %}{{ spillover.text_literal(text) }}{{ ', ' if not loop.last }}{% endfor %})
{%- endmacro %}
