{% macro read_metrics(settings) %}
    {% set metrics = spillover.expect_named_expressions('spillover_metrics', settings.metrics) %}
    {% if not metrics %}
        {% do spillover.refuse(
            'spillover_metrics', 'is missing. Name at least one, as in {watch_time: play_time_ms / 1000.0}'
        ) %}
    {% endif %}
    {% set names = metrics | map(attribute='name') | map('lower') | list %}

    {% set ratios = [] %}
    {% for item in spillover.expect_named('spillover_ratio_metrics', settings.ratio_metrics) %}
        {% set key = 'spillover_ratio_metrics.' ~ item.name %}
        {% set parts = spillover.expect_mapping(key, item.value, ['numerator', 'denominator']) %}
        {% set ratio = {'name': item.name, 'number': metrics | length + item.number} %}
        {% for part in ['numerator', 'denominator'] %}
            {% set name = spillover.expect_choice(key ~ '.' ~ part, parts.get(part), names) %}
            {% do ratio.update({part: names.index(name) + 1}) %}
        {% endfor %}
        {% if item.name | lower in names %}
            {% do spillover.refuse(key, 'is also a name in spillover_metrics. Rename one') %}
        {% elif ratio.numerator == ratio.denominator %}
            {% do spillover.refuse(key, 'divides a metric by itself. Name two different metrics') %}
        {% endif %}
        {% do ratios.append(ratio) %}
    {% endfor %}
    {{ return({
        'metrics': metrics, 'ratio_metrics': ratios,
        'metric_keys': names + ratios | map(attribute='name') | map('lower') | list,
    }) }}
{% endmacro %}
