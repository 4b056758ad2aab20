{%- set settings = spillover.settings() %}
{%- set sums = ref(spillover.previous_model(settings.chains.sums)) %}
{{ config(enabled=settings.needs_history, materialized='view') }}

-- A creator's past is joined here, once, and not later for each experiment and metric.
select
    sums.*,
    {%- for column in ['exposures', 'steps'] + spillover.shared_features(settings) %}
    past.{{ column }} as past_{{ column }},
    {%- endfor %}
    {%- for name in spillover.metric_sums(settings) %}
    {%- for column in spillover.numbered(name, settings.metrics) %}
    past.{{ column }} as past_{{ column }},
    {%- endfor %}
    {%- endfor %}
    slices.past_slice_number
from {{ sums.render() }} as sums
inner join {{ ref('int_spillover__slices').render() }} as slices on sums.slice_number = slices.slice_number
left join {{ sums.render() }} as past
    on slices.past_slice_number = past.slice_number and sums.creator_id = past.creator_id
