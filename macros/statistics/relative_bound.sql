{# A bound of estimate / session_mean; lower stays below upper if the mean is negative. #}
{% macro relative_bound(sign, half_width) -%}
    {{ spillover.divide('estimate', 'session_mean') }}
    {{ sign }} {{ spillover.divide(half_width, 'abs(session_mean)') }}
{%- endmacro %}
