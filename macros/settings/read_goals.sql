{# {better, margin} by the metric's folded name. A metric with a margin is a guardrail, and one without is a goal. #}
{% macro read_goals(key, given, settings, problems=none) %}
    {% set goals = {} %}
    {% for item in spillover.expect_named(key, given, problems) %}
        {% set goal_key = key ~ '.' ~ item.name %}
        {% if item.name | lower not in settings.metric_keys %}
            {% do spillover.refuse(
                goal_key, 'is not a metric. Use one of: ' ~ settings.metric_keys | join(', '), problems
            ) %}
        {% endif %}
        {% set goal = spillover.expect_mapping(goal_key, item.value, ['better', 'margin'], problems) %}
        {% do goals.update({item.name | lower: {
            'better': spillover.expect_choice(goal_key ~ '.better', goal.get('better'), ['higher', 'lower'], problems),
            'margin': none if goal.get('margin') is none
                else spillover.expect_number(goal_key ~ '.margin', goal.margin, 0, 1, problems),
        }}) %}
    {% endfor %}
    {{ return(goals) }}
{% endmacro %}
