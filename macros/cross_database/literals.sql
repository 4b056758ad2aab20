{% macro text_literal(text) %}
    {{ return(spillover.as_text('null') if text is none else adapter.dispatch('text_literal', 'spillover')(text | string)) }}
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

{% macro backslash_literal(text) %}
    {{ return("'" ~ text.replace('\\', '\\\\').replace("'", "\\'").replace('\n', '\\n') ~ "'") }}
{% endmacro %}


{% macro date_literal(day) -%}
    cast({{ "'" ~ day.isoformat() ~ "'" if day else 'null' }} as date)
{%- endmacro %}
