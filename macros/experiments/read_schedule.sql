{# An experiment's days. A sequential one looks at whole days only, so it needs none after yesterday. #}
{% macro read_schedule(key, given, baseline_fit, today, problems) %}
    {% set read = {
        'sequential': given.get('sequential') is not none
            and spillover.expect_boolean(key ~ '.sequential', given.sequential, problems),
    } %}
    {% for name in ['start', 'end', 'history_days', 'swap_every_days'] %}
        {% do read.update({name: none if given.get(name) is none
            else spillover.expect_date(key ~ '.' ~ name, given[name], problems) if name in ['start', 'end']
            else spillover.expect_integer(key ~ '.' ~ name, given[name], 1, 36500, problems)}) %}
    {% endfor %}

    {% set start, end = read.start, read.end %}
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
    {% if problems %}{{ return({}) }}{% endif %}

    {% set history_start = read.history_days and spillover.add_days(start, -read.history_days) %}
    {{ return({
        'start_day': start, 'planned_end_day': end, 'is_sequential': read.sequential,
        'history_days': read.history_days, 'history_start_day': history_start, 'swap_every_days': read.swap_every_days,
        'first_needed_day': history_start or (none if baseline_fit == 'before' else start),
        'last_needed_day': [end, spillover.add_days(today, -1)] | min if read.sequential else end,
    }) }}
{% endmacro %}
