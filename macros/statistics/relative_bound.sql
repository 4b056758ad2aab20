{# A bound of estimate / session_mean; lower stays below upper if the mean is negative. #}
{% macro relative_bound(sign, margin) -%}
    {{ spillover.divide('estimate', 'session_mean') }} {{ sign }} {{ spillover.divide(margin, 'abs(session_mean)') }}
{%- endmacro %}
