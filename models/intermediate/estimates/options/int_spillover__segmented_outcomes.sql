{%- set settings = spillover.settings() %}
{{ config(enabled=settings.creator_segments | length > 0, materialized='view') }}

-- Each creator has one row as segment 0, which stands for all creators. In the total slice they have one more for each
-- creator segment.
with segments as ({{ spillover.creator_segment_rows(settings) }}
)

select
    outcomes.comparison_number,
    outcomes.slice_number,
    outcomes.metric_number,
    segments.creator_segment_number,
    {{ spillover.pick('outcomes.segment', 'segments.creator_segment_number', settings.creator_segments) }}
        as creator_segment_value,
    {%- for outcome in spillover.numbered('outcome', settings.linear_outcomes) %}
    outcomes.{{ outcome }},
    {%- endfor %}
    outcomes.naive,
    outcomes.naive_dr,
    outcomes.dq_dr,
    outcomes.{{ spillover.weight_columns() | join(', outcomes.') }}
from {{ ref('int_spillover__weighted_outcomes').render() }} as outcomes
inner join {{ ref('int_spillover__slices').render() }} as slices on outcomes.slice_number = slices.slice_number
cross join segments
where segments.creator_segment_number = 0 or slices.slice_kind = 'total'
