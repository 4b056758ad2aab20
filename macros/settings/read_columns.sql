{% macro read_columns(settings) %}
    {% if not spillover.has_input('impressions') %}
        {% do spillover.refuse_missing_input('impressions') %}
    {% endif %}
    {% set read = {
        'columns': spillover.read_column_mapping(
            'spillover_columns', settings.columns, ['viewer_id', 'creator_id', 'viewed_at'],
            ['impression_id', 'session_id', 'position', 'ended_at', 'log_date', 'shown']
        ),
        'assignment_columns': spillover.read_column_mapping(
            'spillover_assignment_columns', settings.assignment_columns, ['experiment', 'creator_id', 'arm'],
            ['assigned_at']
        ),
    } %}
    {% for key in ['features', 'session_segments', 'creator_segments'] %}
        {% do read.update({key: spillover.expect_named_expressions('spillover_' ~ key, settings[key])}) %}
    {% endfor %}
    {{ return(read) }}
{% endmacro %}


{% macro read_column_mapping(key, given, required, optional) %}
    {% set columns = dict(zip(required, required)) %}
    {% for name, value in spillover.expect_mapping(key, given, required + optional).items() if value is not none %}
        {% do columns.update({name: spillover.expect_expression(key ~ '.' ~ name, value)}) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}
