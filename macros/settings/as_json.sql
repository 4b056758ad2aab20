{# tojson() cannot write the dates that YAML makes of `start` and `end`. #}
{% macro as_json(value) %}
    {% if value is mapping %}
        {% set members = [] %}
        {% for key, item in value.items() %}
            {% do members.append(tojson(key | string) ~ ': ' ~ spillover.as_json(item)) %}
        {% endfor %}
        {{ return('{' ~ members | join(', ') ~ '}') }}
    {% endif %}
    {{ return(tojson(value | string if value.isoformat is defined else value)) }}
{% endmacro %}
