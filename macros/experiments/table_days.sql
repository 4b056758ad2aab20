{# How the table of arms gives an experiment's days: as days, or as the instants at which a flag went on and off. #}

{# The date, hours, minutes, seconds and zone of an ISO time, as groups 1 to 5 of a match. #}
{% macro match_time(text) %}
    {{ return(modules.re.fullmatch(
        '([0-9]{4}-[0-9]{2}-[0-9]{2})[ T]([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9])(?:[.,][0-9]+)?)?'
        ~ ' ?(Z|UTC|[+-][0-9]{2}(?::?[0-9]{2})?)?', text
    )) }}
{% endmacro %}


{# A column of dates often arrives as midnights, or as 2026/03/01. Anything else is left for expect_date() to judge. #}
{% macro cell_as_day(text) %}
    {% set day = modules.re.sub('[ T]0?0:00(:00.*|[Z+-].*)?$', '', text) %}
    {{ return(day.replace('/', '-') if modules.re.fullmatch('[0-9]{4}/[0-9]{2}/[0-9]{2}', day) else day) }}
{% endmacro %}


{# Sets `start` or `end` from the cell `text` of start_day or end_day. #}
{% macro add_day(entry, column, text) %}
    {% set name, day, time = column[:-4], spillover.cell_as_day(text), spillover.match_time(text) %}
    {% set instant_column = name ~ 'ed_at' %}
    {% if time and day == text %}
        {% do spillover.refuse(entry.key ~ '.' ~ column, 'is ' ~ text ~ ', which has a time of day. '
            ~ 'Give a date, or name that column ' ~ instant_column, entry.problems) %}
    {% elif time and time[5] and name == 'end' and 'end' not in entry.given %}
        {% do entry.cautions.append(
            '`' ~ entry.key ~ '.end_day` is the midnight ' ~ text ~ ', so all of ' ~ day ~ ' counts as part of the '
            ~ 'experiment. If the experiment stopped at that midnight, name the column ended_at. Otherwise give the '
            ~ 'date without a time.'
        ) %}
    {% endif %}
    {% do spillover.set_once(entry.given, name, day, entry.key, entry.problems) %}
{% endmacro %}


{# Gives an experiment the days that start_day and end_day have left open, from its instants, or says why it cannot. #}
{% macro add_missing_days(entry, rows, timezone) %}
    {% set given, from_instants = entry.given, [] %}
    {% for name in ['start', 'end'] if name not in given %}
        {% set column = name ~ 'ed_at' %}
        {% for text in rows | map(attribute='cells') | selectattr(column) | map(attribute=column) | unique %}
            {% set day = spillover.whole_day_of(entry.key ~ '.' ~ column, name, text, timezone, entry.problems) %}
            {% do spillover.set_once(given, name, day, entry.key, entry.problems) if day %}
            {% do from_instants.append(name) %}
        {% endfor %}
        {% for row in rows if name not in given %}
            {% for header, text in row.unread.items() if spillover.looks_like_day(name, header, text) %}
                {% do spillover.refuse(entry.key, 'has no ' ~ name ~ '_day, and its `' ~ header | trim
                    ~ '` is not read. Name that column ' ~ name ~ '_day, or ' ~ column ~ ' if it holds instants. '
                    ~ 'If it means something else, leave it out of the table', entry.problems) %}
            {% endfor %}
        {% endfor %}
    {% endfor %}
    {% if from_instants and given.get('start') and given.get('end') and given.end < given.start %}
        {% do spillover.refuse(entry.key, 'has no whole day in ' ~ timezone ~ ' between its start and its end, and '
            ~ 'only whole days are analysed. Check started_at and ended_at', entry.problems) %}
    {% endif %}
    {% set is_undated = rows[0].has_days and 'start' not in given and 'end' not in given %}
    {% if is_undated and not rows | selectattr('is_enabled') | list %}
        {% do spillover.refuse(entry.key, 'has no dates, so all of the log counts as part of it. If it is a draft, set '
            ~ 'the column `enabled` to false on its rows. Otherwise give its start_day, or set `enabled` to true',
            entry.cautions) %}
    {% endif %}
{% endmacro %}


{#
    The first whole day after the instant `text` if `name` is start, and else the last one before it. A day still counts
    if the experiment missed no more than an hour of it. A time without a zone is UTC, as it is in the log.
#}
{% macro whole_day_of(key, name, text, timezone, problems) %}
    {% set time = spillover.match_time(text) %}
    {% if not time or not spillover.expect_date(key, time[1], []) %}
        {{ return(spillover.refuse(key, 'is ' ~ text ~ '. Give an instant, as in 2026-03-01T09:30:00+09:00, or give '
            ~ 'a date and name that column ' ~ name ~ '_day', problems)) }}
    {% elif time[1] >= '9999' %}
        {# This stands for "never", and the calendar has no room to convert it. #}
        {{ return(time[1]) }}
    {% endif %}
    {% set zone = time[5].replace(':', '') ~ '00' if time[5] and time[5][0] in '+-' else '+0000' %}
    {% set offset = (zone[1:3] | int * 3600 + zone[3:5] | int * 60) * (-1 if zone[0] == '-' else 1) %}
    {% set seconds = spillover.days_between('1970-01-01', time[1]) * 86400 - offset
        + time[2] | int * 3600 + time[3] | int * 60 + (time[4] or 0) | int %}
    {% set grace, step = [-spillover.grace_seconds() - 1, 1] if name == 'start' else [spillover.grace_seconds(), -1] %}
    {% set local = modules.datetime.datetime.fromtimestamp(seconds + grace, modules.pytz.timezone(timezone)) %}
    {{ return(spillover.add_days(local.strftime('%Y-%m-%d'), step)) }}
{% endmacro %}


{#
    Whether an unread cell seems to hold the experiment's start or end, as `name` says. A header such as start_ts tells
    that by itself. One such as planned_end or launched needs a value like a date, which end_users and started_by lack.
#}
{% macro looks_like_day(name, header, text) %}
    {% set hints = {
        'start': '(start|begin+|began|launch|activat|enabl)(e|s|ed|ing)?|from|since|first_?da(y|te)',
        'end': '(end|stop+|finish|conclud|expir|deactivat|disabl)(e|s|ed|ing|y|ation)?|to|until|last_?da(y|te)',
    }[name] %}
    {% set time_words = '(_?(day|date|time|stamp|ts|dt|at|on|utc))*' %}
    {% set words = modules.re.sub('([a-z])([A-Z])', '\\1_\\2', header) | lower %}
    {% set words = modules.re.sub('[^a-z0-9]+', '_', words).strip('_') %}
    {% set like_a_date = '[0-9][-/.][0-9a-z]+[-/.][0-9]|^[0-9]{8}|[a-z]{3}.* 20[0-9]{2}$' %}
    {{ return(modules.re.fullmatch(name ~ '(s|ed)?' ~ time_words, words)
        or modules.re.search('(^|_)(' ~ hints ~ ')' ~ time_words ~ '(_|$)', words)
        and modules.re.search(like_a_date, text | lower)) }}
{% endmacro %}


{#
    Better text for the instants that the query `found` has handed over without a zone, by the header and the text that
    it gave, joined by a bar.
#}
{% macro zoned_times(table, found, columns, is_seed) %}
    {% set headers, times = found.column_names | list, {} %}
    {% for header, column in zip(headers, columns) if column in ['started_at', 'ended_at'] %}
        {% set value = found.rows | map(attribute=headers.index(header)) | reject('none') | first %}
        {% set time = value and value is not string and spillover.match_time(value | string) %}
        {% for row in (run_query(
            'select distinct ' ~ adapter.quote(header) ~ ', ' ~ spillover.with_zone(adapter.quote(header), is_seed)
            ~ ' as with_zone from (select * from ' ~ table ~ ') as input_table'
        ).rows if time and not time[5] else []) if row[1] is not none %}
            {% do times.update({header ~ '|' ~ row[0]: row[1] | string | trim}) %}
        {% endfor %}
    {% endfor %}
    {{ return(times) }}
{% endmacro %}
