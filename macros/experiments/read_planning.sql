{#
    The designs behind spillover__planning. Planning is a dry run, day by day, of an experiment that enrols every
    creator. With swap_every_days, a second dry run plans a crossover.
#}
{% macro read_planning(settings, problems) %}
    {% set key, shares = 'spillover_planning', [] %}
    {% set given = dict(spillover.expect_mapping(
        key, settings.planning, ['shares', 'start', 'end', 'history_days', 'swap_every_days', 'baseline_fit'], problems
    )) %}
    {% for share in spillover.expect_list(key ~ '.shares', given.pop('shares', none), problems) %}
        {% do shares.append(spillover.expect_fraction(key ~ '.shares', share, problems)) %}
    {% endfor %}
    {% do given.update({'arms': {'control': 0.5, 'treatment': 0.5}}) %}
    {% set plan = spillover.read_experiment(key, given, settings, problems, is_planning=true) %}
    {% set plans = {'(planning)': plan and dict(plan, swap_every_days=none, treated_shares=shares | unique | list)} %}
    {% do plans.update({'(planning a crossover)': plan}) if plan and plan.swap_every_days %}
    {{ return(plans) }}
{% endmacro %}
