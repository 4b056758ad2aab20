{%- set settings = spillover.settings() %}
{{ config(enabled=settings.has_activity) }}
{%- set is_kept = 'creator_id is not null and activity_day is not null' %}

-- The needed days on which the creators' activity has a row, and what is wrong with those rows.
select
    activity_day,
    {{ spillover.day_number('activity_day') }} as day_number,
    {%- for metric in settings.creator_metrics %}
    {%- for count in ['null_activity_' ~ metric.number, 'non_finite_activity_' ~ metric.number] %}
    {{ spillover.sum_where(is_kept, count) }} as {{ count }},
    {%- endfor %}
    {%- endfor %}
    {{ spillover.sum_where('not (' ~ is_kept ~ ')', 'given_rows') }} as left_out_rows,
    {{ spillover.as_bigint('sum(given_rows)') }} as given_rows,
    {{ spillover.as_bigint('sum(activity_rows)') }} as activity_rows,
    -- How full the day is. Without a limit for each creator, one spammer would make all other days look empty.
    {{ spillover.as_bigint('sum(least(activity_rows, 100))') }} as limited_rows
from {{ ref('int_spillover__activity_totals') }}
group by activity_day
