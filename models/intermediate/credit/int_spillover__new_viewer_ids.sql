{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set viewer_id = spillover.as_text('viewer_id') %}

with viewers as (
    select
        session_day,
        {{ viewer_id }} as spelling,
        {{ spillover.uuid_digits(viewer_id) }} as uuid_digits,
        {{ spillover.is_placeholder(viewer_id) }} as is_placeholder,
        shown_rows
    from {{ ref('int_spillover__session_buckets') }}
    where session_day is not null
),

suspects as (
    select
        session_day,
        {{ spillover.sum_where('is_placeholder', 'shown_rows') }} as placeholder_rows,
        min(case when is_placeholder then spelling end) as placeholder_id,
        case
            when min(spelling) <> max(spelling) and uuid_digits is not null
                then '"' || min(spelling) || '" and "' || max(spelling) || '"'
        end as spellings
    from viewers
    where is_placeholder or uuid_digits is not null
    group by session_day, uuid_digits
)

select
    session_day,
    sum(placeholder_rows) as placeholder_rows,
    min(placeholder_id) as placeholder_id,
    min(spellings) as viewer_spellings
from suspects
group by session_day
