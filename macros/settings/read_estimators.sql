{% macro read_estimators(given) %}
    {% set catalog = spillover.estimator_catalog() %}
    {% set names = [] %}
    {% for name in spillover.expect_list('spillover_estimators', given.estimators) %}
        {% do names.append(spillover.expect_choice(
            'spillover_estimators[' ~ loop.index0 ~ ']', name, catalog | reject('eq', 'interference') | list
        )) %}
    {% endfor %}

    {# The summary needs these three, whichever rows the results show. #}
    {% set computed = [] %}
    {% for name in (names + ['naive', 'dq_dr', 'interference']) | unique %}
        {% do computed.append(dict(catalog[name], name=name)) %}
    {% endfor %}
    {{ return({
        'estimator_names': names | unique | list,
        'estimators': computed,
        'linear_estimators': computed | selectattr('outcome') | list,
        'stepwise_estimators': computed | rejectattr('outcome') | list,
        'pair_estimators': computed | selectattr('pair_reward') | list,
    }) }}
{% endmacro %}
