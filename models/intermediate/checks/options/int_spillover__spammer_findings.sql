{%- set settings = spillover.settings() %}
{{ config(enabled=settings.has_activity) }}
{%- set size = 'abs(' ~ spillover.pick_activity(settings, 'totals.activity', 'metrics.metric_number') ~ ')' %}
{%- set by_metric = 'over (partition by experiment_number, metric_number)' %}

with creators as (
    select
        metrics.experiment_number,
        metrics.metric_number,
        totals.creator_id,
        max({{ size }}) as largest_day,
        sum({{ size }}) as total,
        {{ spillover.count_where(size ~ ' > 0') }} as active_days
    from {{ ref('int_spillover__activity_totals').render() }} as totals
    inner join {{ ref('int_spillover__calendar').render() }} as calendar on totals.activity_day = calendar.day
    inner join {{ ref('int_spillover__enrolment').render() }} as enrolment
        on calendar.experiment_number = enrolment.experiment_number and totals.creator_id = enrolment.creator_id
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
        on calendar.experiment_number = metrics.experiment_number
    where calendar.counts_activity and calendar.is_analysed and enrolment.status = 'enrolled' and metrics.is_per_creator
    group by metrics.experiment_number, metrics.metric_number, totals.creator_id
),

-- A creator's day is extreme if it is far above the mean active day of all other creators.
judged as (
    select
        *,
        coalesce(largest_day > 100 * {{ spillover.divide(
            'sum(total) ' ~ by_metric ~ ' - total', 'sum(active_days) ' ~ by_metric ~ ' - active_days'
        ) }}, false) as is_extreme
    from creators
),

-- The cap is the largest day of the others, so that it changes nobody else.
extremes as (
    select
        experiment_number,
        metric_number,
        {{ spillover.divide(
            spillover.sum_where('is_extreme', spillover.square('total')), 'sum(' ~ spillover.square('total') ~ ')'
        ) }} as noise_share,
        max(largest_day) as largest_day,
        max(case when not is_extreme then largest_day end) as cap
    from judged
    group by experiment_number, metric_number
),

worded as (
    select
        extremes.*,
        metrics.metric,
        metrics.quoted_expression,
        case
            when extremes.cap between 1 and 1e12 then {{ spillover.as_text(spillover.as_bigint('ceil(extremes.cap)')) }}
            else {{ spillover.number_text('extremes.cap', digits=2) }}
        end as daily_cap
    from extremes
    inner join {{ ref('stg_spillover__metrics').render() }} as metrics on extremes.metric_number = metrics.metric_number
)

select
    experiment_number,
    {{ spillover.finding(
        "'extreme_rewards'", 'noise_share', metric='metric',
        subject=spillover.joined_text(['metric'], ', of size ', [spillover.number_text('largest_day', digits=4)]),
        cure_setting="'spillover_creator_metrics.' || metric || '.daily_cap'", cure_value='daily_cap',
        cure=spillover.joined_text(
            'Set spillover_creator_metrics.', ['metric'], ': {value: ', ['quoted_expression'], ', daily_cap: ',
            ['daily_cap'], '}'
        )
    ) }}
from worded
