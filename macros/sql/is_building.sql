{# Whether the caller's parents exist and may be queried, which is not so while dbt only parses or compiles. #}
{% macro is_building() %}
    {{ return(execute and flags.WHICH in ['run', 'build', 'retry']) }}
{% endmacro %}
