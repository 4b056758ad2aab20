{#
    Those of the `stored` days that the log no longer holds: it has lost most of the day, or the day's first rows along
    with the day before, since logs expire from their oldest end. Other deleted rows are a correction, and so is the
    loss of a stray day after `last_solid_day`.
#}
{% macro expired_days(settings, staged, stored, last_solid_day) %}
    {% do spillover.expect_timestamps(settings, staged) %}
    {% set times %}
        select {{ spillover.viewed_at_micros(settings) }} as viewed_at_us{{ ', log_date' if settings.columns.log_date }}
        from {{ staged }} as staged
        where {{ spillover.is_recent(settings, spillover.midnight(settings, stored[0].day)) }}
    {% endset %}
    {% set in_log = {} %}
    {% for row in run_query(
        'select * from (' ~ spillover.rows_by_day(settings, times) ~ ') as log_days where ' ~ spillover.is_plausible_time('first_at')
    ).rows %}
        {% do in_log.update({spillover.as_date(row[0]): {'rows': row[1] | int, 'first_at': row[2] | int}}) %}
    {% endfor %}

    {% set expired = [] %}
    {% for row in stored %}
        {% set now = in_log.get(row.day) %}
        {% set is_mostly_gone = not now or now.rows * 2 < row.rows %}
        {% set is_oldest = loop.first or loop.previtem.day in expired %}
        {% if row.day > last_solid_day %}
            {% do expired.append(row.day) if is_mostly_gone and row.day - modules.datetime.timedelta(days=1) in expired %}
        {% elif is_mostly_gone or is_oldest and now.first_at > row.first_at %}
            {% do expired.append(row.day) %}
        {% endif %}
    {% endfor %}
    {{ return(expired) }}
{% endmacro %}
