{%- set settings = spillover.settings() %}
{%- set rows = [] %}
{%- for estimator in settings.estimators %}
{%- do rows.append([
    estimator.name, estimator.linear_part or estimator.name, estimator.adjusts or none, estimator.outcome,
    estimator.name in settings.estimator_names,
]) %}
{%- endfor %}

with estimators as ({{ spillover.literal_rows(
    {'estimator': 'text', 'linear_part': 'text', 'adjusts': 'text', 'is_linear': 'boolean', 'is_requested': 'boolean'},
    rows
) }}
),

-- A row for every result that is due, whether or not there is data for it.
grid as (
    select
        experiments.experiment_number,
        experiments.experiment,
        experiments.unit,
        experiments.is_dry_run,
        experiments.is_planning,
        comparisons.comparison_number,
        comparisons.arm,
        comparisons.control_arm,
        metrics.metric,
        metrics.is_per_creator,
        totals.metric_number,
        totals.slice_number,
        totals.slice_kind,
        totals.slice_day,
        totals.is_look,
        totals.segment_number,
        totals.segment_value,
        totals.sessions,
        totals.session_mean,
        estimators.*
    from {{ ref('int_spillover__experiments').render() }} as experiments
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on experiments.experiment_number = comparisons.experiment_number
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on experiments.period_number = totals.period_number
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
        on experiments.experiment_number = metrics.experiment_number and totals.metric_number = metrics.metric_number
    cross join estimators
    where
        metrics.is_reported
        and (totals.slice_kind = 'total' or (totals.slice_kind in ('day', 'session') and estimators.is_linear))
        and not (metrics.is_per_creator and (estimators.estimator <> 'dq_dr' or totals.slice_kind = 'session'))
)

select
    grid.experiment_number,
    grid.experiment,
    grid.comparison_number,
    grid.arm,
    grid.control_arm,
    grid.metric_number,
    grid.metric,
    grid.estimator,
    grid.is_per_creator,
    (grid.is_requested or grid.is_per_creator) as is_requested,
    grid.is_dry_run,
    grid.is_planning,
    grid.slice_number,
    grid.slice_day,
    grid.sessions,
    grid.session_mean,
    linear.effective_creators,
    linear.smallest_share,
    case when linear.creator_segment_number > 0 then 'creator' else grid.slice_kind end as slice_kind,
    grid.segment_number + coalesce(linear.creator_segment_number, 0) as segment_number,
    coalesce(linear.creator_segment_value, grid.segment_value) as segment_value,
    coalesce(linear.creator_segment_number, 0) as creator_segment_number,
    {{ spillover.null_safe('linear.creator_segment_value') }} as creator_segment_key,
    coalesce(linear.creators, 0) as creators,
    (grid.is_look and coalesce(linear.creator_segment_number, 0) = 0) as is_look,
    grid.adjusts,
    {%- if settings.needs_impressions %}
    coalesce(stepwise.has_overflowed, false) as has_overflowed,
    case when grid.is_linear and grid.unit = 'creator' then linear.estimate else stepwise.estimate end as estimate,
    case
        when grid.unit = 'impression' then stepwise.clustered_variance
        when grid.is_linear then linear.variance
        {%- if settings.needs_pairs %}
        when grid.estimator in {{ spillover.text_list(settings.pair_estimators | map(attribute='name') | list) }}
            then linear.variance + coalesce(pairs.pair_variance, 0)
        {%- endif %}
    end as variance
    {%- else %}
    false as has_overflowed,
    linear.estimate,
    linear.variance
    {%- endif %}
from grid
left join {{ ref('int_spillover__linear_estimates').render() }} as linear
    on
        {{ spillover.same_result('grid', 'linear', ['slice_number']) }}
        and grid.linear_part = linear.estimator
        and (grid.is_linear or linear.creator_segment_number = 0)
{%- if settings.needs_impressions %}
left join {{ ref('int_spillover__stepwise_estimates').render() }} as stepwise
    on {{ spillover.same_result('grid', 'stepwise', ['estimator']) }}
{%- endif %}
{%- if settings.needs_pairs %}
left join {{ ref('int_spillover__pair_variance').render() }} as pairs
    on {{ spillover.same_result('grid', 'pairs', ['estimator']) }}
{%- endif %}
