{# The standard error after `days`, as a share of today's, from a row of int_spillover__projections. #}
{% macro error_after(days) -%}
    sqrt(lasting_share + (1 - lasting_share) * {{ spillover.divide('days_so_far', days) }})
{%- endmacro %}
