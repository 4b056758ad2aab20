{# The form in which experiment and arm names are compared. #}
{% macro fold_name(name) -%}
    lower(trim({{ spillover.as_text(name) }}))
{%- endmacro %}
