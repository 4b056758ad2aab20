{# Whether an experiment may have two treated arms. Like read_needs, this only glances at the vars. #}
{% macro has_arm_pairs(settings) %}
    {% set designs = settings.experiments.values() | list if settings.experiments is mapping else [] %}
    {% for design in designs if design is mapping and design.arms is mapping and design.arms | length > 2 %}
        {{ return(true) }}
    {% endfor %}
    {{ return(spillover.has_var('spillover_experiment_arms')) }}
{% endmacro %}
