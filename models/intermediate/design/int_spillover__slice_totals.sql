{%- set settings = spillover.settings() %}
{%- set is_average = settings.objective == 'average' %}

with totals as (
    select
        slice_number,
        {%- for metric in settings.metrics %}
        sum(own_reward_{{ metric.number }}) as total_{{ metric.number }},
        {%- endfor %}
        sum(sessions) as sessions,
        {{ spillover.sum_where('creator_id is not null', 'impressions') }} as creator_impressions,
        sum(impressions) as impressions
    from {{ ref('int_spillover__slice_sums') }}
    group by slice_number
),

{%- if settings.has_activity %}

-- A creator metric is a mean over the creators who count, so they take the place of the sessions.
activity as (
    select
        slice_number,
        {%- for metric in settings.creator_metrics %}
        sum(activity_{{ metric.number }}) as total_{{ metric.number }},
        {%- endfor %}
        count(*) as creators
    from {{ ref('int_spillover__activity_sums') }}
    where days > 0
    group by slice_number
),
{%- endif %}

{%- set divisor = 'totals.impressions' if is_average else 'totals.sessions' %}
{%- set total = spillover.pick('totals.total', 'metrics.numerator_number', settings.metrics) %}

means as (
    select
        slices.*,
        metrics.metric_number,
        metrics.numerator_number,
        metrics.denominator_number,
        {{ spillover.as_bigint('coalesce(totals.sessions, 0)') }} as sessions,
        {{ spillover.as_bigint('coalesce(totals.impressions, 0)') }} as impressions,
        totals.creator_impressions,
        {%- if settings.has_activity %}
        {{ spillover.as_double('case when metrics.is_per_creator then activity.creators else ' ~ divisor ~ ' end') }}
            as divisor,
        coalesce({{ total }}, {{ spillover.pick_activity(settings, 'activity.total', 'metrics.metric_number') }})
            as numerator_total,
        {%- else %}
        {{ spillover.as_double(divisor) }} as divisor,
        {{ total }} as numerator_total,
        {%- endif %}
        {{ spillover.pick('totals.total', 'metrics.denominator_number', settings.metrics) }} as denominator_total
    from {{ ref('int_spillover__slices').render() }} as slices
    cross join {{ ref('stg_spillover__metrics').render() }} as metrics
    left join totals on slices.slice_number = totals.slice_number
    {%- if settings.has_activity %}
    left join activity on slices.slice_number = activity.slice_number
    {%- endif %}
)

select
    slice_number,
    period_number,
    slice_kind,
    slice_day,
    is_look,
    segment_number,
    segment_value,
    fit_slice_number,
    metric_number,
    numerator_number,
    denominator_number,
    sessions,
    impressions,
    creator_impressions,
    divisor,
    {{ spillover.divide(
        'numerator_total', 'case when denominator_number is null then divisor else denominator_total end'
    ) }} as session_mean,
    {{ 'numerator_total / divisor' if is_average else spillover.as_double(0) }} as centre,
    -- The delta method makes a ratio a weighted sum of its two metrics.
    case
        when denominator_number is null then 1 else {{ spillover.divide('divisor', 'denominator_total') }}
    end as numerator_weight,
    {{ spillover.divide('-numerator_total * divisor', 'power(denominator_total, 2)') }} as denominator_weight
from means
