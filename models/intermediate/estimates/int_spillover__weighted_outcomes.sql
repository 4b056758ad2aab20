{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}

select
    weights.comparison_number,
    outcomes.slice_number,
    outcomes.metric_number,
    0 as creator_segment_number,
    {{ spillover.text_literal(none) }} as creator_segment_value,
    {%- for segment in spillover.numbered('segment', settings.creator_segments) %}
    weights.{{ segment }},
    {%- endfor %}
    {%- for estimator in settings.linear_outcomes %}
    {{ estimator.outcome }} as outcome_{{ loop.index }},
    {%- endfor %}
    outcomes.naive,
    outcomes.naive_dr,
    outcomes.dq_dr,
    weights.{{ spillover.weight_columns() | join(', weights.') }}
from {{ ref(settings.chains.outcomes[-1]).render() }} as outcomes
inner join {{ ref('int_spillover__weights').render() }} as weights
    on outcomes.experiment_number = weights.experiment_number and outcomes.creator_id = weights.creator_id
