{# A join condition: the same comparison and metric, and the same further keys. #}
{% macro same_result(left, right, further_keys) -%}
    {%- for key in ['comparison_number', 'metric_number'] + further_keys -%}
        {{ ' and ' if not loop.first }}{{ left }}.{{ key }} = {{ right }}.{{ key }}
    {%- endfor -%}
{%- endmacro %}


{# A join condition: the same comparison and metric, in the same slice and the same value of a creator segment. #}
{% macro same_slice(left, right) -%}
    {{ spillover.same_result(left, right, ['slice_number', 'creator_segment_number', 'creator_segment_key']) }}
{%- endmacro %}
