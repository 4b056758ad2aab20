{%- set settings = spillover.settings() %}
{{ config(enabled=settings.per_impression, materialized='view') }}
{%- set metric = 'totals.metric_number' %}

-- Where impressions are randomized, each is a unit with one exposure. The columns are int_spillover__unit_sums'.
select
    log.experiment_number,
    totals.slice_number,
    totals.slice_kind,
    totals.fit_slice_number,
    totals.metric_number,
    log.creator_id,
    1 as arm_sign,
    {{ spillover.centred(spillover.pick('log.reward', metric, settings.metrics), 'totals.centre', 1) }} as own_reward,
    {{ spillover.centred(
        spillover.pick('log.uncut_reward_to_go', metric, settings.metrics), 'totals.centre', 'log.uncut_credited_steps'
    ) }} as reward_to_go,
    {{ spillover.pick('log.spent', metric, settings.metrics) }} as spent,
    {%- if settings.viewer_level_days %}
    {{ spillover.pick('log.metric_level', metric, settings.metrics) }} as metric_level,
    {%- endif %}
    log.steps,
    {%- for feature in spillover.shared_features(settings) %}
    log.{{ feature }},
    {%- endfor %}
    1 as exposures
from {{ ref('int_spillover__experiment_impressions').render() }} as log
inner join {{ ref('int_spillover__slice_totals').render() }} as totals on log.slice_number = totals.slice_number
inner join {{ ref('stg_spillover__experiment_metrics').render() }} as metrics
    on log.experiment_number = metrics.experiment_number and totals.metric_number = metrics.metric_number
where
    log.unit = 'impression'
    and (log.status = 'enrolled' or log.slice_kind = 'history')
    and not metrics.is_ratio
