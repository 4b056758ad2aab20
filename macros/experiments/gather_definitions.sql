{#
    Every experiment of the vars and the input tables, by folded name: {name, key, given, problems}. `given` has the
    shape of an entry of spillover_experiments, whatever its source. While dbt only compiles, the tables count as empty.
#}
{% macro gather_definitions(settings) %}
    {% set found, problems = {}, [] %}
    {% set in_vars = spillover.expect_mapping('spillover_experiments', settings.experiments, none, problems) %}
    {% for name, given in in_vars.items() %}
        {% set entry = spillover.definition_of(found, 'spillover_experiments', name) %}
        {% if entry.given %}
            {% do spillover.refuse('spillover_experiments', 'names `' ~ entry.name
                ~ '` twice, as case and outer spaces do not count. Rename one', entry.problems) %}
        {% endif %}
        {% do entry.update({'given': dict(given) if given is mapping else given, 'is_in_vars': true}) %}
    {% endfor %}
    {% do spillover.definition_of(found, '', 'spillover_experiments').problems.extend(problems) if problems %}

    {% for row in spillover.input_rows('experiment_arms', ['experiment', 'arm', 'share']) %}
        {% set entry = spillover.definition_of(found, 'spillover_experiment_arms', row.get('experiment')) %}
        {% if entry.is_in_vars %}
            {% do spillover.refuse(entry.key, 'is also in spillover_experiment_arms. Remove one', entry.problems) %}
        {% else %}
            {% do spillover.add_arm_row(entry, row) %}
        {% endif %}
    {% endfor %}

    {% for row in spillover.input_rows('experiment_metrics', ['experiment', 'metric']) %}
        {% set entry = spillover.definition_of(found, 'spillover_experiment_metrics', row.get('experiment')) %}
        {% if entry.given is not mapping or 'arms' not in entry.given %}
            {% do spillover.refuse(entry.key, 'has no arms. Define them, or remove its metrics', entry.problems) %}
            {% do entry.update({'has_only_metrics': true}) %}
        {% elif not entry.has_metric_rows and ('metrics' in entry.given or 'goals' in entry.given) %}
            {% do spillover.refuse(
                entry.key, 'has metrics or goals in spillover_experiment_metrics too. Keep one', entry.problems
            ) %}
        {% else %}
            {% set given, metric = entry.given, row.get('metric', '') | lower %}
            {% do entry.update({'has_metric_rows': true}) %}
            {% do given.update({'metrics': (given.get('metrics', []) + [metric]) | unique | sort | list}) %}
            {% if 'better' in row or 'margin' in row %}
                {% set goal, margin = {'better': row.get('better')}, spillover.number_or_none(row.get('margin')) %}
                {% do goal.update({'margin': row.margin if margin is none else margin}) if 'margin' in row %}
                {% do given.update({'goals': {}}) if 'goals' not in given %}
                {% do spillover.set_once(given.goals, metric, goal, entry.key ~ '.goals', entry.problems) %}
            {% endif %}
        {% endif %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}


{# The entry of `found` for an experiment, begun if it is new. #}
{% macro definition_of(found, source, given_name) %}
    {% set name = given_name | string | trim %}
    {% if name | lower not in found %}
        {% do found.update({name | lower: {'name': name, 'key': source ~ '.' ~ name, 'given': {}, 'problems': []}}) %}
        {% do spillover.expect_name(source, given_name, found[name | lower].problems) %}
    {% endif %}
    {{ return(found[name | lower]) }}
{% endmacro %}
