{# A list of `value`, an expression of `impression`, for each of a session's impressions. #}
{% macro list_each(value) -%}
    list_transform(impressions, lambda impression: {{ value }})
{%- endmacro %}


{% macro is_strictly_increasing(list) -%}
    (not list_contains(list_transform(list_zip({{ list }}, {{ list }}[2:]), lambda pair: pair[1] >= pair[2]), true))
{%- endmacro %}
