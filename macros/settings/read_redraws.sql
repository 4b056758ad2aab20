{#
    `usual_draws` is the number of draws that every result gets. With `auto`, the results that decide get more where
    they need them: see int_spillover__redrawn_results.
#}
{% macro read_redraws(given, alpha) %}
    {% set most_draws = 1000000 %}
    {% if given | string | trim | lower == 'auto' %}
        {% set enough = (spillover.steps_to_threshold() / alpha - 1e-6) | round(0, 'ceil') | int - 1 %}
        {% set draws = [[999, enough] | max, most_draws] | min %}
        {{ return({'redraws': 'auto', 'usual_draws': draws, 'most_draws': most_draws}) }}
    {% endif %}
    {% if spillover.number_or_none(given) is none %}
        {% do spillover.refuse('spillover_redraws', 'is ' ~ given ~ '. Give a whole number, or auto') %}
    {% endif %}
    {% set draws = spillover.expect_integer('spillover_redraws', given, 1, most_draws) %}
    {{ return({'redraws': draws, 'usual_draws': draws, 'most_draws': draws}) }}
{% endmacro %}


{# An exact p-value moves in steps of 1 / (draws + 1). With `auto`, this many steps fit below a test's threshold. #}
{% macro steps_to_threshold() %}{{ return(5) }}{% endmacro %}
