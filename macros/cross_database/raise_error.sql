{# A bigint expression that fails the query with the text `message`, which must depend on the row. #}
{% macro raise_error(message) %}
    {{ return(adapter.dispatch('raise_error', 'spillover')(message)) }}
{% endmacro %}

{#
    These engines have no function that raises an error. Casting the text to a number fails, and the engine's error
    quotes it.
#}
{% macro default__raise_error(message) -%}
    cast({{ message }} as bigint)
{%- endmacro %}

{% macro duckdb__raise_error(message) -%}
    error({{ message }})
{%- endmacro %}

{% macro spark__raise_error(message) -%}
    raise_error({{ message }})
{%- endmacro %}

{% macro bigquery__raise_error(message) -%}
    error({{ message }})
{%- endmacro %}

{% macro trino__raise_error(message) -%}
    cast(fail({{ message }}) as bigint)
{%- endmacro %}
