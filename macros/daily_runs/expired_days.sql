{# `span`, begun after the stored days that the log can no longer give. Stops unless that is safe or allowed. #}
{% macro without_expired_days(settings, timed_rows, stored, span, resumes) %}
    {% set first, last = span %}
    {% set margin = (settings.seconds_before / 86400) | round(0, 'ceil') | int %}
    {% set solid = stored.solid_days | select('le', last) | list %}
    {% set has_stored_days = stored.days | selectattr('day', 'ge', first) | selectattr('day', 'le', last) | list %}
    {% set expired = spillover.expired_days(settings, timed_rows, stored, [spillover.add_days(first, -margin), last])
        if has_stored_days and settings.expired_days != 'discard' %}
    {% if not expired %}
        {{ return(span) }}
    {% endif %}

    {% set lost = expired | length ~ ' stored day(s) from ' ~ expired[0] ~ ' to ' ~ expired[-1] %}
    {% set last_solid = solid[-1] if solid else first %}
    {% set safe_day = spillover.add_days(expired[-1], 1 + margin) %}
    {% set only_margin_is_lost = resumes and expired[-1] < first and safe_day <= last_solid %}
    {% set experiments_are_over = resumes and first <= last_solid
        and spillover.day_spans([[last_solid, last]], without=settings.needed_days) == [[last_solid, last]] %}
    {% set may_keep = stored.is_compatible and settings.expired_days == 'keep' %}
    {% if not (only_margin_is_lost or experiments_are_over or may_keep) %}
        {% do spillover.protect_sums(
            'the log no longer holds all of ' ~ lost ~ ', whose sums this run would replace. '
            ~ ('Set `spillover_expired_days` to keep to go on after those days' if stored.is_compatible
                else 'They were stored with other settings: restore those, or build into another schema')
            ~ '; or set `spillover_expired_days` to discard to compute them from what the log holds now'
        ) %}
    {% endif %}
    {% do log('spillover: the log no longer holds all of ' ~ lost ~ '. Their sums are kept.', info=true) %}
    {# The days after the last solid one are not all stored, so they are never skipped for the sake of a margin. #}
    {{ return([[[safe_day, last_solid] | min, spillover.add_days(expired[-1], 1), first] | max, last]) }}
{% endmacro %}


{#
    The stored days of `span` that the log no longer holds: it has lost most of the day, or the day's first rows along
    with the day before, since logs expire from their oldest end. Other deleted rows are a correction, and so is the
    loss of a stray day after the last solid one.
#}
{% macro expired_days(settings, timed_rows, stored, span) %}
    {% set days = stored.days | selectattr('day', 'ge', span[0]) | selectattr('day', 'le', span[1]) | list %}
    {% if not days %}
        {{ return([]) }}
    {% endif %}
    {% set counts = spillover.rows_by_day(
        settings, timed_rows, spillover.reads_days(settings, [[days[0].day, days[-1].day]], with_margins=false)
    ) %}
    {% set in_log = {} %}
    {% for row in run_query(
        'select * from (' ~ counts ~ ') as log_days where ' ~ spillover.is_plausible_time('first_at')
    ).rows %}
        {% do in_log.update({spillover.as_day(row[0]): {'rows': row[1] | int, 'first_at': row[2] | int}}) %}
    {% endfor %}

    {% set expired = [] %}
    {% for row in days %}
        {% set now = in_log.get(row.day) %}
        {% set is_mostly_gone = not now or now.rows * 2 < row.rows %}
        {% set is_oldest = loop.first or loop.previtem.day in expired %}
        {% if row.day > stored.solid_days[-1] %}
            {% do expired.append(row.day) if is_mostly_gone and spillover.add_days(row.day, -1) in expired %}
        {% elif is_mostly_gone or is_oldest and now.first_at > row.first_at %}
            {% do expired.append(row.day) %}
        {% endif %}
    {% endfor %}
    {{ return(expired) }}
{% endmacro %}


{# Estimates from single impressions would cover fewer days than the kept sums beside them. #}
{% macro refuse_expired_steps(settings, timed_rows, stored, computed) %}
    {% for experiment in settings.experiments
        if not experiment.is_dry_run and (settings.stepwise_estimators or experiment.unit == 'impression') %}
        {% set days = [
            experiment.start_day or spillover.all_days()[0], experiment.last_needed_day or spillover.all_days()[1]
        ] %}
        {% for kept in spillover.day_spans([days], without=computed) %}
            {% for day in spillover.expired_days(settings, timed_rows, stored, kept) %}
                {% do spillover.protect_sums(
                    'the log no longer holds all of ' ~ day ~ ', a day of ' ~ experiment.experiment ~ '. Only the linear '
                    ~ 'estimators of randomized creators work from stored sums: remove the others, or give the '
                    ~ 'experiment a later start'
                ) %}
            {% endfor %}
        {% endfor %}
    {% endfor %}
{% endmacro %}
