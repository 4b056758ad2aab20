{# The rows of an optional input table, each a mapping of its cells that are not empty, as text. #}
{% macro input_rows(name, required) %}
    {% set table = spillover.input_relation(name) if spillover.has_var('spillover_' ~ name) %}
    {% if not table or not spillover.is_building() %}
        {{ return([]) }}
    {% endif %}
    {% set found, rows = run_query('select * from ' ~ table), [] %}
    {% set columns = found.column_names | map('lower') | list %}
    {% for column in required if found.rows and column not in columns %}
        {% do spillover.refuse('spillover_' ~ name, 'lacks `' ~ column ~ '`. Give it: ' ~ required | join(', ')) %}
    {% endfor %}
    {% for row in found.rows %}
        {% do rows.append({}) %}
        {% for column, cell in zip(columns, row) if cell is not none and cell | string | trim %}
            {% do rows[-1].update({column: cell | string | trim}) %}
        {% endfor %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}


{# A key of the experiment may stand on one of its rows or on all. #}
{% macro add_arm_row(entry, row) %}
    {% set given, key, problems = entry.given, entry.key, entry.problems %}
    {% set arm = row.get('arm', '') %}
    {% set share = spillover.expect_number(key ~ '.arms.' ~ arm, row.get('share'), 0, 1, problems) %}
    {% do given.update({'arms': {}}) if 'arms' not in given %}
    {% do spillover.set_once(given.arms, arm, share, key ~ '.arms', problems) %}

    {% for column, text in row.items() %}
        {% if column in ['start_day', 'end_day'] %}
            {% do spillover.set_once(given, column[:-4], modules.re.sub('[ T]00:00:00.*', '', text), key, problems) %}
        {% elif column in ['history_days', 'swap_every_days'] %}
            {% do spillover.set_once(given, column, spillover.number_or_none(text) or text, key, problems) %}
        {% elif column == 'sequential' %}
            {% set truth = {'true': true, 'false': false, '1': true, '0': false}.get(text | lower, text) %}
            {% do spillover.set_once(given, column, truth, key, problems) %}
        {% elif column == 'outside_arms' %}
            {% do spillover.set_once(given, column, text.split(',') | map('trim') | list, key, problems) %}
        {% elif column in ['control', 'default_arm', 'baseline_fit', 'listed_arms'] %}
            {% do spillover.set_once(given, column, text, key, problems) %}
        {% elif column in ['logged_arm', 'targets', 'metrics', 'goals', 'unit'] and text | lower != 'creator' %}
            {% do spillover.refuse(key ~ '.' ~ column, 'cannot come from this table. Define the experiment in '
                ~ 'spillover_experiments, or its metrics in spillover_experiment_metrics', problems) %}
        {% elif modules.re.fullmatch('(start|end)(s|ed)?(_(date|at|on|time))?', column) %}
            {# Other columns are the user's own, but days under another name must not go unseen. #}
            {% set day = 'start_day' if column.startswith('start') else 'end_day' %}
            {% do spillover.refuse(key, 'has `' ~ column ~ '`. Name that column ' ~ day, problems) if day not in row %}
        {% endif %}
    {% endfor %}
{% endmacro %}


{% macro set_once(mapping, name, value, key, problems) %}
    {% if mapping.get(name, value) != value %}
        {% do spillover.refuse(key ~ '.' ~ name, 'differs between rows. Give it one value', problems) %}
    {% endif %}
    {% do mapping.update({name: value}) %}
{% endmacro %}
