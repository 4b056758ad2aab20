{# A division that gives null for a denominator of 0, and never rounds to a whole number. #}
{% macro divide(numerator, denominator) -%}
    ({{ spillover.as_double(numerator) }} / nullif({{ denominator }}, 0))
{%- endmacro %}


{# Several times faster than power(). #}
{% macro square(value) -%}
    (({{ value }}) * ({{ value }}))
{%- endmacro %}


{# NaN fails this on every engine. The bound keeps fourth powers of sums within a double. #}
{% macro is_finite(value) -%}
    abs({{ value }}) <= 1e50
{%- endmacro %}


{#
    When terms of size `scale` cancel, rounding error is left, and would be tested as if it were data. This makes it 0.
#}
{% macro without_rounding(value, scale, tolerance='1e-9') -%}
    case when abs({{ value }}) <= {{ tolerance }} * ({{ scale }}) then 0 else {{ value }} end
{%- endmacro %}


{% macro count_where(condition) -%}
    count(case when {{ condition }} then 1 end)
{%- endmacro %}


{% macro sum_where(condition, value) -%}
    sum(case when {{ condition }} then {{ value }} else 0 end)
{%- endmacro %}
