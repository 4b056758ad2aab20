{# How much of the log a run reads beyond its days, and how much DuckDB takes at once. #}
{% macro read_extent(settings) %}
    {% set columns = settings.columns %}
    {% set gap, margin = (settings.gap_minutes * 60) | round(0, 'ceil') | int, settings.margin_days * 86400 %}
    {# Under the gap rule alone, one gap shows whether a session was under way, and two whether it was just split. #}
    {% set may_idle = columns.session_id or columns.ended_at or columns.impression_id %}
    {# 16 million values, counting a row's viewer, creator and time. Under 2 million rows, fixed costs tell. #}
    {% set batch_rows = settings.batch_rows
        or [16000000 // (3 + settings.metrics | length + settings.features | length), 2000000] | max %}
    {{ return({
        'gap_micros': (settings.gap_minutes * 60000000) | round | int,
        'seconds_before': [2 * gap, margin if may_idle else 0] | max,
        'days_before': ([2 * gap, margin if may_idle else 0] | max + 86399) // 86400,
        'seconds_after': margin + gap,
        'batch_rows': none if columns.impression_id else batch_rows,
    }) }}
{% endmacro %}
