{#
    Whether today's definition and the `archived` one, as JSON, say the same. A key at its default says nothing, so a
    closed experiment has not changed if such a key is in a column that was not read when it closed. Nor has it if it
    lacks only what is `left_out`, since flag tools disable and delete the rows of finished tests.
#}
{% macro is_same_definition(today, archived, left_out={}) %}
    {% set defaults = {'control': 'control', 'sequential': false, 'launch_to': 'everyone', 'outside_arms': ['none']} %}
    {% set both = [fromjson(today | lower), fromjson(archived | lower)] %}
    {% if both[0] is not mapping or both[1] is not mapping %}
        {{ return(both[0] == both[1]) }}
    {% endif %}
    {{ return(dict(defaults, **both[0]) == dict(defaults, **spillover.without_left_out(both[1], both[0], left_out))) }}
{% endmacro %}


{# A disabled arm's row may have been the only one to hold a key of its experiment, such as the start. #}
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
