{# An experiment's days. A sequential one looks at whole days only, so it needs none after yesterday. #}
{% macro read_schedule(key, given, baseline_fit, today, problems) %}
    {% set read = {
        'sequential': given.get('sequential') is not none
            and spillover.expect_boolean(key ~ '.sequential', given.sequential, problems),
    } %}
    {% for name in ['start', 'end', 'stopped_on', 'history_days', 'swap_every_days', 'min_days'] %}
        {% do read.update({name: none if given.get(name) is none
            else spillover.expect_integer(key ~ '.' ~ name, given[name], 1, 36500, problems) if name.endswith('_days')
            else spillover.expect_date(key ~ '.' ~ name, given[name], problems)}) %}
    {% endfor %}

    {% set start, end = read.start, read.end %}
    {# A run reads the log a little beyond the days. Only as an end, the calendar's very last day means "never". #}
    {% for name in ['start', 'end']
        if read[name] and read[name] >= '9999-12-01' and [name, read[name]] != ['end', spillover.all_days()[1]] %}
        {% do spillover.refuse(key ~ '.' ~ name, 'is ' ~ read[name] ~ ', too close to the end of the calendar. '
            ~ 'Give the planned day, or leave it empty if there is none yet', problems) %}
    {% endfor %}
    {% if start and end and end < start %}
        {% do spillover.refuse(
            key ~ '.end', 'is ' ~ end ~ ', before the start. Give ' ~ start ~ ' or later', problems
        ) %}
    {% endif %}
    {% for name, is_needed, reason in [
        ['start', read.history_days or baseline_fit == 'before',
            'history_days and baseline_fit: before use the days before it'],
        ['start', read.swap_every_days, 'swap_every_days counts from it'],
        ['start', read.sequential, 'sequential: true spreads alpha over the planned days'],
        ['end', read.sequential, 'sequential: true spreads alpha over the planned days'],
    ] if is_needed and not read[name] %}
        {% do spillover.refuse(key ~ '.' ~ name, 'is missing. Set it, as ' ~ reason, problems) %}
    {% endfor %}
    {% if read.swap_every_days and start and end and spillover.days_between(start, end) < read.swap_every_days %}
        {% do spillover.refuse(
            key ~ '.swap_every_days', 'leaves no swap before the end. Give fewer days, or remove it', problems
        ) %}
    {% endif %}
    {% for name in ['min_days', 'stopped_on'] if read[name] and not read.sequential %}
        {% do spillover.refuse(
            key ~ '.' ~ name, 'is only for an experiment with early looks. Remove it, or set sequential: true', problems
        ) %}
    {% endfor %}
    {% if problems %}{{ return({}) }}{% endif %}

    {% if read.stopped_on and (read.stopped_on < start or read.stopped_on > end) %}
        {% do spillover.refuse(
            key ~ '.stopped_on', 'is ' ~ read.stopped_on ~ '. Give a day from ' ~ start ~ ' to ' ~ end, problems
        ) %}
    {% endif %}
    {% if read.min_days and read.min_days > spillover.days_between(start, end) + 1 %}
        {% do spillover.refuse(
            key ~ '.min_days', 'is more than the planned days. Give fewer, or a later end', problems
        ) %}
    {% endif %}

    {% set history_start = read.history_days and spillover.add_days(start, -read.history_days) %}
    {% set first_needed = history_start or (none if baseline_fit == 'before' else start) %}
    {% set skipped = spillover.read_skip_days(
        key ~ '.skip_days', given.get('skip_days'), first_needed, end, problems
    ) %}
    {% set final_day = spillover.last_unskipped(read.stopped_on or end, skipped) %}
    {% if start and final_day and final_day < start %}
        {% do spillover.refuse(key ~ '.skip_days', 'leaves no day of the experiment. Skip fewer days', problems) %}
    {% endif %}
    {{ return({
        'start_day': start, 'planned_end_day': end, 'is_sequential': read.sequential,
        'history_days': read.history_days, 'history_start_day': history_start, 'swap_every_days': read.swap_every_days,
        'skip_days': skipped, 'min_days': read.min_days, 'final_day': final_day,
        'last_look_day': spillover.last_unskipped(end, skipped) if read.sequential else none,
        'first_needed_day': first_needed,
        'last_needed_day': spillover.last_unskipped([final_day, spillover.add_days(today, -1)] | min, skipped)
            if read.sequential else final_day,
    }) }}
{% endmacro %}


{# The days to skip, in order. One outside the experiment and its history is likely to be mistyped. #}
{% macro read_skip_days(key, given, first_day, last_day, problems) %}
    {% set days, is_one = [], given is string or given is not iterable %}
    {% for value in (spillover.expect_list(key, [given] if is_one else given, problems) if given else []) %}
        {% set day = spillover.expect_date(key, value, problems) %}
        {% if day and (day < (first_day or day) or day > (last_day or day)) %}
            {% do spillover.refuse(key, 'has ' ~ day ~ ', which is not a day of the experiment or its history. '
                ~ 'Correct or remove it', problems) %}
        {% elif day and day not in days %}
            {% do days.append(day) %}
        {% endif %}
    {% endfor %}
    {{ return(days | sort | list) }}
{% endmacro %}


{# `day` or, if it is skipped, the latest day before it that is not. #}
{% macro last_unskipped(day, skipped) %}
    {% for first, last in spillover.day_spans(zip(skipped, skipped) | list if day in skipped else [])
        if first <= day and day <= last %}
        {{ return(spillover.add_days(first, -1)) }}
    {% endfor %}
    {{ return(day) }}
{% endmacro %}
