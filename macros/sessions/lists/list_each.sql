{# A list of `value`, an expression of `impression`, for each of a session's impressions. #}
{% macro list_each(value) -%}
    list_transform(impressions, lambda impression: {{ value }})
{%- endmacro %}
