{# Each var of this run by its name, as JSON, with defaults filled in. #}
{% macro settings_in_use(settings) %}
    {% set given, in_use = spillover.default_settings(), {} %}
    {% do given.update(spillover.given_settings()) %}
    {% for key, value in given | dictsort %}
        {% set is_parsed = key in ['thresholds', 'batch_rows'] or value is string and settings.get(key) is number %}
        {% do in_use.update({'spillover_' ~ key: spillover.as_json(settings[key] if is_parsed else value)}) %}
    {% endfor %}
    {% for name in spillover.input_names() if var('spillover_' ~ name, none) is not none
        or name in ['impressions', 'assignments'] and spillover.has_input(name) %}
        {% do in_use.update({'spillover_' ~ name: tojson(spillover.input_relation(name))}) %}
    {% endfor %}
    {{ return(in_use) }}
{% endmacro %}
