{#
    Which optional models the experiments may need. dbt fixes its graph before it can read a table, so a table of
    experiments switches all of them on. Every node calls this, so it only glances at the vars and validates nothing.
#}
{% macro read_needs(given, settings) %}
    {% set has_table = spillover.has_var('spillover_experiment_arms') %}
    {% set has_assignments = spillover.has_input('assignments') %}
    {% set in_vars = (settings.experiments.values() | list if settings.experiments is mapping else []) %}
    {% set designs = (in_vars + [settings.planning]) | select('mapping') | list %}
    {% set fits = designs | selectattr('baseline_fit') | map(attribute='baseline_fit') | join(' ') | lower %}

    {# The arm and the shares of a randomized impression are columns of the log. #}
    {% set logged_arms, log_inputs = [], [] %}
    {% for design in designs | selectattr('logged_arm') if design.unit | string | trim | lower == 'impression'
        and not spillover.has_jinja(design.logged_arm | string) %}
        {% do logged_arms.append(design.logged_arm | string | trim) %}
        {% set targets = design.targets.values() | list if design.targets is mapping else [] %}
        {% for shares in ([design.arms] + targets) | select('mapping') %}
            {% for share in shares.values() if spillover.is_expression(share) and share | trim not in log_inputs %}
                {% do log_inputs.append(share | trim) %}
            {% endfor %}
        {% endfor %}
    {% endfor %}

    {% set bars = [] %}
    {% for design in in_vars | select('mapping') if settings.has_activity %}
        {% do bars.append(spillover.bar_to_creator_metrics(design)) %}
    {% endfor %}

    {{ return({
        'may_use_activity': has_table or none in bars,
        'logged_arms': logged_arms, 'log_inputs': log_inputs, 'has_assignments': has_assignments,
        'per_impression': logged_arms | length > 0,
        'has_enrolment': has_assignments and settings.assignment_columns.assigned_at is defined,
        'needs_history': has_table or designs | selectattr('history_days') | list | length > 0,
        'has_crossover': has_table or designs | selectattr('swap_every_days') | list | length > 0,
        'needs_holdout': 'holdout' in fits or has_table and 'holdout_share' in given,
        'needs_redraws': settings.exact_test or settings.aa_check or settings.by_day,
    }) }}
{% endmacro %}
