{# How far a run reads the log before and after its days, and how many rows DuckDB takes in one batch. #}
{% macro read_extent(settings) %}
    {% set columns = settings.columns %}
    {% set gap, padding = (settings.gap_minutes * 60) | round(0, 'ceil') | int, settings.margin_days * 86400 %}
    {#
        Reading one gap back shows whether a session was under way, and two gaps whether it was just split. With ids or
        end times a session may be idle for longer, so the whole padding is read.
    #}
    {% set may_idle = columns.session_id or columns.ended_at or columns.impression_id %}
    {#
        A batch holds 16 million values, counting each row's viewer, creator and time. It has at least 2 million rows,
        since below that the fixed cost of a batch dominates.
    #}
    {% set batch_rows = settings.batch_rows
        or [16000000 // (3 + settings.metrics | length + settings.features | length), 2000000] | max %}
    {{ return({
        'gap_micros': (settings.gap_minutes * 60000000) | round | int,
        'seconds_before': [2 * gap, padding if may_idle else 0] | max,
        'days_before': ([2 * gap, padding if may_idle else 0] | max + 86399) // 86400,
        'seconds_after': padding + gap,
        'batch_rows': none if columns.impression_id else batch_rows,
    }) }}
{% endmacro %}
