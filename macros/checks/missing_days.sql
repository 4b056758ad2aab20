{# What the checks of the log's and of the activity's missing days share. #}

{% macro has_lost_too_many(thresholds) -%}
    lost_days > {{ thresholds.missing_day_share }} * (lost_days + present_days) + 1e-9
{%- endmacro %}


{% macro quiet_weekday_advice() -%}
    ' If their weekdays are always this quiet, set history_days: 7, which shows that.'
{%- endmacro %}
