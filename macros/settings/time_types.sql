{#
    The types of the columns `keys` of `staged`, which must be among `kinds`: timestamp, or that and date. Each engine
    would read text or numbers as time in its own way.
#}
{% macro time_types(staged, setting, keys, kinds=['timestamp']) %}
    {% set types = [] %}
    {# Looked up anew, since under --empty a ref() is a subquery. #}
    {% set view = adapter.get_relation(staged.database, staged.schema, staged.identifier) if spillover.is_building() %}
    {% for column in (adapter.get_columns_in_relation(view) if view else []) if column.name | lower in keys %}
        {% set type = column.dtype | lower %}
        {% if ('timestamp' if type.startswith(('timestamp', 'datetime')) else type) not in kinds %}
            {% do spillover.refuse(
                setting ~ '.' ~ column.name | lower,
                'has the type ' ~ type ~ '. Give an expression that converts it to a ' ~ kinds | join(' or a ')
                ~ ', such as epoch_ms(time_ms) on DuckDB'
            ) %}
        {% endif %}
        {% do types.append(type) %}
    {% endfor %}
    {{ return(types) }}
{% endmacro %}
