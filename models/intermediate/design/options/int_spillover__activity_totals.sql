{%- set settings = spillover.settings() %}
{{ config(enabled=settings.has_activity) }}
{%- set columns = [] %}
{%- for metric in settings.creator_metrics %}{% do columns.append('activity_' ~ metric.number) %}{% endfor %}

-- Each creator's total of each day. This is the only read of the creators' activity.
with given as ({{ spillover.activity_rows(settings, spillover.activity_spans(spillover.scope(settings))) }}
),

checked as (
    select
        {%- for column in columns %}
        case when {{ spillover.is_finite(column) }} then {{ column }} end as {{ column }},
        case when {{ column }} is null then 1 else 0 end as null_{{ column }},
        case when not {{ spillover.is_finite(column) }} then 1 else 0 end as non_finite_{{ column }},
        {%- endfor %}
        {%- if settings.activity_columns.row_id %}
        case when creator_id is not null and activity_day is not null then row_id end as row_id,
        {%- endif %}
        creator_id,
        activity_day,
        1 as copies
    from given
),

-- Rows with one row_id are one row, on the earliest of their days and with the largest value of each metric.
merged as (
    select * from checked
    {%- if settings.activity_columns.row_id %}
    where row_id is null
    union all
    select
        {%- for column in columns %}
        max({{ column }}) as {{ column }},
        sum(null_{{ column }}) as null_{{ column }},
        sum(non_finite_{{ column }}) as non_finite_{{ column }},
        {%- endfor %}
        row_id,
        min(creator_id) as creator_id,
        min(activity_day) as activity_day,
        count(*) as copies
    from checked
    where row_id is not null
    group by row_id
    {%- endif %}
)

select
    {{ spillover.as_text('merged.creator_id') }} as creator_id,
    merged.activity_day,
    {%- for metric in settings.creator_metrics %}
    {%- set column = columns[loop.index0] %}
    {%- set total = 'coalesce(sum(' ~ column ~ '), 0)' %}
    {%- set cap = spillover.as_double(spillover.double_literal(metric.daily_cap)) if metric.daily_cap %}
    {{ 'greatest(-' ~ cap ~ ', least(' ~ cap ~ ', ' ~ total ~ '))' if cap else total }} as {{ column }},
    {{ spillover.as_bigint('sum(null_' ~ column ~ ')') }} as null_{{ column }},
    {{ spillover.as_bigint('sum(non_finite_' ~ column ~ ')') }} as non_finite_{{ column }},
    {%- endfor %}
    {{ spillover.as_bigint('sum(copies)') }} as given_rows,
    count(*) as activity_rows
from merged
group by merged.creator_id, merged.activity_day
