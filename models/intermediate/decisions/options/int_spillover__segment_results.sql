{%- set settings = spillover.settings() %}
{%- set rows = [] %}
{%- for kind in ['session', 'creator'] %}
{%- for segment in settings[kind ~ '_segments'] %}
{%- do rows.append([kind, segment.number, segment.name]) %}
{%- endfor %}
{%- endfor %}
{{ config(enabled=rows | length > 0) }}
{%- set of_lifts = [
    'lift', 'lift_lower', 'lift_upper', 'launch_lift', 'launch_lift_lower', 'launch_lift_upper', 'difference',
    'difference_lower', 'difference_upper', 'difference_p_value', 'differs', 'allowance',
] %}

with segments as ({{ spillover.literal_rows(
    {'segment_kind': 'text', 'segment_number': 'integer', 'segment': 'text'}, rows
) }}
)

select
    segments.segment_kind,
    segments.segment,
    results.segment_value,
    {{ spillover.slice_result_columns(settings) }},
    lifts.{{ of_lifts | join(', lifts.') }}
from {{ ref('int_spillover__inference').render() }} as results
inner join segments on results.slice_kind = segments.segment_kind and results.segment_number = segments.segment_number
left join {{ ref('int_spillover__segment_lifts').render() }} as lifts
    on {{ spillover.same_slice('results', 'lifts') }} and results.estimator = 'dq_dr'
where results.is_requested and not results.is_dry_run
