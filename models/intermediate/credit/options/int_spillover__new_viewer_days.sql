{%- set settings = spillover.settings() %}
{{ config(enabled=settings.viewer_level_days is not none) }}
{%- set days = spillover.read_plan(settings).new_totals %}

-- Each viewer's totals of a calendar day, over the rows as they were logged. Adding them up by bucket first converts
-- the time zone once for each bucket. Rows without a viewer or a time stay under a null viewer, to be counted.
with buckets as (
    select
        {{ spillover.time_bucket(settings, 'viewed_at_us') }} as bucket,
        {%- if settings.columns.log_date %}
        untimed_day,
        {%- endif %}
        viewer_id,
        {%- for reward in spillover.numbered('reward', settings.metrics) %}
        sum(case when {{ spillover.is_finite(reward) }} then {{ reward }} end) as {{ reward }},
        {%- endfor %}
        {{ 'sum(shown)' if settings.columns.shown else 'count(*)' }} as impressions,
        count(*) as log_rows,
        min(viewed_at_us) as first_at
    from {{ ref('int_spillover__timed_rows') }}
    where {{ spillover.reads_days(settings, days, with_padding=false) }}
    group by 1, {{ 'untimed_day,' if settings.columns.log_date }} viewer_id
),

{%- set day = spillover.local_day(settings, 'first_at') %}

totals as (
    select
        {{ 'coalesce(' ~ day ~ ', untimed_day)' if settings.columns.log_date else day }} as log_day,
        case when bucket is not null then {{ spillover.as_text('viewer_id') }} end as viewer_id,
        {%- for metric in settings.metrics %}
        coalesce(sum(reward_{{ metric.number }}), 0) as total_{{ metric.number }},
        {%- endfor %}
        {{ spillover.as_bigint('sum(impressions)') }} as impressions,
        {{ spillover.as_bigint('sum(log_rows)') }} as log_rows,
        min(first_at) as first_at
    from buckets
    group by 1, 2
)

select
    {{ spillover.stamp(settings) }}
    *
from totals
where {{ spillover.in_spans('log_day', days) }}
