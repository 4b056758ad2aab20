{% macro read_metrics(settings) %}
    {% set metrics = spillover.expect_named_expressions('spillover_metrics', settings.metrics) %}
    {% if not metrics %}
        {% do spillover.refuse(
            'spillover_metrics', 'is missing. Name at least one, as in {watch_time: play_time_ms / 1000.0}'
        ) %}
    {% endif %}
    {% do spillover.refuse_aggregates('spillover_metrics', metrics, 'For a percentile, use the share of views above a '
        ~ 'limit: add a metric such as `case when load_ms > 2000 then 1 else 0 end`, and divide it by the views in '
        ~ 'spillover_ratio_metrics') %}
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


{#
    An aggregate inside a subquery or a window is valid SQL for one row, and is left alone. But a metric that is nothing
    more than an aggregate `over ()` has the same value on every row, and would only count the rows.
#}
{% macro refuse_aggregates(key, metrics, advice) %}
    {% set aggregates = 'sum|avg|count|min|max|median|stddev[a-z_]*|(approx_)?(percentile|quantile)[a-z_]*' %}
    {% set brackets = '[(]([^()]|[(][^()]*[)])*[)]' %}
    {% set whole_table = '[a-z_]+ *' ~ brackets ~ '( *within +group *' ~ brackets ~ ')? *over *[(] *[)]' %}
    {% for metric in metrics if '(' in metric.value | string %}
        {% set code = modules.re.sub("'[^']*'", '', metric.value | string | lower) %}
        {% set found = modules.re.search('(^|[^a-z0-9_.])(' ~ aggregates ~ ') *[(]', code) %}
        {% set is_constant = modules.re.fullmatch(whole_table, code | trim) %}
        {% if found and (is_constant or not modules.re.search('(^|[^a-z0-9_])(select|over)[^a-z0-9_]', code)) %}
            {% do spillover.refuse(key ~ '.' ~ metric.name, 'uses the aggregate ' ~ found[2] ~ '(). Give the value of '
                ~ 'one row, which the package adds up for you. ' ~ advice) %}
        {% endif %}
    {% endfor %}
{% endmacro %}
