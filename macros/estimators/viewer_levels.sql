{# How many days before a session's day the window of its levels begins, and how many it ends. #}
{% macro level_window(settings) %}
    {{ return([(settings.viewer_level_days or 1) + 3, 4]) }}
{% endmacro %}


{# Whether the day number `earlier` is in the window that serves the day number `day`. #}
{% macro in_level_window(settings, earlier, day) -%}
    {%- set first, last = spillover.level_window(settings) -%}
    {{ earlier }} between {{ day }} - {{ first }} and {{ day }} - {{ last }}
{%- endmacro %}


{# The levels that a session carries, if they are on: one for impressions, and one for each metric. #}
{% macro level_columns(settings) %}
    {% set columns = ['impression_level'] + spillover.numbered('metric_level', settings.metrics) %}
    {{ return(columns if settings.viewer_level_days else []) }}
{% endmacro %}
