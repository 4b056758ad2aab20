{% macro read_estimators(settings) %}
    {% set catalog = spillover.estimator_catalog() %}
    {% set names = [] %}
    {% for name in spillover.expect_list('spillover_estimators', settings.estimators) %}
        {% do names.append(spillover.expect_choice(
            'spillover_estimators[' ~ loop.index0 ~ ']', name, catalog | reject('eq', 'interference') | list
        )) %}
    {% endfor %}

    {# The summary needs these three, whichever rows the results show. #}
    {% set computed = [] %}
    {% for name in (names + ['naive', 'dq_dr', 'interference']) | unique %}
        {% do computed.append(dict(catalog[name], name=name)) %}
    {% endfor %}

    {#
        The outcomes Y to sum: that of each estimator, of the linear estimator that it builds on, and of its baseline
        without history.
    #}
    {% set outcomes = [] %}
    {% for estimator in computed %}
        {% for name in [estimator.linear_part or estimator.name, estimator.adjusts] if name %}
            {% do outcomes.append({'name': name, 'outcome': catalog[name].outcome}) %}
        {% endfor %}
        {% if estimator.adjusts and settings.needs_history %}
            {% do outcomes.append({
                'name': estimator.name ~ '_without_history',
                'outcome': estimator.outcome.replace('_dr', '_dr_without_history'),
            }) %}
        {% endif %}
    {% endfor %}
    {% set stepwise, pairs = computed | rejectattr('outcome') | list, computed | selectattr('pair_reward') | list %}
    {{ return({
        'linear_outcomes': outcomes | unique(attribute='name') | list,
        'estimator_names': names | unique | list,
        'estimators': computed,
        'linear_estimators': computed | selectattr('outcome') | list,
        'redrawn_estimators': computed | selectattr('outcome') | rejectattr('name', 'eq', 'interference') | list,
        'stepwise_estimators': stepwise,
        'pair_estimators': pairs,
        'needs_impressions': settings.per_impression or stepwise | length > 0,
        'needs_pairs': pairs | length > 0,
    }) }}
{% endmacro %}
