{%- set settings = spillover.settings() %}
{%- set sums = ref(spillover.previous_model(settings.chains.sums)) %}
{{ config(enabled=settings.needs_history, materialized='view') }}

-- A creator's past is joined here, once, and not later for each experiment and metric.
select
    sums.*,
    {%- for column in ['exposures', 'steps'] + spillover.numbered('feature', settings.features)
        + spillover.numbered('own_reward', settings.metrics) + spillover.numbered('reward_to_go', settings.metrics)
        + spillover.numbered('spent', settings.metrics) %}
    past.{{ column }} as past_{{ column }},
    {%- endfor %}
    slices.past_slice_number
from {{ sums.render() }} as sums
inner join {{ ref('int_spillover__slices').render() }} as slices on sums.slice_number = slices.slice_number
left join {{ sums.render() }} as past
    on slices.past_slice_number = past.slice_number and sums.creator_id = past.creator_id
