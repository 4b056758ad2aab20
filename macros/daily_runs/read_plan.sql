{# The plan as int_spillover__run_plan recorded it or, while dbt only compiles, that of a first run. #}
{% macro read_plan(settings) %}
    {% set table, fingerprint = ref('int_spillover__run_plan'), spillover.fingerprint(settings) %}
    {% if not spillover.is_building() %}
        {% set days = spillover.with_lookback(settings, spillover.scope(settings).needed_days) %}
        {{ return({
            'days': days, 'is_incremental': settings.incremental, 'fingerprint': fingerprint, 'run_id': '',
            'computed_days': days if settings.incremental else [],
            'new_totals': spillover.with_windows(settings, days), 'stored_totals': [],
        }) }}
    {% endif %}

    {# render() leaves out the limit that --empty adds. #}
    {% set found, rows = run_query('select * from ' ~ table.render()), [] %}
    {% for row in found.rows %}
        {% do rows.append(dict(zip(found.column_names | map('lower') | list, row))) %}
    {% endfor %}
    {% set days, open, head = [], spillover.all_days(), rows[0] %}
    {% for row in rows if row.has_days %}
        {% do days.append([spillover.as_day(row.first_day) or open[0], spillover.as_day(row.last_day) or open[1]]) %}
    {% endfor %}
    {% do spillover.refuse_stale(table) if head.fingerprint != fingerprint %}
    {{ return({
        'days': spillover.day_spans(days), 'keeps_stored': head.keeps_stored, 'is_incremental': head.is_incremental,
        'computed_days': fromjson(head.computed_days), 'fingerprint': fingerprint, 'run_id': head.run_id,
        'new_totals': fromjson(head.new_totals or '[]'), 'stored_totals': fromjson(head.stored_totals or '[]'),
    }) }}
{% endmacro %}
