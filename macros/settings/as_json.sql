{# tojson() cannot write the dates that YAML makes of `start`, `end` and `skip_days`. #}
{% macro as_json(value) %}
    {% if value is mapping %}
        {% set members = [] %}
        {% for key, item in value.items() %}
            {% do members.append(tojson(key | string) ~ ': ' ~ spillover.as_json(item)) %}
        {% endfor %}
        {{ return('{' ~ members | join(', ') ~ '}') }}
    {% elif value is iterable and value is not string %}
        {% set members = [] %}
        {% for item in value %}
            {% do members.append(spillover.as_json(item)) %}
        {% endfor %}
        {{ return('[' ~ members | join(', ') ~ ']') }}
    {% endif %}
    {{ return(tojson(value | string if value.isoformat is defined else value)) }}
{% endmacro %}
