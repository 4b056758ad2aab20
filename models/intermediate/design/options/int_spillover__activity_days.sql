{%- set settings = spillover.settings() %}
{%- set staged = ref('stg_spillover__activity') %}
{{ config(enabled=settings.has_activity) }}
{%- do spillover.time_types(staged, 'spillover_activity_columns', ['day'], ['date']) %}
{%- set is_kept = 'activity.creator_id is not null and activity.day is not null' %}

-- The needed days on which the creators' activity has a row, and what is wrong with those rows.
select
    activity.day as activity_day,
    {{ spillover.day_number('activity.day') }} as day_number,
    {%- for metric in settings.creator_metrics %}
    {%- set column = 'activity_' ~ metric.number %}
    {{ spillover.count_where(is_kept ~ ' and ' ~ column ~ ' is null') }} as null_{{ column }},
    {{ spillover.count_where(is_kept ~ ' and not ' ~ spillover.is_finite(column)) }} as non_finite_{{ column }},
    {%- endfor %}
    {{ spillover.count_where('not (' ~ is_kept ~ ')') }} as left_out_rows,
    count(*) as activity_rows
from {{ staged.render() }} as activity
where {{ spillover.reads_activity(spillover.scope(settings)) }} or activity.day is null
group by activity.day
