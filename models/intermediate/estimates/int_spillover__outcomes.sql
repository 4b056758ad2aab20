{%- set settings = spillover.settings() %}
{%- set features = spillover.baseline_features(settings, 'sums.') %}
{%- if settings.chains.outcomes | length > 1 %}{{ config(materialized='view') }}{% endif %}

-- Y_j of each linear estimator: the creator's own reward R or reward to go G, as it is or less its baseline.
select
    {%- if settings.needs_history %}
    sums.*,
    {%- else %}
    sums.experiment_number,
    sums.slice_number,
    sums.metric_number,
    sums.creator_id,
    sums.arm_sign,
    sums.exposures,
    {%- endif %}
    sums.own_reward as naive,
    sums.reward_to_go as dq,
    {{ spillover.less_baseline('sums.own_reward', features, 'naive_fit') }} as naive_dr,
    {{ spillover.less_baseline('sums.reward_to_go', features, 'dq_fit') }} as dq_dr
from {{ ref(settings.chains.units[-1]).render() }} as sums
{{ spillover.join_fit(ref('int_spillover__baseline'), 'naive', 'sums') }}
{{ spillover.join_fit(ref('int_spillover__baseline'), 'dq', 'sums') }}
where sums.slice_kind not in ('history', 'holdout')
