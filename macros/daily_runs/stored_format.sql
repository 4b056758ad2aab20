{# Raise it when the columns or the meaning of the stored tables change, and migrate the older versions. #}
{% macro format_version() %}{{ return(3) }}{% endmacro %}


{# Each stored model, with the column by which its days are replaced. #}
{% macro stored_models() %}
    {{ return({
        'int_spillover__creator_days': 'session_day',
        'int_spillover__session_lengths': 'session_day',
        'int_spillover__log_days': 'day_number',
    }) }}
{% endmacro %}


{# A key for int_spillover__log_days, whose day may be null. #}
{% macro day_key(day) -%}
    coalesce({{ spillover.day_number(day) }}, -1000000000)
{%- endmacro %}


{# Everything that the sums depend on; the 1 is the version of their meaning. Other fingerprints are never mixed in. #}
{% macro fingerprint(settings) %}
    {% set parts = [
        1, spillover.input_relation('impressions') | trim,
        settings.columns | dictsort | rejectattr(0, 'eq', 'log_date') | list,
        settings.gap_minutes | float, settings.timezone, settings.trajectory, settings.objective, settings.discount,
        settings.horizon, settings.holdout_share if settings.needs_holdout else none,
    ] %}
    {% for named in [settings.metrics, settings.features, settings.session_segments] %}
        {% do parts.append(named | map(attribute='value') | list) %}
    {% endfor %}
    {{ return(local_md5(tojson(parts))) }}
{% endmacro %}
