{# Metrics of the creators' own activity. Their numbers follow those of the log's metrics and ratios. #}
{% macro read_creator_metrics(settings) %}
    {% set is_off = var('spillover_creator_metrics', {}) is none
        or spillover.is_null_on_command_line('spillover_creator_activity') %}
    {% set metrics = [] if is_off else spillover.expect_named('spillover_creator_metrics', settings.creator_metrics) %}
    {% for metric in metrics %}
        {% do metric.update(spillover.read_creator_metric('spillover_creator_metrics.' ~ metric.name, metric.value)) %}
    {% endfor %}
    {% set has_table = spillover.has_var('spillover_creator_activity')
        and not (is_off or spillover.is_switched_off()) %}
    {% if metrics and not has_table %}
        {% do spillover.refuse_missing_input('creator_activity') %}
    {% elif has_table and not metrics %}
        {% do spillover.refuse('spillover_creator_metrics', 'is missing. Name at least one sum over '
            ~ 'spillover_creator_activity, as in {posts: videos_posted}') %}
    {% endif %}
    {% do spillover.refuse_aggregates('spillover_creator_metrics', metrics, 'To count rows, give 1') %}
    {% for metric in metrics %}
        {% if metric.name | lower in settings.metric_keys %}
            {% do spillover.refuse(
                'spillover_creator_metrics.' ~ metric.name, 'is also the name of a metric of the log. Rename one'
            ) %}
        {% endif %}
        {% do metric.update({'number': settings.metric_keys | length + metric.number, 'is_per_creator': true}) %}
    {% endfor %}
    {{ return({
        'creator_metrics': metrics, 'has_activity': metrics | length > 0,
        'metric_keys': settings.metric_keys + metrics | map(attribute='name') | map('lower') | list,
        'activity_columns': spillover.read_column_mapping(
            'spillover_activity_columns', settings.activity_columns, ['creator_id', 'day'], ['row_id']
        ),
    }) }}
{% endmacro %}


{# A creator metric is an expression, or a mapping that gives it as `value` beside a `daily_cap`. #}
{% macro read_creator_metric(key, given) %}
    {% if given is not mapping %}
        {{ return({'value': spillover.expect_expression(key, given)}) }}
    {% endif %}
    {% set parts = spillover.expect_mapping(key, given, ['value', 'daily_cap']) %}
    {% set cap = spillover.number_or_none(parts.get('daily_cap')) %}
    {% if parts.get('daily_cap') is not none and (cap is none or cap <= 0 or cap > 10 ** 15) %}
        {% do spillover.refuse(key ~ '.daily_cap', 'is ' ~ parts.daily_cap ~ '. Give a number above 0, or remove it') %}
    {% endif %}
    {{ return({'value': spillover.expect_expression(key ~ '.value', parts.get('value')), 'daily_cap': cap}) }}
{% endmacro %}


{# The key, if any, that keeps the experiment `given` from having creator metrics. #}
{% macro bar_to_creator_metrics(given) %}
    {% for key in ['swap_every_days', 'default_arm'] if given.get(key) is not none %}{{ return(key) }}{% endfor %}
    {{ return('unit: impression' if given.get('unit') | string | trim | lower == 'impression' else none) }}
{% endmacro %}


{#
    The creator metrics among those that an experiment `reports`. A design that cannot have them goes without, unless
    its metrics or goals name one, or no experiment could use them.
#}
{% macro own_creator_metrics(key, given, reports, goals, settings, problems) %}
    {% set metrics, bar = [], spillover.bar_to_creator_metrics(given) %}
    {% for metric in settings.creator_metrics if metric.name | lower in reports %}
        {% set is_named = given.get('metrics') is not none or metric.name | lower in goals %}
        {% if not bar %}
            {% do metrics.append(metric) %}
        {% elif is_named or not settings.may_use_activity %}
            {% do spillover.refuse(key, 'cannot have the creator metric `' ~ metric.name ~ '`, because it has ' ~ bar
                ~ '. Creator metrics need listed creators who each keep one arm. Give this experiment `metrics` and '
                ~ '`goals` without it', problems) %}
        {% endif %}
    {% endfor %}
    {{ return(metrics) }}
{% endmacro %}
