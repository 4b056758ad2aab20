{% macro arm_rows() %}
    {{ return(spillover.input_rows('experiment_arms', ['experiment', 'arm', 'share'], [
        'start_day', 'end_day', 'started_at', 'ended_at', 'control', 'default_arm', 'outside_arms', 'listed_arms',
        'sequential', 'history_days', 'swap_every_days', 'baseline_fit', 'launch_to', 'only_sessions', 'skip_days',
        'min_days', 'stopped_on', 'shift_allowance', 'unit', 'logged_arm', 'targets', 'metrics', 'goals',
    ])) }}
{% endmacro %}


{# Fills an entry's `given` from its rows of spillover_experiment_arms. read_experiment() judges the values later. #}
{% macro add_arms(entry, rows, settings) %}
    {% set given, key, problems, arms = entry.given, entry.key, entry.problems, {} %}
    {% do spillover.add_doubts(entry, key, rows, spillover.unneeded_columns(rows)) %}
    {% for cells in rows | map(attribute='cells') %}
        {% set arm, number = cells.get('arm', ''), spillover.number_or_none(cells.get('share')) %}
        {% if not arm %}
            {% do spillover.refuse(key, 'has a row without an arm. Name the arm, or remove the row', problems) %}
        {% elif spillover.share_or_none(cells.get('share')) is none %}
            {% do spillover.refuse_share(key ~ '.arms.' ~ arm, cells.get('share', 'empty'), problems) %}
        {% endif %}
        {% set share = cells.get('share') if number is none else number %}
        {% do spillover.set_once(arms, arm, share, key ~ '.arms', problems) %}
    {% endfor %}
    {% do given.update({'arms': arms}) %}

    {# Most tables repeat an experiment's keys on each of its rows. #}
    {% set seen = [] %}
    {% for row in rows %}
        {% for column, text in row.cells.items()
            if column not in ['experiment', 'arm', 'share', 'started_at', 'ended_at'] and [column, text] not in seen %}
            {% do seen.append([column, text]) %}
            {% do spillover.add_key(entry, column, text) %}
        {% endfor %}
    {% endfor %}
    {% do spillover.add_missing_days(entry, rows, settings.timezone) %}
{% endmacro %}


{# The columns that need no doubt: an instant beside its day, and equal shares, unless rounding has left 0 or 1. #}
{% macro unneeded_columns(rows) %}
    {% set cells = rows | map(attribute='cells') | list %}
    {% set shares = cells | selectattr('share') | map(attribute='share') | unique | list %}
    {% set unneeded = ['share'] if shares | length == 1 and shares[0] not in ['0', '1'] else [] %}
    {% for name in ['start', 'end'] if cells | selectattr(name ~ '_day') | list %}
        {% do unneeded.append(name ~ 'ed_at') %}
    {% endfor %}
    {{ return(unneeded) }}
{% endmacro %}


{% macro add_key(entry, column, text) %}
    {% set given, key, problems = entry.given, entry.key, entry.problems %}
    {% if column in ['start_day', 'end_day'] %}
        {% do spillover.add_day(entry, column, text) %}
    {% elif column in ['unit', 'logged_arm', 'targets', 'metrics', 'goals'] %}
        {% do spillover.refuse(key ~ '.' ~ column, 'cannot come from this table. Define the experiment in '
            ~ 'spillover_experiments, or its metrics in spillover_experiment_metrics', problems
        ) if text | lower != 'creator' %}
    {% elif text != 'None' or text in given.arms %}
        {% set value = spillover.cell_value(key ~ '.' ~ column, column, text, problems) %}
        {% do spillover.set_once(given, column, value, key, problems) if value != [] %}
    {% endif %}
{% endmacro %}


{# The cell `text` as the value that its key would have in spillover_experiments. #}
{% macro cell_value(key, column, text, problems) %}
    {% if column in ['history_days', 'swap_every_days', 'min_days', 'shift_allowance'] %}
        {{ return(spillover.number_or_none(text) or text) }}
    {% elif column == 'sequential' %}
        {{ return(spillover.cell_as_boolean(text)) }}
    {% elif column == 'outside_arms' %}
        {{ return(spillover.cell_as_list(text)) }}
    {% elif column == 'stopped_on' %}
        {{ return(spillover.cell_as_day(text)) }}
    {% elif column == 'skip_days' %}
        {% set days = [] %}
        {% for item in spillover.cell_as_list(text) %}{% do days.append(spillover.cell_as_day(item)) %}{% endfor %}
        {{ return(days) }}
    {% elif column == 'only_sessions' %}
        {{ return(spillover.cell_as_sessions(key, text, problems)) }}
    {% endif %}
    {{ return(text) }}
{% endmacro %}


{# `country=ID,MY; platform=ios` as the values of each segment. #}
{% macro cell_as_sessions(key, text, problems) %}
    {% set segments = {} %}
    {% for condition in text.split(';') | map('trim') | select %}
        {% set parts = condition.split('=', 1) | map('trim') | list %}
        {% if parts | select | list | length < 2 or parts[0] in segments %}
            {% do spillover.refuse(key, 'is ' ~ text ~ '. Name each segment once, with its values, as in '
                ~ 'country=ID,MY; platform=ios', problems) %}
        {% else %}
            {% do segments.update({parts[0]: spillover.cell_as_list(parts[1])}) %}
        {% endif %}
    {% endfor %}
    {{ return(segments) }}
{% endmacro %}
