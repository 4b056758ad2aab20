{%- set settings = spillover.settings() %}
{%- set rows = [] %}
{%- for kind in ['session', 'creator'] %}
{%- for segment in settings[kind ~ '_segments'] %}
{%- do rows.append([kind, segment.number, segment.name]) %}
{%- endfor %}
{%- endfor %}
{{ config(enabled=rows | length > 0) }}
{%- set segment_value = spillover.pick('enrolment.segment', 'segments.segment_number', settings.creator_segments) %}

with segments as ({{ spillover.literal_rows(
    {'segment_kind': 'text', 'segment_number': 'integer', 'segment': 'text'}, rows
) }}
),

-- Each value of a creator segment, with the impressions that its creators had while they were enrolled.
sizes as (
    select
        units.experiment_number,
        segments.segment_number,
        {{ spillover.null_safe(segment_value) if settings.creator_segments else "''" }} as segment_key,
        sum(units.impressions) as impressions
    from {{ ref('int_spillover__units').render() }} as units
    inner join {{ ref('int_spillover__enrolment').render() }} as enrolment
        on units.experiment_number = enrolment.experiment_number and units.creator_id = enrolment.creator_id
    cross join segments
    where units.status = 'enrolled' and segments.segment_kind = 'creator'
    group by 1, 2, 3
),

-- A creator segment's launch lift is that of a launch in which all creators respond as the segment's do.
launches as (
    select
        sizes.*,
        coverage.launch_factor * {{ spillover.divide(
            'sum(sizes.impressions) over (partition by sizes.experiment_number, sizes.segment_number)',
            'sizes.impressions'
        ) }} as launch_factor
    from sizes
    inner join {{ ref('int_spillover__coverage').render() }} as coverage
        on sizes.experiment_number = coverage.experiment_number and coverage.slice_kind = 'total'
),

lifted as (
    select
        results.*,
        lifts.lift_note,
        lifts.lift,
        lifts.lift_lower,
        lifts.lift_upper,
        case
            when not results.is_per_creator then launches.launch_factor
            else {{ spillover.divide(
                'sum(results.creators) over (partition by results.comparison_number, results.slice_number, '
                ~ 'results.metric_number, results.creator_segment_number)', 'results.creators'
            ) }}
        end as launch_factor
    from {{ ref('int_spillover__inference').render() }} as results
    left join {{ ref('int_spillover__lifts').render() }} as lifts
        on {{ spillover.same_slice('results', 'lifts') }} and results.estimator = 'dq_dr'
    left join launches
        on
            results.experiment_number = launches.experiment_number
            and results.creator_segment_number = launches.segment_number
            and results.creator_segment_key = launches.segment_key
    where results.is_requested and not results.is_dry_run
)

select
    segments.segment_kind,
    segments.segment,
    lifted.segment_value,
    {{ spillover.slice_result_columns() }},
    lifted.lift,
    lifted.lift_lower,
    lifted.lift_upper,
    lifted.launch_factor * lifted.lift as launch_lift,
    lifted.launch_factor * lifted.lift_lower as launch_lift_lower,
    lifted.launch_factor * lifted.lift_upper as launch_lift_upper
from lifted
inner join segments on lifted.slice_kind = segments.segment_kind and lifted.segment_number = segments.segment_number
