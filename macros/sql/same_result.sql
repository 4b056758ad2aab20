{# A join condition: the same comparison and metric, and the same further keys. #}
{% macro same_result(left, right, further_keys) -%}
    {%- for key in ['comparison_number', 'metric_number'] + further_keys -%}
        {{ ' and ' if not loop.first }}{{ left }}.{{ key }} = {{ right }}.{{ key }}
    {%- endfor -%}
{%- endmacro %}
