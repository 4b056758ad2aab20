{#
    The arguments that the macros in this folder share. They read no vars, because they build the log that the vars will
    name.
#}

{% macro expect_table(key, value) %}
    {% if value is undefined or value is none or value is number or not value | string | trim %}
        {% do spillover.refuse(key, "is missing. Give a ref(), a source() or a table's name in quotes") %}
    {% endif %}
    {{ return(value) }}
{% endmacro %}


{# It takes every key of spillover_columns, so that one mapping serves both. #}
{% macro expect_log_columns(key, value) %}
    {{ return(spillover.read_column_mapping(
        key, value, ['viewer_id', 'creator_id', 'viewed_at'],
        ['impression_id', 'session_id', 'position', 'ended_at', 'log_date', 'shown']
    )) }}
{% endmacro %}


{% macro expect_new_columns(key, value, example) %}
    {% if value is undefined or not value %}
        {% do spillover.refuse(key, 'is missing. Name at least one new column, as in ' ~ example) %}
    {% endif %}
    {% set items = spillover.expect_named_expressions(key, value) %}
    {% for item in items if not modules.re.fullmatch('[A-Za-z_][A-Za-z0-9_]*', item.name) %}
        {% do spillover.refuse(key, 'has the name `' ~ item.name ~ '`. Use only letters, digits and underscores') %}
    {% endfor %}
    {{ return(items) }}
{% endmacro %}


{# Engines read an offset such as UTC+8 with opposite signs. They refuse an unknown place themselves. #}
{% macro expect_zone_name(key, value) %}
    {% if not modules.re.fullmatch('UTC|[A-Za-z]+(/[A-Za-z0-9_+-]+)+', value | string) %}
        {% do spillover.refuse(key, 'is ' ~ value ~ '. Give an IANA name such as UTC or Asia/Shanghai') %}
    {% endif %}
    {{ return(value) }}
{% endmacro %}
