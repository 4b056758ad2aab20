{# Users' names never become identifiers: metrics, features and the like are columns prefix_1, prefix_2, ... #}
{% macro numbered(prefix, items) %}
    {% set names = [] %}
    {% for number in range(1, (items if items is number else items | length) + 1) %}
        {% do names.append(prefix ~ '_' ~ number) %}
    {% endfor %}
    {{ return(names) }}
{% endmacro %}


{# The one of those columns that a row's `number` names. #}
{% macro pick(prefix, number, items) -%}
    case {{ number }}
        {%- for column in spillover.numbered(prefix, items) %} when {{ loop.index }} then {{ column }}{% endfor %} end
{%- endmacro %}
