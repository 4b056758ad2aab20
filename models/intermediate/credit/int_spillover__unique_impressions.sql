{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set measures, labels = spillover.measure_columns(settings), spillover.label_columns(settings) %}
{%- set shown = ['shown'] if settings.columns.shown else [] %}
{%- set in_order = 'partition by session_key order by creator_id, ' ~ spillover.impression_order(settings) %}

with log_rows as (select * from {{ ref(settings.chains.rows[-1]) }}),

sessions as (select * from {{ ref(settings.chains.buckets[-1]) }}),

placed as (
    select
        {%- for column in measures %}
        case when {{ spillover.is_finite(column) }} then {{ column }} end as {{ column }},
        {%- endfor %}
        {%- for column in shown + labels + spillover.moment_columns(settings) + spillover.id_columns(settings) %}
        log_rows.{{ column }},
        {%- endfor %}
        {%- for column in spillover.level_columns(settings) %}
        sessions.{{ column }},
        {%- endfor %}
        log_rows.viewer_id,
        log_rows.creator_id,
        sessions.session_key,
        sessions.session_day,
        sessions.started_at,
        sessions.is_holdout
    from log_rows
    inner join sessions
        on
            log_rows.viewer_id = sessions.viewer_id
            {%- if settings.columns.session_id %}
            and {{ spillover.null_safe('log_rows.session_id') }} = {{ spillover.null_safe('sessions.session_id') }}
            {%- endif %}
            and {{ spillover.time_bucket(settings, 'log_rows.viewed_at_us') }} = sessions.bucket
    where {{ spillover.in_batch(settings) }}
),

-- Sort each session by creator and time. Copies of an impression then tie, and are merged. The first row of each
-- creator is their exposure.
ranked as (
    select
        {%- for column in measures + shown %}
        max({{ column }}) over ({{ in_order }} range current row) as {{ column }},
        {%- endfor %}
        {%- for column in labels %}
        min({{ column }}) over ({{ in_order }} range current row) as {{ column }},
        {%- endfor %}
        {{ spillover.impression_columns(settings) | join(', ') }},
        row_number() over ({{ in_order }}) as place,
        rank() over ({{ in_order }}) as place_of_first_copy,
        lag(creator_id) over ({{ in_order }}) as previous_creator_id
    from placed
)

select
    {{ spillover.stamp(settings) }}
    {%- for column in measures %}
    coalesce({{ column }}, 0) as {{ column }},
    {%- endfor %}
    {{ (labels + spillover.impression_columns(settings)) | join(', ') }},
    {{ 'shown' if shown else '1 as shown' }},
    (place = 1 or creator_id is distinct from previous_creator_id) as is_exposure,
    place = 1 as counts_session
from ranked
where place = place_of_first_copy
