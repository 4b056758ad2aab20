{# Groups by the `columns` that open the select list. By position, since they may be written with an alias. #}
{% macro group_by_first(columns) -%}
    group by {{ range(1, columns | length + 1) | join(', ') }}
{%- endmacro %}
