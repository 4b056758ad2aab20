{% macro refuse_combinations(settings) %}
    {% for key, objectives in {'discount': ['discounted'], 'horizon': ['finite_horizon', 'average']}.items() %}
        {% if settings[key] is none and settings.objective in objectives %}
            {% do spillover.refuse(
                'spillover_' ~ key, 'is missing. Set it for spillover_objective: ' ~ settings.objective
            ) %}
        {% elif settings[key] is not none and settings.objective not in objectives %}
            {% do spillover.refuse(
                'spillover_' ~ key,
                'has no effect. Remove it, or set spillover_objective to ' ~ objectives | join(' or ')
            ) %}
        {% endif %}
    {% endfor %}

    {% set stepwise = settings.stepwise_estimators and 'the estimator ' ~ settings.stepwise_estimators[0].name %}
    {% if settings.objective == 'average' and stepwise %}
        {% do spillover.refuse_pair(
            'spillover_objective: average', stepwise, 'Products of weights have no meaning over a window of steps'
        ) %}
    {% endif %}
    {% if (settings.exact_test or settings.by_day) and (settings.usual_draws + 1) * settings.alpha < 1 - 1e-9 %}
        {% do spillover.refuse('spillover_redraws', 'is too small ever to reach spillover_alpha. Give at least '
            ~ (1 / settings.alpha - 1) | round(0, 'ceil') | int) %}
    {% endif %}
    {% if settings.columns.shown and (stepwise or settings.objective == 'average') %}
        {% do spillover.refuse_pair(
            'spillover_columns.shown', stepwise or 'spillover_objective: average', 'A ghost row is no step of its own'
        ) %}
    {% endif %}
    {% for key in ['incremental', 'by_day'] if settings[key] and settings.trajectory == 'viewer' %}
        {% do spillover.refuse_pair(
            'spillover_trajectory: viewer', 'spillover_' ~ key, 'Such a trajectory has no day of its own'
        ) %}
    {% endfor %}
{% endmacro %}
