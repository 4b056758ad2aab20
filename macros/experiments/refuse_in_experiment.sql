{# What one experiment's design cannot be combined with. #}
{% macro refuse_in_experiment(key, design, settings, problems) %}
    {% set stepwise = settings.stepwise_estimators and 'the estimator ' ~ settings.stepwise_estimators[0].name %}
    {% set shares = design.shares | list %}
    {% for comparison in design.comparisons %}{% do shares.extend(comparison.shares) %}{% endfor %}
    {% if design.is_dry_run and not design.is_planning
        and (not settings.aa_check or design.shares | select('string') | list) %}
        {% do spillover.refuse_missing_input('assignments', problems) %}
    {% endif %}

    {% for name, is_on, reason, others in [
        [key ~ '.default_arm', design.default_arm_number, 'Unlisted creators have no row to read them from', {
            'shares that are SQL expressions': shares | select('string') | list,
            'spillover_creator_segments': settings.creator_segments,
        }],
        [key ~ '.unit: impression', design.unit == 'impression', 'That needs randomized creators', {
            'default_arm': design.default_arm_number, 'history_days': design.history_days,
            'swap_every_days': design.swap_every_days, 'spillover_columns.shown': settings.columns.shown,
            'spillover_session_segments': settings.session_segments,
            'spillover_creator_segments': settings.creator_segments, 'spillover_by_day': settings.by_day,
            'spillover_exact_test': settings.exact_test, 'spillover_aa_check': settings.aa_check,
        }],
        [key ~ '.swap_every_days', design.swap_every_days and not design.is_dry_run,
            'Only the linear estimators add up day by day', {stepwise or '': stepwise}],
        ['spillover_assignment_columns.assigned_at', design.has_enrolment,
            'Only the linear estimators add up day by day', {stepwise or '': stepwise}],
        ['spillover_trajectory: viewer', settings.trajectory == 'viewer', 'Such a trajectory has no day of its own', {
            'spillover_planning': design.is_planning, 'sequential': design.is_sequential,
            'swap_every_days': design.swap_every_days, 'assigned_at': design.has_enrolment,
            'skip_days': design.skip_days, 'spillover_creator_metrics': design.has_activity,
        }],
    ] if is_on %}
        {% for other, is_also_on in others.items() if is_also_on %}
            {% do spillover.refuse_pair(name, other, reason, problems) %}
        {% endfor %}
    {% endfor %}

    {% if design.swap_every_days and (design.shares != [0.5, 0.5] or design.comparisons | length > 1) %}
        {% do spillover.refuse(
            key ~ '.swap_every_days', 'needs two arms at 0.5 each and no targets, so that they can trade places. '
            ~ 'Change the arms, or remove it', problems
        ) %}
    {% elif design.listed_arms and not design.swap_every_days %}
        {% do spillover.refuse(key ~ '.listed_arms', 'has no effect. Remove it, or set swap_every_days', problems) %}
    {% elif design.listed_arms == 'as_served' and not design.has_enrolment and not design.is_dry_run %}
        {% do spillover.refuse(
            key ~ '.listed_arms', 'is as_served, which needs the time of each row. Map assigned_at', problems
        ) %}
    {% elif design.baseline_fit == 'holdout' and not settings.needs_holdout %}
        {% do spillover.refuse(
            key ~ '.baseline_fit', 'is holdout, but no viewers are held out. Set spillover_holdout_share', problems
        ) %}
    {% endif %}
{% endmacro %}
