{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{%- set inputs = spillover.numbered('share_input', scope.inputs.creator) %}
{%- set segments = spillover.numbered('segment', settings.creator_segments) %}
{%- set details = inputs + segments + spillover.numbered('has_two_of_segment', settings.creator_segments) %}
{%- set enrolling = 'case when ' ~ ('is_enrolling' if settings.has_enrolment else 'arm_key is not null') ~ ' then ' %}

with experiments as (
    select * from {{ ref('int_spillover__experiments') }}
    where unit = 'creator'
),

-- A creator's shares and segments are those of the row that enrolled them. If rows with the same time disagree about a
-- share, it is null.
listed as (
    select
        experiment_number,
        creator_id,
        {%- for input in inputs %}
        case when min({{ enrolling ~ input }} end) = max({{ enrolling ~ input }} end)
            then min({{ enrolling ~ input }} end)
        end as {{ input }},
        {%- endfor %}
        {%- for segment in segments %}
        min({{ enrolling ~ segment }} end) as {{ segment }},
        {%- endfor %}
        {%- for segment in segments %}
        min({{ enrolling ~ segment }} end) <> max({{ enrolling ~ segment }} end) as has_two_of_{{ segment }},
        {%- endfor %}
        min(arm_number) as arm_number,
        min(unknown_arm) as unknown_arm,
        (
            min(arm_number) <> max(arm_number) or min(unknown_arm) <> max(unknown_arm)
            or (count(arm_number) > 0 and count(unknown_arm) > 0)
        ) as has_two_arms
    {%- if settings.has_enrolment %}
    from {{ ref('int_spillover__assignment_history') }}
    where holds_in_experiment
    {%- else %}
    from {{ ref('stg_spillover__assignments') }}
    {%- endif %}
    group by experiment_number, creator_id
),

unlisted as (
    select distinct
        experiments.experiment_number,
        experiments.default_arm_number,
        sums.creator_id
    from experiments
    inner join {{ ref('int_spillover__slices').render() }} as slices on experiments.period_number = slices.period_number
    inner join {{ ref('int_spillover__slice_sums').render() }} as sums on slices.slice_number = sums.slice_number
    left join listed on experiments.experiment_number = listed.experiment_number and sums.creator_id = listed.creator_id
    where
        experiments.default_arm_number is not null
        and slices.slice_kind in ('total', 'history', 'holdout')
        and sums.creator_id is not null
        and listed.creator_id is null
),

creators as (
    select
        {%- for column in details %}
        {{ column }},
        {%- endfor %}
        experiment_number,
        creator_id,
        arm_number,
        unknown_arm,
        true as is_listed,
        case
            when has_two_arms then 'two_arms'
            when arm_number is null then 'unknown_arm'
            when not {{ spillover.has_valid_shares(scope, 'creator', 'experiment_number') }} then 'invalid_probability'
            else 'enrolled'
        end as status
    from listed
    -- A creator in an outside arm is no part of the test.
    where has_two_arms or coalesce(arm_number, -1) <> 0
    union all
    select
        {%- for column in details %}
        null as {{ column }},
        {%- endfor %}
        experiment_number,
        creator_id,
        default_arm_number as arm_number,
        null as unknown_arm,
        false as is_listed,
        'enrolled' as status
    from unlisted
)

select
    creators.*,
    {{ spillover.share_columns(scope, 'creator', 'share', 'experiments', 'experiment_number', scope.experiments) }}
from creators
inner join experiments on creators.experiment_number = experiments.experiment_number
