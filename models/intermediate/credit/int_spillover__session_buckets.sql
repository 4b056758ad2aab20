{%- set settings = spillover.settings() %}
{%- set has_ids, has_ends = settings.columns.session_id, settings.columns.ended_at %}
{%- set if_shown = 'shown = 1 and ' if settings.columns.shown else '' %}
{%- set stream = 'viewer_id, session_id' if has_ids else 'viewer_id' %}
{%- set in_order = 'partition by ' ~ stream ~ ' order by bucket' %}

-- A viewer's session ends at a gap of more than spillover_session_gap_minutes. Time is cut into buckets that are too
-- short to hold such a gap. So the windows can run over each viewer's buckets, which are far fewer than the rows.
with buckets as (
    select
        {{ spillover.time_bucket(settings, 'viewed_at_us') }} as bucket,
        {%- if settings.columns.log_date %}
        untimed_day,
        {%- endif %}
        {{ stream }},
        min(viewed_at_us) as first_at,
        max(viewed_at_us) as last_at,
        {%- if has_ends %}
        max(case when ended_at_us > viewed_at_us then ended_at_us else viewed_at_us end) as busy_until,
        {%- else %}
        max(viewed_at_us) as busy_until,
        {%- endif %}
        {%- for column in spillover.measure_columns(settings) %}
        {{ spillover.count_where(if_shown ~ column ~ ' is null') }} as null_{{ column }},
        {{ spillover.count_where(if_shown ~ 'not ' ~ spillover.is_finite(column)) }} as non_finite_{{ column }},
        {%- endfor %}
        {{ spillover.count_where(if_shown ~ 'creator_id is null') }} as null_creators,
        {{ 'sum(shown)' if if_shown else 'count(*)' }} as shown_rows,
        count(*) as log_rows
    from {{ ref(settings.chains.rows[-1]) }}
    group by 1, {{ 'untimed_day,' if settings.columns.log_date }} {{ stream }}
),

gaps as (
    select
        {%- if has_ends %}
        first_at - max(busy_until) over ({{ in_order }} rows between unbounded preceding and 1 preceding) as gap,
        {%- else %}
        first_at - lag(busy_until) over ({{ in_order }}) as gap,
        {%- endif %}
        *
    from buckets
),

starts as (
    select
        *,
        (gap is null or (gap > {{ settings.gap_micros }} {{- ' and session_id is null' if has_ids }})) as is_start
    from gaps
),

-- Rows without a viewer or a time are in no session. They stay, to be counted.
sessions as (
    select
        *,
        case
            when viewer_id is not null and bucket is not null
                then max(case when is_start then first_at end) over ({{ in_order }} rows unbounded preceding)
        end as started_at
    from starts
)

{%- set day = spillover.local_day(settings, 'first_at') %}

select
    {{ spillover.stamp(settings) }}
    {{ spillover.session_key(
        [spillover.as_text('viewer_id') ~ ' || ' ~ spillover.null_safe('session_id'),
            'length(' ~ spillover.as_text('viewer_id') ~ ')', 'started_at'] if has_ids else ['viewer_id', 'started_at']
    ) }} as session_key,
    started_at,
    {{ spillover.local_day(settings, 'started_at') }} as session_day,
    {{ 'coalesce(' ~ day ~ ', untimed_day)' if settings.columns.log_date else day }} as log_day,
    {{ spillover.is_held_out(settings) }} as is_holdout,
    case when is_start then 0 else gap end as pause,
    case when is_start then gap end as break_before,
    {{ spillover.bucket_columns(settings) | join(', ') }}
from sessions
