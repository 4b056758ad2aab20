{# The names of a table's columns, in lower case, since engines differ in how they report them. #}
{% macro column_names(table) %}
    {{ return(adapter.get_columns_in_relation(table) | map(attribute='name') | map('lower') | list) }}
{% endmacro %}
