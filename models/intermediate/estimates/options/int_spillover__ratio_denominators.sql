{%- set settings = spillover.settings() %}
{%- set denominator = spillover.pick('sums.own_reward', 'metrics.denominator_number', settings.metrics) %}
{{ config(enabled=settings.ratio_metrics | length > 0) }}

-- Whether each side of a comparison has anything in a ratio's denominator. If not, its ratio is 0 / 0.
with segments as ({{ spillover.creator_segment_rows(settings) }}
),

-- While a crossover's arms are swapped, a creator is on the other side.
units as (
    select
        weights.comparison_number,
        sums.slice_number,
        metrics.metric_number,
        segments.creator_segment_number,
        {{ spillover.creator_segment_key(settings) }} as creator_segment_key,
        case when sums.arm_sign > 0 then weights.target_weight else weights.control_weight end as target_weight,
        case when sums.arm_sign > 0 then weights.control_weight else weights.target_weight end as control_weight,
        {{ denominator }} as denominator
    from {{ ref('int_spillover__weights').render() }} as weights
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on weights.experiment_number = experiments.experiment_number
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    inner join {{ ref('int_spillover__slice_sums').render() }} as sums
        on slices.slice_number = sums.slice_number and weights.creator_id = sums.creator_id
    cross join {{ ref('stg_spillover__metrics').render() }} as metrics
    cross join segments
    where
        metrics.denominator_number is not null and sums.arm_sign <> 0 and not experiments.is_dry_run
        and (segments.creator_segment_number = 0 or slices.slice_kind = 'total')
    {%- if settings.per_impression %}
    union all
    select
        log.comparison_number,
        log.slice_number,
        log.metric_number,
        0 as creator_segment_number,
        '' as creator_segment_key,
        log.target_weight,
        log.control_weight,
        log.reward as denominator
    from {{ ref('int_spillover__weighted_impressions').render() }} as log
    where log.unit = 'impression' and log.is_enrolled and not log.is_numerator
    {%- endif %}
)

select
    comparison_number,
    slice_number,
    metric_number,
    creator_segment_number,
    creator_segment_key,
    {{ spillover.count_where('target_weight > 0 and denominator <> 0') }} = 0 as is_empty_in_arm,
    {{ spillover.count_where('control_weight > 0 and denominator <> 0') }} = 0 as is_empty_in_control
from units
group by comparison_number, slice_number, metric_number, creator_segment_number, creator_segment_key
