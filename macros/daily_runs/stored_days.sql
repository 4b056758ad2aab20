{# How the stored days were made, or none if there are none. #}
{% macro read_stored_header() %}
    {% set relation = spillover.stored_relation('int_spillover__log_days') %}
    {% set rows = run_query('select format_version, fingerprint, is_incremental from ' ~ relation ~ ' limit 1').rows if relation %}
    {{ return({'version': rows[0][0] | int, 'fingerprint': rows[0][1], 'is_incremental': rows[0][2]} if rows else none) }}
{% endmacro %}


{# A run that was killed between the two stored models may have left them with different settings. #}
{% macro stored_sums_match(fingerprint) %}
    {% set relation = spillover.stored_relation('int_spillover__creator_days') %}
    {% set found = run_query('select fingerprint from ' ~ relation ~ ' limit 1').rows if relation else [] %}
    {{ return(found | length > 0 and found[0][0] == fingerprint) }}
{% endmacro %}


{# The stored days in order, without those that only a broken clock can give: before 1971, or still to come. #}
{% macro read_stored_days() %}
    {% set days = [] %}
    {% for row in run_query(
        'select log_day, log_rows, first_at from ' ~ spillover.stored_relation('int_spillover__log_days')
        ~ ' where ' ~ spillover.is_plausible_time('first_at') ~ ' order by log_day'
    ).rows %}
        {% do days.append({'day': spillover.as_date(row[0]), 'rows': row[1] | int, 'first_at': row[2] | int}) %}
    {% endfor %}
    {{ return(days) }}
{% endmacro %}


{% macro is_plausible_time(micros) -%}
    {{ micros }} between {{ 365 * 86400 * 10 ** 6 }} and {{ (run_started_at.timestamp() * 10 ** 6) | int }}
{%- endmacro %}


{#
    The stored days that the log had really reached. A stray timestamp makes a day that stands alone or is nearly
    empty; resuming from it would skip every day in between. Leaving out a true day only costs time.
#}
{% macro solid_days(stored) %}
    {% set one_day = modules.datetime.timedelta(days=1) %}
    {% set busiest = stored | map(attribute='rows') | max %}
    {% set busy = stored | selectattr('rows', 'ge', busiest / 100) | map(attribute='day') | list %}
    {% set solid = [] %}
    {% for row in stored if row.day in busy %}
        {% if row.rows == busiest or row.day - one_day in busy or row.day + one_day in busy %}
            {% do solid.append(row.day) %}
        {% endif %}
    {% endfor %}
    {{ return(solid) }}
{% endmacro %}
