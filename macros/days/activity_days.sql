{# The spans of days of the experiments with creator metrics, and of their history. #}
{% macro activity_spans(scope) %}
    {% set spans, open = [], spillover.all_days() %}
    {% for design in scope.experiments | selectattr('has_activity') %}
        {% set first = design.history_start_day or design.start_day or open[0] %}
        {% do spans.append([first, design.last_needed_day or open[1]]) %}
    {% endfor %}
    {{ return(spillover.day_spans(spans)) }}
{% endmacro %}


{#
    A query of the activity's rows on the days of `spans`, and of those without a day. Their activity_day is a date in
    spillover_timezone. The bare column is compared with literals, so that the engine can skip partitions.
#}
{% macro activity_rows(settings, spans) %}
    {%- set staged = ref('stg_spillover__activity') %}
    {%- set types = spillover.time_types(staged, 'spillover_activity_columns', ['day'], ['timestamp', 'date']) %}
    {%- set is_timed = types not in [[], ['date']] %}
    {%- set day = spillover.local_day(settings, spillover.epoch_micros('day')) if is_timed else 'day' %}
    select *, {{ day }} as activity_day
    from {{ staged.render() }}
    where day is null or (
        {{ spillover.in_spans(day, spans) }}
        {%- if is_timed %}
        and {{ spillover.in_windows('day', spillover.read_windows(settings, spans, with_padding=false)) }}
        {%- endif %}
    )
{% endmacro %}


{# The one of the columns `prefix`_<metric number> that a row's metric_number names, for a creator metric. #}
{% macro pick_activity(settings, prefix, metric_number) -%}
    case {{ metric_number }}
        {%- for metric in settings.creator_metrics %} when {{ metric.number }} then {{ prefix }}_{{ metric.number }}
        {%- endfor %} end
{%- endmacro %}
