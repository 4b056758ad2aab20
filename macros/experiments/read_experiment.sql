{#
    One experiment's design from its definition `given`, in the columns of the staging models that will hold it.
    Each fault goes to `problems`, and then there is no design.
#}
{% macro read_experiment(key, given, settings, problems, is_planning=false) %}
    {% do spillover.expect_mapping(key, given, [
        'arms', 'control', 'start', 'end', 'default_arm', 'history_days', 'baseline_fit', 'targets', 'unit',
        'logged_arm', 'sequential', 'swap_every_days', 'outside_arms', 'listed_arms', 'metrics', 'goals',
        'launch_to', 'only_sessions', 'skip_days', 'min_days', 'stopped_on', 'shift_allowance',
    ], problems) %}
    {% if problems %}{{ return(none) }}{% endif %}

    {% set design = {'is_planning': is_planning} %}
    {% for name, default, choices in [
        ['unit', 'creator', ['creator', 'impression']],
        ['baseline_fit', 'experiment', ['experiment', 'before', 'holdout']],
        ['launch_to', 'everyone', ['everyone', 'enrolled']],
        ['listed_arms', none, ['first_period', 'as_served']],
    ] %}
        {% do design.update({name: default if given.get(name) is none
            else spillover.expect_choice(key ~ '.' ~ name, given[name], choices, problems)}) %}
    {% endfor %}
    {% do design.update(spillover.read_schedule(key, given, design.baseline_fit, settings.today, problems)) %}
    {% do design.update({'only_sessions': spillover.read_only_sessions(key, given, settings, problems)}) %}

    {% if design.unit == 'impression' %}
        {% set arm = spillover.expect_expression(key ~ '.logged_arm', given.get('logged_arm'), problems) %}
        {% do design.update({'logged_arm_number': settings.logged_arms.index(arm) + 1}) if arm in settings.logged_arms
            else spillover.refuse(key ~ '.logged_arm', 'is 0. Give a column name or a SQL expression', problems) %}
    {% elif 'logged_arm' in given %}
        {% do spillover.refuse(key ~ '.logged_arm', 'has no effect. Remove it, or set unit: impression', problems) %}
    {% endif %}
    {% do design.update(spillover.read_design(key, given, problems)) %}

    {# A dry run has no assignments, and enrols every creator in control. #}
    {% set is_dry_run = is_planning or design.unit == 'creator' and not settings.has_assignments %}
    {% do design.update({'metrics': spillover.read_own_metrics(key, given, settings, is_dry_run, problems)}) %}
    {% set has_shift = design.unit == 'creator' and not is_dry_run %}
    {% do design.update({'shift_allowance': spillover.read_allowance(key, given, settings, has_shift, problems)}) %}
    {% if problems %}{{ return(none) }}{% endif %}

    {% do design.update({
        'has_activity': design.metrics | selectattr('is_per_creator') | list | length > 0,
        'dropped_guardrails': spillover.dropped_guardrails(given.goals, settings) if given.get('goals') else none,
        'is_dry_run': is_dry_run,
        'has_enrolment': settings.has_enrolment and design.unit == 'creator' and not is_dry_run,
        'is_by_day': settings.by_day or is_planning or design.is_sequential and design.unit == 'creator',
    }) %}
    {% do spillover.refuse_in_experiment(key, design, settings, problems) %}
    {% do design.update({'default_arm_number': design.control_number}) if is_dry_run %}
    {{ return(none if problems else design) }}
{% endmacro %}


{#
    The metrics that an experiment reports. The numerator and denominator of a reported ratio are listed too, since they
    must be computed, but they are not reported unless the experiment names them.
#}
{% macro read_own_metrics(key, given, settings, is_dry_run, problems) %}
    {% set goals = settings.goals if given.get('goals') is none
        else spillover.read_goals(key ~ '.goals', given.goals, settings, problems) %}
    {% set reported = settings.metric_keys if given.get('metrics') is none else goals | list %}
    {% if given.get('metrics') is not none %}
        {% for name in spillover.expect_list(key ~ '.metrics', given.metrics, problems) %}
            {% do reported.append(spillover.expect_choice(key ~ '.metrics', name, settings.metric_keys, problems)) %}
        {% endfor %}
    {% endif %}

    {% set parts, rows = [], [] %}
    {% for ratio in settings.ratio_metrics if ratio.name | lower in reported %}
        {% do parts.extend([ratio.numerator, ratio.denominator]) %}
    {% endfor %}
    {% set of_creators = [] if is_dry_run
        else spillover.own_creator_metrics(key, given, reported, goals, settings, problems) %}
    {% for metric in settings.metrics + settings.ratio_metrics + of_creators
        if metric.name | lower in reported or metric.number in parts %}
        {% do rows.append(dict(
            goals.get(metric.name | lower, {}), metric=metric.name, metric_number=metric.number,
            is_reported=metric.name | lower in reported, is_ratio=metric.denominator is defined,
            is_per_creator=metric.is_per_creator is defined
        )) %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}


{# The session segments that `only_sessions` names, each with its number and the values to keep. #}
{% macro read_only_sessions(key, given, settings, problems) %}
    {% set key, choices = key ~ '.only_sessions', [] %}
    {% set segments = settings.session_segments | map(attribute='name') | map('lower') | list %}
    {% for item in spillover.expect_named(key, given.get('only_sessions') or {}, problems) %}
        {% set is_one = item.value is string or item.value is not iterable %}
        {% set listed, values = [item.value] if is_one else item.value, [] %}
        {% for value in spillover.expect_list(key ~ '.' ~ item.name, listed, problems) %}
            {% do values.append(value | string | trim) %}
        {% endfor %}
        {% if item.name | lower in segments %}
            {% do choices.append({
                'name': item.name, 'number': segments.index(item.name | lower) + 1, 'kept': values | unique | list,
            }) %}
        {% else %}
            {% do spillover.refuse(
                key, 'names `' ~ item.name ~ '`, which is not a session segment. Add it to spillover_session_segments',
                problems
            ) %}
        {% endif %}
    {% endfor %}
    {{ return(choices) }}
{% endmacro %}


{# The experiment's own allowance, or else the project's. Only randomized creators have a shift to allow for. #}
{% macro read_allowance(key, given, settings, has_shift, problems) %}
    {% set is_own = given.get('shift_allowance') is not none %}
    {% set key = key ~ '.shift_allowance' if is_own else 'spillover_shift_allowance' %}
    {% set allowance = spillover.expect_allowance(key, given.shift_allowance, problems) if is_own
        else settings.shift_allowance %}
    {% if allowance and is_own and given.get('unit') | string | trim | lower == 'impression' %}
        {% do spillover.refuse_pair(key, 'unit: impression', 'That needs randomized creators', problems) %}
    {% elif allowance and has_shift and not settings.viewer_level_days %}
        {% do spillover.refuse(key, 'holds only for a baseline that knows the viewers. '
            ~ 'Set spillover_viewer_level_days: 28', problems) %}
    {% endif %}
    {{ return(allowance if has_shift else none) }}
{% endmacro %}
