{%- set settings = spillover.settings() %}

with experiments as (
    select * from {{ ref('int_spillover__experiments') }}
    where not is_dry_run
),

by_arm as (
    select
        experiment_number,
        arm_number,
        {{ spillover.count_where('is_listed') }} as listed,
        {{ spillover.count_where("status = 'two_arms'") }} as in_two_arms,
        {{ spillover.count_where("status = 'unknown_arm'") }} as unknown_arms,
        {{ spillover.count_where("status = 'unknown_arm' and exposures > 0") }} as exposed_unknown_arms,
        {{ spillover.count_where("status = 'invalid_probability'") }} as invalid,
        count(distinct case when status = 'enrolled' and exposures > swapped_exposures then creator_id end) as exposed,
        {{ spillover.count_where("status = 'enrolled' and swapped_exposures > 0") }} as exposed_when_swapped,
        max(case when status = 'unknown_arm' then coalesce(unknown_arm, '') end) as unknown_arm
    from {{ ref('int_spillover__units') }}
    group by experiment_number, arm_number
),

counts as (
    select
        experiments.experiment_number,
        coalesce(sum(by_arm.listed), 0) as listed,
        coalesce(sum(by_arm.in_two_arms), 0) as in_two_arms,
        coalesce(sum(by_arm.unknown_arms), 0) as unknown_arms,
        coalesce(sum(by_arm.invalid), 0) as invalid,
        '"' || max(by_arm.unknown_arm) || '"' as unknown_name,
        '[' || coalesce(max(experiments.outside_arms) || ', ', '') || nullif(max(by_arm.unknown_arm), '') || ']'
            as outside_arms,
        -- A few creators with an unknown arm are only a warning. If nobody saw them they change no estimate, so one
        -- such creator is allowed however short the list is.
        {%- for name, limits in {'few': settings.thresholds, 'usually_few': spillover.read_thresholds({})}.items() %}
        case
            when experiments.unit = 'impression' or {{ limits.unknown_arm_share }} = 0 then 0
            else greatest(
                {{ spillover.as_double(limits.unknown_arm_share) }} * coalesce(sum(by_arm.listed), 0),
                case when sum(by_arm.exposed_unknown_arms) > 0 then 0 else 1 end
            )
        end as {{ name }}_unknown_arms,
        {%- endfor %}
        experiments.unit
    from experiments
    left join by_arm on experiments.experiment_number = by_arm.experiment_number
    group by experiments.experiment_number, experiments.unit
)

{%- set outside = {
    'subject': 'unknown_name', 'cure_value': 'outside_arms',
    'cure_setting': "case when outside_arms is not null then 'outside_arms' end",
    'advice': "case when outside_arms is not null then ' {cure} if it is no part of the test.' end",
} %}

select
    experiment_number,
    {{ spillover.finding(
        "'unknown_arm'", 'unknown_arms', 'unknown_arms', threshold='few_unknown_arms',
        by_moved_limit='unknown_arms > usually_few_unknown_arms and unknown_arms <= few_unknown_arms', **outside
    ) }}
from counts
union all
select
    experiment_number,
    {{ spillover.finding(
        "'stray_arms'", 'case when unknown_arms <= few_unknown_arms then unknown_arms else 0 end', 'unknown_arms',
        **outside
    ) }}
from counts
where unit = 'creator'
union all
select
    experiment_number,
    {{ spillover.finding("'invalid_probability'", 'invalid', 'invalid') }}
from counts
union all
select
    experiment_number,
    {{ spillover.finding("'creators_in_two_arms'", 'in_two_arms', 'in_two_arms') }}
from counts
where unit = 'creator'
union all
select
    counts.experiment_number,
    {{ spillover.finding(
        "'many_creators_in_two_arms'", spillover.divide('in_two_arms', 'listed'), 'in_two_arms',
        **({
            'advice': "coalesce(ramps.advice, 'Correct the assignments.')",
            'cure_setting': 'ramps.cure_setting', 'cure_value': 'ramps.cure_value', 'subject': 'ramps.emptied_arms',
        } if settings.has_enrolment else {
            'advice': "'Correct the assignments. {cure} if they are a history.'",
            'cure_setting': "'spillover_assignment_columns.assigned_at'", 'cure_value': "'<column>'",
        })
    ) }}
from counts
{%- if settings.has_enrolment %}
left join {{ ref('int_spillover__ramps').render() }} as ramps on counts.experiment_number = ramps.experiment_number
{%- endif %}
where counts.unit = 'creator'
union all
select
    arms.experiment_number,
    {{ spillover.finding(
        "'no_exposed_creators'", 'coalesce(own.exposed, 0) + coalesce(other.exposed_when_swapped, 0)',
        subject='arms.arm', arm='arms.arm', threshold='case when experiments.end_day < experiments.start_day then 0 end'
    ) }}
from {{ ref('stg_spillover__arms').render() }} as arms
inner join experiments on arms.experiment_number = experiments.experiment_number
left join by_arm as own on arms.experiment_number = own.experiment_number and arms.arm_number = own.arm_number
left join by_arm as other on arms.experiment_number = other.experiment_number and arms.arm_number = 3 - other.arm_number
where arms.is_arm
{%- if settings.creator_segments %}
{%- set flags = spillover.numbered('has_two_of_segment', settings.creator_segments) %}
{%- set creators = spillover.count_where("status = 'enrolled' and (" ~ flags | join(' or ') ~ ')') %}
{%- set names = [] %}
{%- for segment, flag in zip(settings.creator_segments, flags) %}
{%- do names.append(
    'case when ' ~ spillover.count_where("status = 'enrolled' and " ~ flag) ~ ' > 0 then '
    ~ spillover.text_literal(segment.name) ~ ' end'
) %}
{%- endfor %}
union all
select
    experiment_number,
    {{ spillover.finding(
        "'creators_in_two_segments'", creators, creators,
        subject='replace(' ~ spillover.join_notes(names) ~ ", ' | ', ', ')"
    ) }}
from {{ ref('int_spillover__enrolment') }}
group by experiment_number
{%- endif %}
