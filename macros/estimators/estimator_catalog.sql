{#
    Every estimator, by name.
    outcome      a linear estimator's Y, over the columns naive, naive_dr, dq and dq_dr of a unit
    adjusts      the plain outcome that its baseline is taken from
    order        a stepwise estimator's order of expansion; none means all orders
    baseline     whether a stepwise estimator takes off the baseline
    pair_reward  the reward in the pair term, for one that has a closed-form variance
    linear_part  the linear estimator that lends it a variance and effective creators
#}
{% macro estimator_catalog() %}
    {% set catalog = {
        'naive': {'outcome': 'naive'},
        'naive_dr': {'outcome': 'naive_dr', 'adjusts': 'naive'},
        'dq': {'outcome': 'dq'},
        'dq_dr': {'outcome': 'dq_dr', 'adjusts': 'dq'},
        'interference': {'outcome': 'naive - dq_dr'},
        'dq_taylor': {'order': 1, 'linear_part': 'dq', 'pair_reward': 'naive'},
        'dq_taylor_dr': {'order': 1, 'baseline': true, 'linear_part': 'dq_dr', 'pair_reward': 'naive_dr'},
        'ope': {'order': none, 'linear_part': 'dq'},
        'ope_dr': {'order': none, 'baseline': true, 'linear_part': 'dq_dr'},
    } %}
    {% for order in range(2, 9) %}
        {% do catalog.update({'dq_taylor' ~ order: {'order': order, 'linear_part': 'dq'}}) %}
    {% endfor %}
    {{ return(catalog) }}
{% endmacro %}


{# The columns of Y that each model of outcomes passes on. #}
{% macro outcome_columns(settings) %}
    {% set without_history = ['naive_dr_without_history', 'dq_dr_without_history'] if settings.needs_history else [] %}
    {{ return(['naive', 'naive_dr', 'dq', 'dq_dr'] + without_history) }}
{% endmacro %}


{# A query that yields each estimator's name, and the number by which pick() finds its columns. #}
{% macro estimator_rows(estimators) -%}
    {{ spillover.literal_rows(
        {'estimator': 'text', 'estimator_number': 'integer'},
        zip(estimators | map(attribute='name'), range(1, estimators | length + 1)) | list
    ) }}
{%- endmacro %}
