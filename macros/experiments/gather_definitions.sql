{#
    Every experiment of the vars and the input tables, by folded name. While dbt only compiles, the tables count as
    empty. An entry has:
    name, key   the experiment's name, and how a message refers to it
    given       its definition, in the shape of an entry of spillover_experiments, whatever its source
    with_goals  the same with the goals that its rows take from spillover_goals, if its rows have goals
    problems    why it is invalid, so far
    cautions    warnings about its definition
    left_out    the `arms` and `metrics` that have only disabled or deleted rows
    is_stray    whether its rows might have been meant for another experiment
#}
{% macro gather_definitions(settings) %}
    {% set found, problems = {}, [] %}
    {% set in_vars = spillover.expect_mapping('spillover_experiments', settings.experiments, none, problems) %}
    {% do spillover.expect_within_limit('spillover_experiments', in_vars | length, 'experiments') %}
    {% for name, given in in_vars.items() %}
        {% set entry = spillover.definition_of(found, 'spillover_experiments', name) %}
        {% if entry.given %}
            {% do spillover.refuse('spillover_experiments', 'names `' ~ entry.name
                ~ '` twice, as case and outer spaces do not count. Rename one', entry.problems) %}
        {% endif %}
        {% do entry.update({'given': dict(given) if given is mapping else given, 'is_in_vars': true}) %}
    {% endfor %}
    {% do spillover.definition_of(found, '', 'spillover_experiments').problems.extend(problems) if problems %}

    {% set arm_rows, metric_rows = spillover.arm_rows(), spillover.metric_rows() %}
    {% for entry, rows in spillover.rows_by_entry(found, 'spillover_experiment_arms', arm_rows) %}
        {% if entry.is_in_vars %}
            {% do spillover.refuse(entry.key, 'is also in spillover_experiment_arms. Remove one', entry.problems) %}
        {% else %}
            {% do spillover.add_arms(entry, rows, settings) %}
        {% endif %}
    {% endfor %}

    {% set disabled = spillover.note_left_out(found, arm_rows, 'arm') %}
    {% for entry, rows in spillover.rows_by_entry(found, 'spillover_experiment_metrics', metric_rows, disabled) %}
        {% if entry.given is not mapping or 'arms' not in entry.given %}
            {% do spillover.refuse(entry.key, 'has no arms. Check how its name is spelt, define its arms, or remove '
                ~ 'its rows from spillover_experiment_metrics', entry.problems) %}
            {% do entry.update({'has_only_metrics': true, 'is_stray': not entry.is_in_vars}) %}
        {% elif 'metrics' in entry.given or 'goals' in entry.given %}
            {% do spillover.refuse(
                entry.key, 'has metrics or goals in spillover_experiment_metrics too. Keep one', entry.problems
            ) %}
        {% else %}
            {% do spillover.add_metrics(entry, rows, settings) %}
        {% endif %}
    {% endfor %}
    {% do spillover.note_left_out(found, metric_rows, 'metric') %}
    {% do spillover.expect_few_enough_results(found.values() | map(attribute='given') | list, settings) %}
    {{ return(found) }}
{% endmacro %}


{# The entry of `found` for an experiment, begun if it is new. #}
{% macro definition_of(found, source, given_name) %}
    {% set name = given_name | string | trim %}
    {% if name | lower not in found %}
        {% do found.update({name | lower: {
            'name': name, 'key': source ~ '.' ~ name, 'given': {}, 'problems': [], 'cautions': [], 'left_out': {},
        }}) %}
        {% do spillover.expect_name(source, given_name, found[name | lower].problems) %}
    {% endif %}
    {{ return(found[name | lower]) }}
{% endmacro %}


{#
    Pairs of an entry and its rows of the table `source`, without disabled rows and those of the experiments `disabled`.
    Rows that name no experiment make an invalid entry.
#}
{% macro rows_by_entry(found, source, rows, disabled={}) %}
    {% set pairs, kept = {}, [] %}
    {% for row in rows if row.get('is_enabled', true) and row.cells.get('experiment', '') | lower not in disabled %}
        {% do kept.append(row) %}
    {% endfor %}
    {% do log('spillover: ' ~ (rows | length - kept | length) ~ ' disabled or deleted row(s) of `' ~ source
        ~ '` are left out.', info=true) if kept | length < rows | length %}
    {% set names = kept | map(attribute='cells') | map(attribute='experiment') | select | map('lower') | list %}
    {% do spillover.expect_within_limit(source, dict.fromkeys(names) | length, 'experiments') %}
    {% for row in kept %}
        {% set name = row.cells.get('experiment', '') %}
        {% if name %}
            {% if name | lower not in pairs %}
                {% do pairs.update({name | lower: [spillover.definition_of(found, source, name), []]}) %}
            {% endif %}
            {% set entry, own_rows = pairs[name | lower] %}
            {% do own_rows.append(row) %}
            {% for problem in row.problems %}
                {% do spillover.refuse(source ~ '.' ~ name, problem, entry.problems) %}
            {% endfor %}
        {% else %}
            {% set entry = spillover.definition_of(found, source, '(unnamed rows)') %}
            {% do entry.update({'is_stray': true}) %}
            {% do spillover.refuse(source, 'has a row without an experiment: ' ~ row.cells.values() | join(', ')
                ~ '. Name the experiment on each of its rows, or remove the row', entry.problems) %}
        {% endif %}
    {% endfor %}
    {{ return(pairs.values() | list) }}
{% endmacro %}


{#
    Notes in each entry which values of `column`, arm or metric, it has lost with disabled rows. Gives the experiments
    that have no entry for that reason.
#}
{% macro note_left_out(found, rows, column) %}
    {% set disabled, key = {}, column ~ 's' %}
    {% for row in rows if not row.get('is_enabled', true) and 'experiment' in row.cells %}
        {% set name, value = row.cells.experiment | lower, row.cells.get(column, '') | lower %}
        {% if name not in found %}
            {% do disabled.update({name: true}) %}
        {% elif found[name].given is mapping
            and value not in (found[name].given.get(key) or []) | map('string') | map('lower') | list %}
            {% do found[name].left_out.update({key: found[name].left_out.get(key, []) + [value]}) %}
        {% endif %}
    {% endfor %}
    {{ return(disabled) }}
{% endmacro %}


{% macro refuse_no_experiments() %}
    {% if spillover.has_var('spillover_experiment_arms') %}
        {% do spillover.refuse('spillover_experiment_arms', 'has no rows, so there is no experiment to analyse. '
            ~ 'Add a row for each arm, or enable them, and build that table before the package') %}
    {% endif %}
    {% do spillover.refuse(
        'spillover_experiments', 'is missing. Name one, as in {hd_streaming: {arms: {control: 0.5, hd: 0.5} } }'
    ) %}
{% endmacro %}
