{#
    Raise it when the columns or the meaning of the two stored models change, and migrate the older version. Every
    version keeps the columns that read_stored_header() reads.
#}
{% macro format_version() %}{{ return(1) }}{% endmacro %}


{# Everything that the stored sums depend on. Sums with different fingerprints are never mixed. #}
{% macro fingerprint(settings) %}
    {% set parts = [
        spillover.format_version(), spillover.input_relation('impressions') | trim,
        settings.columns | dictsort | rejectattr(0, 'eq', 'log_date') | list,
        settings.gap_minutes | float, settings.timezone, settings.trajectory, settings.objective, settings.discount,
        settings.horizon, settings.holdout_share if settings.needs_holdout else none,
    ] %}
    {% for named in [settings.metrics, settings.features, settings.session_segments] %}
        {% do parts.append(named | map(attribute='value') | list) %}
    {% endfor %}
    {{ return(local_md5(tojson(parts))) }}
{% endmacro %}


{# What an earlier run left of a model, or none. ref() would close a cycle. #}
{% macro stored_relation(model_name) %}
    {% set node = graph.nodes['model.spillover.' ~ model_name] %}
    {{ return(
        adapter.get_relation(node.database, node.schema, node.alias)
        or adapter.get_relation(node.database, node.schema, node.alias ~ spillover.swap_suffix())
    ) }}
{% endmacro %}


{# The first day that this run computes (none for all), as int_spillover__session_parts recorded it. #}
{% macro planned_first_day(settings, parts) %}
    {% set fingerprint = spillover.fingerprint(settings) %}
    {% if not spillover.is_building() %}
        {{ return(none) }}
    {% endif %}
    {% set plan = run_query('select first_day, fingerprint from ' ~ parts ~ ' limit 1').rows %}
    {% if plan and plan[0][1] != fingerprint %}
        {% do exceptions.raise_compiler_error(
            'spillover: ' ~ parts ~ ' was built with other settings. Run the whole package: dbt run --select spillover'
        ) %}
    {% endif %}
    {{ return(spillover.as_date(plan[0][0]) if plan else none) }}
{% endmacro %}


{# Adapters return a date as a date, a datetime or text. #}
{% macro as_date(value) %}
    {{ return(none if value is none else modules.datetime.date.fromisoformat((value | string)[:10])) }}
{% endmacro %}
