{#
    The open experiments, as stg_spillover__definitions holds them or, while dbt only compiles, as the vars give them.
    The staging models turn them into rows. Later models join those, and ask here only for what must shape their SQL:
    the days as literals, so that reads are pruned, the number of arms, shares that are expressions, and whether any
    experiment uses an option.
#}
{% macro scope(settings) %}
    {% set table, rows = ref('stg_spillover__definitions'), [] %}
    {% if spillover.is_building() %}
        {% set columns = ['experiment_number', 'experiment', 'design'] %}
        {% for row in run_query(
            'select ' ~ columns | join(', ') ~ ' from ' ~ table.render() ~ " where status = 'open' order by 1"
        ).rows %}
            {% do rows.append(dict(zip(columns, row))) %}
        {% endfor %}
    {% elif execute %}
        {% do rows.extend(spillover.read_definitions(settings) | selectattr('design') | list) %}
    {% endif %}

    {% set experiments, comparisons, inputs, spans, open = [], [], [], [], spillover.all_days() %}
    {% for row in rows %}
        {% set number = row.experiment_number | int %}
        {% set experiment = dict(fromjson(row.design), experiment_number=number, experiment=row.experiment | string) %}
        {% do experiments.append(experiment) %}
        {% do spans.append([experiment.first_needed_day or open[0], experiment.last_needed_day or open[1]]) %}
        {% for comparison in experiment.comparisons %}
            {% do comparisons.append(dict(
                comparison, comparison_number=comparisons | length + 1, experiment_number=number, unit=experiment.unit,
                control_arm=experiment.arms[experiment.control_number - 1]
            )) %}
        {% endfor %}
        {% for design in [experiment] + experiment.comparisons if experiment.unit == 'creator' %}
            {% for share in design.shares if share is string and share not in inputs %}
                {% do inputs.append(share) %}
            {% endfor %}
        {% endfor %}
    {% endfor %}
    {{ return({
        'experiments': experiments, 'comparisons': comparisons, 'needed_days': spillover.day_spans(spans),
        'arm_count': (experiments | map(attribute='arms') | map('length') | list + [2]) | max,
        'today': experiments[0].read_on if experiments else settings.today,
        'inputs': {'creator': inputs, 'impression': settings.log_inputs},
    }) }}
{% endmacro %}
