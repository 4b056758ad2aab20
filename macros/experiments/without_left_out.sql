{#
    The `archived` definition without what `today` lacks only because rows are disabled or deleted. That includes a key
    such as the start, if it stood on such a row alone.
#}
{% macro without_left_out(archived, today, left_out) %}
    {% set kept = {} %}
    {% for key, value in archived.items() %}
        {% set is_of_metrics = key in ['metrics', 'goals'] %}
        {% set gone = left_out.get('metrics' if is_of_metrics else 'arms') %}
        {% if gone and (is_of_metrics or key == 'arms') and value is iterable %}
            {% set names, rest = value | reject('in', gone) | list, {} %}
            {% for name in names if value is mapping %}{% do rest.update({name: value[name]}) %}{% endfor %}
            {% do kept.update({key: rest or names}) if names %}
        {% elif not gone or key in today %}
            {% do kept.update({key: value}) %}
        {% endif %}
    {% endfor %}
    {{ return(kept) }}
{% endmacro %}
