{# Text that is never null and differs whenever the values do, so that a plain hash join can match nulls. #}
{% macro null_safe(text) -%}
    coalesce('=' || {{ text }}, '')
{%- endmacro %}
