{#
    {better, margin} by the metric's folded name. A metric with a margin is a guardrail, and one without is a goal. One
    that is given as null is neither.
#}
{% macro read_goals(key, given, settings, problems=none) %}
    {% set goals = {} %}
    {% for item in spillover.expect_named(key, given, problems) %}
        {% set goal_key = key ~ '.' ~ item.name %}
        {% if item.name | lower not in settings.metric_keys %}
            {% do spillover.refuse(
                goal_key, 'is not a metric. Use one of: ' ~ settings.metric_keys | join(', '), problems
            ) %}
        {% endif %}
        {% do goals.update({item.name | lower: spillover.read_goal(goal_key, item.value, problems)})
            if item.value is not none %}
    {% endfor %}
    {{ return(goals) }}
{% endmacro %}


{% macro read_goal(key, given, problems) %}
    {% set goal = spillover.expect_mapping(key, given, ['better', 'margin'], problems) %}
    {{ return({
        'better': spillover.expect_choice(key ~ '.better', goal.get('better'), ['higher', 'lower'], problems),
        'margin': none if goal.get('margin') is none
            else spillover.expect_number(key ~ '.margin', goal.margin, 0, 1, problems),
    }) }}
{% endmacro %}


{# The guardrails of spillover_goals that an experiment's `own` goals do not name, not even as null. #}
{% macro dropped_guardrails(own, settings) %}
    {% set named, dropped = own | map('string') | map('trim') | map('lower') | list, [] %}
    {% for metric in settings.metrics + settings.ratio_metrics + settings.creator_metrics
        if settings.goals.get(metric.name | lower, {}).get('margin') is not none and metric.name | lower not in named %}
        {% do dropped.append(metric.name) %}
    {% endfor %}
    {{ return(dropped | join(', ') or none) }}
{% endmacro %}
