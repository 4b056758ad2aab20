{#
    The rows of stg_spillover__definitions. An `open` experiment has a design, and an `invalid` one a problem.
    A closed one is not validated, and has a row only if its definition has `changed`.
#}
{% macro read_definitions(settings) %}
    {% set found, archived, rows = spillover.gather_definitions(settings), {}, [] %}
    {% set archive = spillover.stored_relation('spillover__archive') if settings.archive and spillover.is_building() %}
    {% for row in (run_query('select distinct experiment, definition from ' ~ archive).rows if archive else []) %}
        {% do archived.update({row[0] | string | lower: row[1] | string}) %}
    {% endfor %}
    {% set reopened = settings.reopen | map('string') | map('trim') | map('lower') | list if settings.archive else [] %}
    {% for name in reopened if name not in found %}
        {% set entry = spillover.definition_of(found, 'spillover_reopen', name) %}
        {% do spillover.refuse(entry.key, 'is not defined. Define it again, or remove it here', entry.problems) %}
    {% endfor %}

    {% for name, entry in found | dictsort %}
        {% set row = {'experiment': entry.name, 'definition': spillover.as_json(entry.given)} %}
        {% if name not in archived or name in reopened %}
            {% if name in ['(planning)', '(planning a crossover)'] and settings.planning is not none %}
                {% do spillover.refuse(entry.key, 'is the name that planning uses. Rename it', entry.problems) %}
            {% endif %}
            {% set design = spillover.read_experiment(entry.key, entry.given, settings, entry.problems) %}
            {% set first = rows | selectattr('design') | map(attribute='design') | first %}
            {% set days = {'start': 'start_day', 'end': 'planned_end_day', 'history_days': 'history_days'} %}
            {% for key, column in days.items()
                if settings.trajectory == 'viewer' and design and first and design[column] != first[column] %}
                {% do spillover.refuse(
                    entry.key ~ '.' ~ key, 'differs between experiments, and with spillover_trajectory: viewer the '
                    ~ 'dates define the trajectories. Run these experiments one at a time', entry.problems
                ) %}
            {% endfor %}
            {% do rows.append(dict(row, status='invalid', problem=entry.problems[0]) if entry.problems
                else dict(row, status='open', design=design, is_reopened=name in archived)) %}
        {% elif not entry.has_only_metrics and fromjson(row.definition | lower) != fromjson(archived[name] | lower) %}
            {% do rows.append(dict(row, status='changed')) %}
        {% endif %}
    {% endfor %}

    {% set problems = [] %}
    {% for name, plan in ({} if settings.planning is none else spillover.read_planning(settings, problems)).items() %}
        {% do rows.append({'experiment': name, 'status': 'open', 'design': plan} if plan
            else {'experiment': name, 'status': 'invalid', 'problem': problems[0]}) %}
    {% endfor %}

    {% if spillover.is_building() and not archived and not rows | selectattr('design') | list
        and not invocation_args_dict.get('empty') %}
        {% do exceptions.raise_compiler_error('spillover: ' ~ rows | map(attribute='problem') | join(' ')) if rows %}
        {% do spillover.refuse(
            'spillover_experiments', 'is missing. Name one, as in {hd_streaming: {arms: {control: 0.5, hd: 0.5} } }'
        ) %}
    {% endif %}
    {% for row in rows %}
        {% do row.update({'experiment_number': loop.index}) %}
        {% do row.update({'design': tojson(row.design)}) if row.design %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}
