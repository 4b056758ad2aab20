{# dbt.type_float() has 32 bits on DuckDB. #}
{% macro as_double(value) -%}
    cast({{ value }} as {{ adapter.dispatch('type_double', 'spillover')() }})
{%- endmacro %}

{% macro default__type_double() %}{{ return('double precision') }}{% endmacro %}

{% macro spark__type_double() %}{{ return('double') }}{% endmacro %}

{% macro bigquery__type_double() %}{{ return('float64') }}{% endmacro %}


{% macro as_text(value) -%}
    cast({{ value }} as {{ dbt.type_string() }})
{%- endmacro %}


{% macro as_bigint(value) -%}
    cast({{ value }} as bigint)
{%- endmacro %}
