{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set features = ['1'] + spillover.baseline_features(settings, 'log.')[1:] %}
{%- set baseline = ref('int_spillover__history_baseline' if settings.needs_history else 'int_spillover__baseline') %}
{{ config(enabled=settings.needs_impressions, materialized='view') }}

with compared as (
    select
        log.*,
        comparisons.comparison_number,
        terms.metric_number,
        terms.term,
        terms.term_weight,
        terms.is_numerator,
        totals.centre,
        {{ spillover.pick('log.reward', 'terms.term', settings.metrics) }} as reward,
        {{ spillover.pick('log.spent', 'terms.term', settings.metrics) }} as spent,
        {%- if settings.viewer_level_days %}
        {{ spillover.pick('log.metric_level', 'terms.term', settings.metrics) }} as metric_level,
        {%- endif %}
        {{ spillover.pick('log.uncut_reward_to_go', 'terms.term', settings.metrics) }} as reward_to_go,
        {{ spillover.share_columns(
            scope, 'impression', 'target', 'comparisons', 'comparison_number', scope.comparisons
        ) }}
    from {{ ref('int_spillover__experiment_impressions').render() }} as log
    inner join {{ ref('stg_spillover__comparisons').render() }} as comparisons
        on log.experiment_number = comparisons.experiment_number
    inner join {{ ref('int_spillover__metric_terms').render() }} as terms on log.slice_number = terms.slice_number
    inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
        on log.experiment_number = metrics.experiment_number and terms.metric_number = metrics.metric_number
    inner join {{ ref('int_spillover__slice_totals').render() }} as totals
        on terms.slice_number = totals.slice_number and terms.term = totals.metric_number
    where
        metrics.is_reported and not metrics.is_per_creator
        {%- if not settings.stepwise_estimators %}
        and log.unit = 'impression'
        {%- endif %}
        and log.slice_kind = 'total'
),

logged_weights as (
    select
        *,
        case when status = 'enrolled' then {{ spillover.target_weight(scope) }} end as logged_target_weight,
        case when status = 'enrolled' then {{ spillover.control_weight(scope) }} end as logged_control_weight,
        {{ spillover.centred('reward', 'centre', 1) }} as centred_naive,
        {{ spillover.centred('reward_to_go', 'centre', 'uncut_credited_steps') }} as centred_dq
    from compared
)

select
    log.comparison_number,
    log.slice_number,
    log.metric_number,
    log.term,
    log.unit,
    log.session_key,
    log.viewer_id,
    log.creator_id,
    log.steps,
    log.is_exposure,
    log.is_numerator,
    log.reward,
    {%- for outcome in ['naive', 'dq'] %}
    {%- set history = ['coalesce(history.' ~ outcome ~ '_level, 0)'] if settings.needs_history else [] %}
    log.term_weight * log.centred_{{ outcome }} as {{ outcome }},
    log.term_weight * case
        when log.is_exposure
            then {{ spillover.less_baseline('log.centred_' ~ outcome, features + history, outcome ~ '_fit') }}
        else log.centred_{{ outcome }}
    end as {{ outcome }}_dr,
    {%- endfor %}
    (log.status = 'enrolled' or weights.creator_id is not null) as is_enrolled,
    coalesce(weights.target_weight, log.logged_target_weight, 1) as target_weight,
    coalesce(weights.control_weight, log.logged_control_weight, 1) as control_weight,
    case
        when log.is_numerator {{- ' and log.counts_session' if settings.objective != 'average' }} then 1 else 0
    end as divisor
from logged_weights as log
left join {{ ref('int_spillover__weights').render() }} as weights
    on log.comparison_number = weights.comparison_number and log.creator_id = weights.creator_id
{%- for outcome in ['naive', 'dq'] %}
{{ spillover.join_fit(baseline, outcome, 'log', metric_number='term') }}
{%- endfor %}
{%- if settings.needs_history %}
left join {{ ref('int_spillover__creator_history').render() }} as history
    on
        log.experiment_number = history.experiment_number
        and log.creator_id = history.creator_id
        and log.term = history.metric_number
        and history.slice_kind = 'history'
{%- endif %}
