{% macro importance_weight(arm, design, target) -%}
    {%- set shares, target_shares = spillover.read_public_design(design, target) -%}
    (case {{ spillover.fold_name(arm) }}
        {%- for name in design %}
        when {{ spillover.fold_name(spillover.text_literal(name)) }}
            then {{ spillover.divide(target_shares[loop.index0], shares[loop.index0]) }}
        {%- endfor %}
        else 1
    end)
{%- endmacro %}


{# The design's and a target's shares as two lists in one order, checked like those of an experiment. #}
{% macro read_public_design(design, target) %}
    {% do spillover.read_shares('design', spillover.expect_named('design', design), may_be_zero=false) %}
    {% set names = design | map('string') | map('trim') | map('lower') | list %}
    {% set mixture = target if target is mapping else {target: 1} %}
    {{ return([design.values() | list, spillover.read_mixture('target', mixture, names)]) }}
{% endmacro %}
