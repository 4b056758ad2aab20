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
    {% set arms = spillover.expect_named('design', design) %}
    {% set mixture = spillover.expect_named('target', target if target is mapping else {target: 1}) %}
    {% if 0 in spillover.read_shares('design', arms, []) %}
        {% do spillover.refuse('design', 'has a share of 0. Give every arm a share above 0') %}
    {% endif %}
    {% do spillover.read_shares('target', mixture, []) %}
    {% set names = design | map('string') | map('trim') | map('lower') | list %}
    {% set by_name = {} %}
    {% for part in mixture %}
        {% do by_name.update({spillover.expect_choice('target', part.name, names): part.value}) %}
    {% endfor %}
    {% set target_shares = [] %}
    {% for name in names %}
        {% do target_shares.append(by_name.get(name, 0)) %}
    {% endfor %}
    {{ return([design.values() | list, target_shares]) }}
{% endmacro %}
