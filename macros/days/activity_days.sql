{# A condition on the rows of `activity`: the days of the experiments with creator metrics, and their history. #}
{% macro reads_activity(scope) -%}
    {%- set spans, open = [], spillover.all_days() -%}
    {%- for design in scope.experiments | selectattr('has_activity') -%}
        {%- set first = design.history_start_day or design.start_day or open[0] -%}
        {%- do spans.append([first, design.last_needed_day or open[1]]) -%}
    {%- endfor -%}
    {{ spillover.in_spans('activity.day', spillover.day_spans(spans)) }}
{%- endmacro %}


{# The one of the columns `prefix`_<metric number> that a row's metric_number names, for a creator metric. #}
{% macro pick_activity(settings, prefix, metric_number) -%}
    case {{ metric_number }}
        {%- for metric in settings.creator_metrics %} when {{ metric.number }} then {{ prefix }}_{{ metric.number }}
        {%- endfor %} end
{%- endmacro %}
