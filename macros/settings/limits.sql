{# Far above real use. Beyond them a run would end in an engine's own error, or exhaust its memory. #}
{% macro limits() %}
    {{ return({
        'experiments': 2000, 'metrics': spillover.most_metrics(), 'arms': 100, 'rows': 50000,
        'results': 100000, 'paired_arms': 10,
    }) }}
{% endmacro %}


{% macro expect_within_limit(key, count, kind, problems=none) %}
    {% set limit, split = spillover.limits()[kind], 'split them between several dbt projects' %}
    {% if count > limit %}
        {% do spillover.refuse(key, 'has more than ' ~ limit ~ ' ' ~ kind ~ ', which is the limit. ' ~ {
            'experiments': 'Remove those that are closed, or ' ~ split,
            'rows': 'Remove those of closed experiments, or ' ~ split,
            'metrics': 'Ratios and creator metrics count too. Remove some, or ' ~ split,
            'results': 'There is one for each experiment, metric and arm other than control. Remove closed '
                ~ 'experiments, give each experiment only the metrics that it needs, or ' ~ split,
            'arms': 'Analyse fewer, and list the others in outside_arms',
        }[kind], problems) %}
    {% endif %}
{% endmacro %}


{# The cost of a run grows with this count. An experiment with too many arms is left to fail on its own. #}
{% macro expect_few_enough_results(definitions, settings) %}
    {% set counts, most_arms = [], spillover.limits().arms %}
    {% for given in definitions if given is mapping and given.arms is mapping and given.arms | length <= most_arms %}
        {% set metrics = given.metrics if given.metrics and given.metrics is iterable else settings.metric_keys %}
        {% do counts.append((given.arms | length - 1) * (metrics | length)) %}
    {% endfor %}
    {% set has_table = spillover.has_var('spillover_experiment_arms') %}
    {% set key = 'spillover_experiment_arms' if has_table else 'spillover_experiments' %}
    {% do spillover.expect_within_limit(key, counts | sum, 'results') %}
{% endmacro %}
