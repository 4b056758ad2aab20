{% macro read_stored_days() %}
    {% set relation = spillover.stored_relation('int_spillover__log_days') %}
    {% if not relation %}
        {{ return([]) }}
    {% endif %}
    {% set version = run_query('select max(format_version) from ' ~ relation).rows[0][0] %}
    {% if version is not none and version != spillover.format_version() %}
        {% do exceptions.raise_compiler_error(
            'spillover: ' ~ relation ~ ' has format version ' ~ version ~ ', and this release reads version '
            ~ spillover.format_version() ~ '. Install the release that stored it, or build into another schema.'
        ) %}
    {% endif %}
    {% set days = [] %}
    {% for row in run_query(
        'select log_day, log_rows, first_at, fingerprint, is_incremental from ' ~ relation
        ~ ' where first_at is not null order by log_day'
    ).rows %}
        {% do days.append({
            'day': spillover.as_date(row[0]), 'rows': row[1] | int, 'first_at': row[2] | int,
            'fingerprint': row[3], 'is_incremental': row[4],
        }) %}
    {% endfor %}
    {{ return(days) }}
{% endmacro %}


{# A run that was killed between the two stored models may have left them with different settings. #}
{% macro stored_sums_match(fingerprint) %}
    {% set relation = spillover.stored_relation('int_spillover__creator_days') %}
    {% set found = run_query('select fingerprint from ' ~ relation ~ ' limit 1').rows if relation else [] %}
    {{ return(found | length > 0 and found[0][0] == fingerprint) }}
{% endmacro %}


{#
    The stored days that the log had really reached. A stray timestamp makes a day that is in the future, stands alone
    or is nearly empty; resuming from it would skip every day in between. Leaving out a true day only costs time.
#}
{% macro solid_days(stored) %}
    {% set one_day = modules.datetime.timedelta(days=1) %}
    {% set days = stored | map(attribute='day') | list %}
    {% set busiest = stored | map(attribute='rows') | max %}
    {% set solid = [] %}
    {% for row in stored if row.day <= run_started_at.date() + one_day and row.rows * 100 >= busiest %}
        {% if row.rows == busiest or row.day - one_day in days or row.day < days[-1] and row.day + one_day in days %}
            {% do solid.append(row.day) %}
        {% endif %}
    {% endfor %}
    {{ return(solid) }}
{% endmacro %}


{# Logs expire from their oldest end, so a day is whole as long as its first moment is still there. #}
{% macro expired_days(settings, staged, days) %}
    {% if not days %}
        {{ return([]) }}
    {% endif %}
    {% do spillover.expect_timestamps(settings, staged) %}
    {% set micros = spillover.epoch_micros('viewed_at') %}
    {% set since = modules.datetime.datetime(1970, 1, 1, tzinfo=modules.pytz.utc)
        + modules.datetime.timedelta(microseconds=days[0].first_at) %}
    {% set present = run_query(
        'select distinct ' ~ micros ~ ' from ' ~ staged ~ ' where ' ~ spillover.is_recent(settings, since)
        ~ ' and ' ~ micros ~ ' in (' ~ days | join(', ', attribute='first_at') ~ ')'
    ).rows | map('first') | map('int') | list %}
    {{ return(days | rejectattr('first_at', 'in', present) | map(attribute='day') | list) }}
{% endmacro %}
