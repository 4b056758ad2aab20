{% macro stop_run(reason) %}
    {% do exceptions.raise_compiler_error('spillover: ' ~ reason ~ '. No sums or results were changed.') %}
{% endmacro %}


{# Whether --empty or --sample hides rows. Such a run builds as if daily runs were off. #}
{% macro is_partial_run() %}
    {{ return(true if invocation_args_dict.get('empty') or invocation_args_dict.get('sample') else false) }}
{% endmacro %}


{#
    Runs before every model of the package. It stops the run, before anything has changed, if a flag or a config of the
    host project would endanger the stored tables.
#}
{% macro protect_storage() %}
    {% if not spillover.is_building() %}
        {{ return('') }}
    {% endif %}
    {% if model.config.materialized == 'incremental' and model.name not in spillover.stored_models()
        and model.name not in spillover.archive_models() %}
        {% do spillover.stop_run(
            'your dbt_project.yml makes ' ~ model.name ~ ' incremental, which would add new results to old ones. '
            ~ 'Move `+materialized: incremental` under the name of your own project'
        ) %}
    {% endif %}

    {% set is_partial, cures = spillover.is_partial_run(), [] %}
    {% for name, day in spillover.stored_models().items() %}
        {% do cures.extend(spillover.storage_cures(name, spillover.storage_config(day))) %}
    {% endfor %}
    {% set header = spillover.read_stored_header() if is_partial or cures %}
    {% set is_stored = header and header.is_incremental %}
    {% if cures and (is_stored or spillover.runs_daily()) %}
        {% do spillover.stop_run(
            'a config in your dbt_project.yml would endanger the sums of daily runs. Under `models:`, add '
            ~ '`spillover: {intermediate: {sums: {' ~ cures | unique | join(', ') ~ '}}}`'
        ) %}
    {% elif is_partial and is_stored %}
        {% do spillover.stop_run(
            '--empty and --sample would replace the sums of daily runs. Build into another schema'
        ) %}
    {% endif %}

    {% set lines = [] %}
    {% for name in spillover.archive_models() if 'model.spillover.' ~ name in graph.nodes %}
        {% set cures = spillover.storage_cures(name, spillover.archive_config()) %}
        {% do lines.append(name ~ ': {' ~ cures | join(', ') ~ '}') if cures %}
    {% endfor %}
    {% do spillover.stop_run(
        'a config in your dbt_project.yml would endanger the archive. Under `models:`, add '
        ~ '`spillover: {marts: {' ~ lines | join(', ') ~ '}}`'
    ) if lines %}
    {{ return('') }}
{% endmacro %}


{# The lines of YAML that restore a stored model's `own` config, for each key that the host project has overridden. #}
{% macro storage_cures(name, own) %}
    {% set node, cures = graph.nodes.get('model.spillover.' ~ name), [] %}
    {% set needed = dict(
        own, enabled=true, incremental_predicates=none, predicates=none, hours_to_expiration=none,
        partition_expiration_days=none
    ) %}
    {% for key, value in needed.items() if (node.config.get(key) != value if node else key == 'enabled') %}
        {% set line = '+' ~ key ~ ': ' ~ (value if value is string else tojson(value)) %}
        {% set is_own_key = key in ['unique_key', 'partition_by'] and name not in spillover.archive_models() %}
        {% do cures.append(name ~ ': {' ~ line ~ '}' if is_own_key else line) %}
    {% endfor %}
    {{ return(cures) }}
{% endmacro %}
