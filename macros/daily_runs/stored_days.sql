{# What an earlier run left of a model, or none. ref() would close a cycle. #}
{% macro stored_relation(model_name) %}
    {% set node = graph.nodes['model.spillover.' ~ model_name] %}
    {{ return(
        adapter.get_relation(node.database, node.schema, node.alias)
        or adapter.get_relation(node.database, node.schema, node.alias ~ spillover.twin_suffix())
    ) }}
{% endmacro %}


{# How the stored days were made, by column, or none. Every format version has these in int_spillover__log_days. #}
{% macro read_stored_header() %}
    {% set table = spillover.stored_relation('int_spillover__log_days') %}
    {% set found = run_query('select * from ' ~ table ~ ' order by log_day nulls first limit 1') if table %}
    {{ return(dict(zip(found.column_names | map('lower') | list, found.rows[0])) if table and found.rows else none) }}
{% endmacro %}


{# What is stored, or none if there is nothing that this run has to keep or protect. #}
{% macro read_stored_days(settings) %}
    {% set header, fingerprint = spillover.read_stored_header(), spillover.fingerprint(settings) %}
    {% if not header or not (header.is_incremental or settings.incremental and header.fingerprint == fingerprint) %}
        {{ return(none) }}
    {% elif header.format_version | int > spillover.format_version() %}
        {% do spillover.protect_sums(
            'the stored sums have format version ' ~ header.format_version ~ ', and this release reads up to version '
            ~ spillover.format_version() ~ '. Install the release that stored them, build into another schema, '
            ~ 'or set `spillover_expired_days` to discard to start again from the log'
        ) if settings.expired_days != 'discard' %}
        {{ return(none) }}
    {% endif %}

    {% set days, spans = [], [] %}
    {% for row in run_query(
        'select log_day, log_rows, first_at from ' ~ spillover.stored_relation('int_spillover__log_days')
        ~ ' where ' ~ spillover.is_plausible_time('first_at') ~ ' order by log_day'
    ).rows %}
        {% do days.append({'day': spillover.as_day(row[0]), 'rows': row[1] | int, 'first_at': row[2] | int}) %}
        {% do spans.append([days[-1].day, days[-1].day]) %}
    {% endfor %}

    {# A run that was killed between the stored models may have left them with different settings. #}
    {% set sums = spillover.stored_relation('int_spillover__creator_days') %}
    {% set of_sums = run_query('select fingerprint from ' ~ sums ~ ' limit 1').rows if sums else [] %}
    {# Version 1 stored every day of the log. #}
    {% set computed = fromjson(header.computed_days) if header.computed_days else [spillover.all_days()] %}
    {{ return({
        'days': days, 'solid_days': spillover.solid_days(days), 'computed_days': computed,
        'all_days': computed + spans, 'is_older': header.format_version | int < spillover.format_version(),
        'is_compatible': header.fingerprint == fingerprint and of_sums | length > 0 and of_sums[0][0] == fingerprint,
    } if days else none) }}
{% endmacro %}


{# Only a broken clock gives a time before 1971, or one still to come. #}
{% macro is_plausible_time(micros) -%}
    {{ micros }} between {{ 365 * 86400 * 10 ** 6 }} and {{ (run_started_at.timestamp() | int + 1) * 10 ** 6 }}
{%- endmacro %}


{#
    The stored days that the log had really reached. A stray timestamp makes a day that stands alone or is nearly
    empty; resuming from it would skip every day in between. Leaving out a true day only costs time.
#}
{% macro solid_days(days) %}
    {% set busiest = days | map(attribute='rows') | max %}
    {% set solid, busy = [], days | selectattr('rows', 'ge', busiest / 100) | list %}
    {% for row in busy %}
        {% if row.rows == busiest
            or not loop.first and spillover.days_between(loop.previtem.day, row.day) == 1
            or not loop.last and spillover.days_between(row.day, loop.nextitem.day) == 1 %}
            {% do solid.append(row.day) %}
        {% endif %}
    {% endfor %}
    {{ return(solid) }}
{% endmacro %}
