{#
    The columns of a stored table, as a mapping from each name in today's format to the SQL that reads it. Format
    versions 1 and 2 numbered their metrics and recorded only a fingerprint of the settings. To tell which metric is
    which, earlier_settings looks for the settings that give that fingerprint.
#}
{% macro stored_columns(settings, table) %}
    {% set names = spillover.column_names(table) %}
    {% set columns = dict(zip(names, names)) %}
    {% set numbered = [] %}
    {% for name in names if modules.re.search('(rewards?|to_go|spent)_[0-9]{1,4}$', name) %}
        {% do numbered.append(name) %}
    {% endfor %}
    {% set earlier = spillover.earlier_settings(settings, table) if numbered %}
    {% if earlier %}
        {% set if_same = "case when fingerprint = '" ~ spillover.fingerprint(earlier) ~ "' then " %}
        {% for name in numbered %}
            {% set number = name.split('_')[-1] %}
            {% set renamed = spillover.stored_name(name[:-(number | length) - 1], earlier.metrics[number | int - 1]) %}
            {% set value = if_same ~ columns.pop(name) ~ ' end' %}
            {% do columns.update({renamed: 'coalesce(' ~ columns.get(renamed, 'null') ~ ', ' ~ value ~ ')'}) %}
        {% endfor %}
        {% do columns.update({
            'basis': if_same ~ spillover.text_literal(spillover.basis(settings)) ~ ' end',
            'holdout_share': if_same ~ spillover.stored_holdout(earlier) ~ ' end',
            'format_version': spillover.format_version(), 'day_number': spillover.day_key('log_day'),
        }) if 'log_day' in names %}
    {% endif %}
    {{ return(columns) }}
{% endmacro %}


{#
    The settings under which `table` was stored, or none. It finds them if, since then, at most two metrics were added
    or the holdout was switched on or off.
#}
{% macro earlier_settings(settings, table) %}
    {% set fingerprints = run_query('select distinct fingerprint from ' ~ table).rows | map(attribute=0) | list %}
    {% set subsets = [settings.metrics] %}
    {% for metric in settings.metrics %}
        {% for subset in subsets[:] if subset | length > settings.metrics | length - 2 %}
            {% do subsets.append(subset | rejectattr('number', 'eq', metric.number) | list) %}
        {% endfor %}
    {% endfor %}
    {% for metrics in subsets %}
        {% for needs_holdout in [false, true] %}
            {% set earlier = dict(settings, metrics=metrics, needs_holdout=needs_holdout) %}
            {% if spillover.fingerprint(earlier) in fingerprints %}{{ return(earlier) }}{% endif %}
        {% endfor %}
    {% endfor %}
    {{ return(none) }}
{% endmacro %}
