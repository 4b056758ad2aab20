{% macro text_literal(text) %}
    {% if text is none %}
        {{ return(spillover.as_text('null')) }}
    {% endif %}
    {{ return(adapter.dispatch('text_literal', 'spillover')(text | string)) }}
{% endmacro %}

{% macro default__text_literal(text) %}
    {{ return("'" ~ text.replace("'", "''") ~ "'") }}
{% endmacro %}

{# Spark would otherwise substitute ${name} even inside a string. #}
{% macro spark__text_literal(text) %}
    {{ return(spillover.backslash_literal(text).replace('${', '$\\{')) }}
{% endmacro %}

{% macro snowflake__text_literal(text) %}{{ return(spillover.backslash_literal(text)) }}{% endmacro %}

{% macro bigquery__text_literal(text) %}{{ return(spillover.backslash_literal(text)) }}{% endmacro %}

{# dbt-trino splits SQL into statements, and would take a backslash before a quote for an escape. #}
{% macro trino__text_literal(text) %}
    {% set escaped = spillover.default__text_literal(text.replace('\\', '\\005C')) %}
    {{ return('U&' ~ escaped if '\\' in text else escaped) }}
{% endmacro %}

{% macro backslash_literal(text) %}
    {% set escaped = text.replace('\\', '\\\\').replace("'", "\\'") %}
    {{ return("'" ~ escaped.replace('\n', '\\n').replace('\r', '\\r') ~ "'") }}
{% endmacro %}


{# `day` is a date, its ISO text or none. #}
{% macro date_literal(day) -%}
    cast({{ "'" ~ day ~ "'" if day else 'null' }} as date)
{%- endmacro %}


{#
    A number with an exponent, which most engines read as a double and not as a decimal, in the same text under every
    dbt. dbt 2 cannot format a float, and prints the same shortest digits as dbt 1 but never an exponent.
#}
{% macro double_literal(number) %}
    {% set parts = (number | float | abs | string).split('e') %}
    {% set whole = parts[0].split('.')[0] %}
    {% set padded = parts[0].replace('.', '') %}
    {% set digits = padded.lstrip('0') %}
    {% if not digits %}
        {{ return('0.0e0') }}
    {% endif %}
    {% set zeros = (padded | length) - (digits | length) %}
    {% set exponent = (parts[1] | int if parts | length > 1 else 0) + (whole | length) - zeros - 1 %}
    {{ return(('-' if number < 0 else '') ~ digits[0] ~ '.' ~ (digits[1:].rstrip('0') or '0') ~ 'e' ~ exponent) }}
{% endmacro %}
