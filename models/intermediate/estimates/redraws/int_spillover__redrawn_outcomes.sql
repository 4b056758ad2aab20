{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_redraws, materialized='view') }}

select
    outcomes.experiment_number,
    weights.comparison_number,
    outcomes.slice_number,
    outcomes.metric_number,
    outcomes.creator_id,
    {%- for estimator in settings.redrawn_estimators %}
    {{ estimator.outcome }} as outcome_{{ loop.index }},
    {%- endfor %}
    {%- for arm in range(1, spillover.scope(settings).arm_count + 1) %}
    weights.cumulative_share_{{ arm }},
    weights.weight_in_arm_{{ arm }},
    {%- endfor %}
    weights.difference_variance,
    weights.hash_a,
    weights.hash_b
from {{ ref(settings.chains.outcomes[-1]).render() }} as outcomes
inner join {{ ref('int_spillover__weights').render() }} as weights
    on outcomes.experiment_number = weights.experiment_number and outcomes.creator_id = weights.creator_id
inner join {{ ref('int_spillover__slices').render() }} as slices on outcomes.slice_number = slices.slice_number
inner join {{ ref('int_spillover__experiments').render() }} as experiments
    on outcomes.experiment_number = experiments.experiment_number
where slices.slice_kind in ('total', 'day') and not experiments.is_planning
