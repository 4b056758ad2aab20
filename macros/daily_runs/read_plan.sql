{# The plan as int_spillover__run_plan recorded it or, while dbt only compiles, that of a first run. #}
{% macro read_plan(settings) %}
    {% set table, fingerprint = ref('int_spillover__run_plan'), spillover.fingerprint(settings) %}
    {% if not spillover.is_building() %}
        {% set days = spillover.with_lookback(settings, spillover.scope(settings).needed_days) %}
        {{ return({
            'days': days, 'is_incremental': settings.incremental, 'fingerprint': fingerprint, 'run_id': '',
            'computed_days': days if settings.incremental else [],
        }) }}
    {% endif %}

    {# render() leaves out the limit that --empty adds. #}
    {% set rows = run_query(
        'select first_day, last_day, has_days, keeps_stored, is_incremental, computed_days, fingerprint, run_id from '
        ~ table.render()
    ).rows %}
    {% set days, open, head = [], spillover.all_days(), rows[0] %}
    {% for row in rows if row[2] %}
        {% do days.append([spillover.as_day(row[0]) or open[0], spillover.as_day(row[1]) or open[1]]) %}
    {% endfor %}
    {% do spillover.refuse_stale(table) if head[6] != fingerprint %}
    {{ return({
        'days': spillover.day_spans(days), 'keeps_stored': head[3], 'is_incremental': head[4],
        'computed_days': fromjson(head[5]), 'fingerprint': fingerprint, 'run_id': head[7],
    }) }}
{% endmacro %}
