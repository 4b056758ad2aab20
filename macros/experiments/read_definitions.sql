{#
    The rows of stg_spillover__definitions. An `open` experiment has a design, and an `invalid` one a problem.
    A `closed` one is not validated, and is `changed` if its definition is no longer the archived one.
#}
{% macro read_definitions(settings) %}
    {% set found, archived, rows = spillover.gather_definitions(settings), spillover.closed_experiments(settings), [] %}
    {% set reopened = settings.reopen | map('string') | map('trim') | map('lower') | list if settings.archive else [] %}
    {% set to_close = settings.close | map('string') | map('trim') | map('lower') | list %}
    {% for name in reopened if name not in found %}
        {% set entry = spillover.definition_of(found, 'spillover_reopen', name) %}
        {% do spillover.refuse(entry.key, 'is not defined. Define it again, or remove it here', entry.problems) %}
    {% endfor %}
    {% for name in to_close if name not in found and name not in archived %}
        {% set entry = spillover.definition_of(found, 'spillover_close', name) %}
        {% do spillover.refuse(entry.key, 'is not defined. Check its spelling, or remove it here', entry.problems) %}
    {% endfor %}

    {% for name, entry in found | dictsort %}
        {% set row = {'experiment': entry.name, 'definition': spillover.as_json(entry.given)} %}
        {% if name in archived and spillover.has_other_days(entry.given, archived[name]) %}
            {% do rows.append(dict(row, status='invalid', is_reused=true, problem='`' ~ entry.key ~ '` has the name of '
                ~ 'a closed experiment that ran on other days, up to ' ~ archived[name].last_day ~ '. Give the new '
                ~ 'experiment a new name. The results under this name are those of the closed one.')) %}
        {% elif name not in archived or name in reopened %}
            {% if name in ['(planning)', '(planning a crossover)'] and settings.planning is not none %}
                {% do spillover.refuse(entry.key, 'is the name that planning uses. Rename it', entry.problems) %}
            {% endif %}
            {% set design = spillover.read_experiment(
                entry.key, entry.get('with_goals', entry.given), settings, entry.problems
            ) %}
            {% set first = rows | selectattr('design') | map(attribute='design') | first %}
            {% set days = {'start': 'start_day', 'end': 'planned_end_day', 'history_days': 'history_days'} %}
            {% for key, column in days.items()
                if settings.trajectory == 'viewer' and design and first and design[column] != first[column] %}
                {% do spillover.refuse(
                    entry.key ~ '.' ~ key, 'differs between experiments, and with spillover_trajectory: viewer the '
                    ~ 'dates define the trajectories. Run these experiments one at a time', entry.problems
                ) %}
            {% endfor %}
            {% if entry.problems %}
                {% do rows.append(dict(
                    row, status='invalid', problem=entry.problems[0],
                    is_stray=entry.is_stray and name not in archived
                )) %}
            {% else %}
                {% set shares = {} %}
                {% for arm, share in zip(design.arms, design.shares) %}
                    {% do shares.update({arm: share if share is number else none}) %}
                {% endfor %}
                {% do row.update(spillover.read_reopening(archived[name], row.definition, design))
                    if name in archived %}
                {% do rows.append(dict(
                    row, status='open', design=design, must_close=name in to_close, shares=spillover.as_json(shares),
                    stopped_on=entry.given.get('stopped_on') and spillover.expect_date('', entry.given.stopped_on),
                    caution=entry.cautions | join(' ') or none
                )) %}
            {% endif %}
        {% elif not entry.has_only_metrics
            and spillover.changed_keys(archived[name].definition, row.definition, entry.left_out) %}
            {% do archived[name].update({'status': 'changed'}) %}
        {% endif %}
    {% endfor %}

    {% set problems = [] %}
    {% for name, plan in ({} if settings.planning is none else spillover.read_planning(settings, problems)).items() %}
        {% do rows.append({'experiment': name, 'status': 'open', 'design': plan} if plan
            else {'experiment': name, 'status': 'invalid', 'problem': problems[0]}) %}
    {% endfor %}

    {% set named = rows | map(attribute='experiment') | map('lower') | list %}
    {% for name, closed in archived | dictsort if name not in named %}
        {% do rows.append({
            'experiment': closed.experiment, 'status': closed.get('status', 'closed'),
            'closing_id': closed.closing_id, 'closed_on': closed.closed_on, 'closed_last_day': closed.last_day,
            'closed_creators': closed.listed_creators,
        }) %}
    {% endfor %}

    {% if spillover.is_building() and not archived and not rows | selectattr('design') | list
        and not invocation_args_dict.get('empty') %}
        {% do exceptions.raise_compiler_error('spillover: ' ~ rows | map(attribute='problem') | join(' ')) if rows %}
        {% do spillover.refuse_no_experiments() %}
    {% endif %}
    {# Later models take the date from the design, so that no selection of models can pair it with another day's. #}
    {% for row in rows %}
        {% do row.update({'experiment_number': loop.index}) %}
        {% do row.update({'design': tojson(dict(row.design, read_on=settings.today))}) if row.design %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}
