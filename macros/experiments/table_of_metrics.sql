{% macro metric_rows() %}
    {{ return(spillover.input_rows('experiment_metrics', ['experiment', 'metric'], ['better', 'margin'])) }}
{% endmacro %}


{#
    Gives an entry the metrics and goals of its rows of spillover_experiment_metrics. They are judged here, so that a
    problem names this table and not the one that has the arms.
#}
{% macro add_metrics(entry, rows, settings) %}
    {% set key, problems = 'spillover_experiment_metrics.' ~ entry.name, entry.problems %}
    {% set metrics, goals = [], {} %}
    {% do spillover.add_doubts(entry, key, rows) %}
    {% for row in rows %}
        {% set cells, metric = row.cells, row.cells.get('metric', '') | lower %}
        {% do metrics.append(metric) %}
        {% if metric not in settings.metric_keys %}
            {% do spillover.expect_choice(key ~ '.metric', metric or 'empty', settings.metric_keys, problems) %}
        {% endif %}
        {% set goal, goal_key = {'better': cells.get('better')}, key ~ '.' ~ metric %}
        {% if 'better' in cells and cells.better | lower not in ['higher', 'lower', 'ignore']
            or 'better' not in cells and 'margin' in cells and metric not in settings.goals %}
            {% do spillover.expect_choice(
                goal_key ~ '.better', cells.get('better', 'empty'), ['higher', 'lower', 'ignore'], problems
            ) %}
        {% endif %}
        {% if 'margin' in cells %}
            {% do goal.update({'margin': spillover.cell_as_margin(goal_key ~ '.margin', cells.margin, problems)}) %}
        {% endif %}
        {% for header, text in row.unread.items() if 'margin' not in cells and 'margin' in header | lower
            and spillover.share_or_none(text) is not none %}
            {% do spillover.refuse(goal_key, 'has no margin, and its `' ~ header | trim ~ '` is not read. '
                ~ 'Name that column margin, and write 0.01 for 1%', problems) %}
        {% endfor %}
        {% set is_ignored = cells.get('better', '') | lower == 'ignore' %}
        {% do spillover.refuse(goal_key, 'has a margin, but its `better` is ignore. Remove one of the two', problems)
            if is_ignored and 'margin' in cells %}
        {% do spillover.set_once(goals, metric, none if is_ignored else goal, key, problems)
            if 'better' in cells or 'margin' in cells %}
    {% endfor %}
    {% do entry.given.update({'metrics': metrics | unique | sort | list}) %}
    {% if goals %}
        {% do entry.given.update({'goals': goals}) %}
        {% set filled = spillover.inherit_goals(goals, metrics, settings) %}
        {% do entry.update({'with_goals': dict(entry.given, goals=filled)}) %}
    {% endif %}
{% endmacro %}


{#
    A row without a `better` takes its metric's entry in spillover_goals, and keeps its own margin if it has one. If no
    row has a `better`, the experiment gets all of spillover_goals, as it does without rows. `ignore` only takes its own
    metric out.
#}
{% macro inherit_goals(goals, metrics, settings) %}
    {% set has_better, filled = goals.values() | select | selectattr('better') | list, dict(goals) %}
    {% for metric, inherited in settings.goals.items() if metric in metrics or not has_better %}
        {% set own = goals.get(metric, {}) %}
        {% do filled.update({metric: dict(inherited, margin=own.get('margin', inherited.margin))})
            if own is not none and not own.get('better') %}
    {% endfor %}
    {{ return(filled) }}
{% endmacro %}


{#
    dbt may load 1% from a seed as 1, a margin that any harm stays within. It loads 0.5% as 0.5 too, which nothing can
    detect, so a percentage is refused even where it has come through as text.
#}
{% macro cell_as_margin(key, text, problems) %}
    {% set margin = spillover.number_or_none(text) %}
    {% if margin is none or margin < 0 or margin >= 1 %}
        {% do spillover.refuse(key, 'is ' ~ text ~ '. Give a fraction of at least 0 and below 1: write 0.01 for 1%, '
            ~ 'since dbt may drop the % sign when it loads a seed', problems) %}
    {% endif %}
    {{ return(text if margin is none else margin) }}
{% endmacro %}
