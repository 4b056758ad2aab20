{%- set settings = spillover.settings() %}
{{ config(enabled=settings.has_enrolment) }}
{%- set by_creator = 'partition by experiment_number, creator_id' %}
{%- set in_order = by_creator ~ ' order by spell' %}
{%- set later_than_any_day, grace = 10000000, spillover.grace_seconds() * 1000000 %}

with experiments as (
    select * from {{ ref('int_spillover__experiments') }}
    where unit = 'creator' and not is_dry_run
),

-- Days are numbers here. Each row that gives a creator an arm of the test begins a spell.
numbered as (
    select
        assignments.*,
        {{ spillover.day_number('coalesce(experiments.end_day, experiments.last_day)') }} as last_day,
        {{ spillover.count_where('arm_number > 0') }} over (
            partition by assignments.experiment_number, creator_id
            order by assigned_order, coalesce(arm_number, 0) rows unbounded preceding
        ) as spell
    from {{ ref('int_spillover__dated_assignments').render() }} as assignments
    inner join experiments on assignments.experiment_number = experiments.experiment_number
    where assignments.unknown_arm is null
),

-- An outside arm gets no grace. Its row would put the creator in two arms, unless its own day is skipped.
spells as (
    select
        experiment_number,
        creator_id,
        spell,
        max(last_day) as last_day,
        max(first_period_arm) as arm_number,
        min(assigned_order) as assigned_order,
        min(coalesce(assigned_day, {{ spillover.no_time() }})) as assigned_day,
        min(first_whole_day) as first_whole_day,
        min(case when coalesce(arm_number, 0) = 0 then assigned_order end) as lost_order,
        min(case when coalesce(arm_number, 0) = 0 then assigned_day end) as lost_on,
        min(case when arm_number is null then first_changed_day when arm_number = 0 then assigned_day end)
            as paused_from
    from numbered
    where spell > 0
    group by experiment_number, creator_id, spell
),

-- A creator is paused if they lose their arm, or get an outside one, and have the same arm again over an hour later.
-- Another arm ends a pause only after the experiment; within it, the creator would be in two arms.
-- If no arm of the test returns, the pause has no end. But an empty row on the very day of joining, as exposure logs
-- often have, begins no such pause.
pauses as (
    select
        *,
        case
            when spell = max(spell) over ({{ by_creator }}) and lost_on > min(assigned_day) over ({{ by_creator }})
                then {{ later_than_any_day }}
            when
                (
                    lead(arm_number) over ({{ in_order }}) = arm_number
                    or lead(assigned_day) over ({{ in_order }}) > last_day
                )
                and (
                    lead(assigned_day) over ({{ in_order }}) > lost_on
                    or lead(assigned_order) over ({{ in_order }}) > lost_order + {{ grace }}
                )
                then lead(first_whole_day) over ({{ in_order }}) - 1
        end as paused_until
    from spells
),

-- A day on which a creator paused twice counts for the first of those pauses only.
separate as (
    select
        *,
        max(case when spell = 1 then arm_number end) over ({{ by_creator }}) as first_arm_number,
        greatest(paused_from, coalesce(
            max(paused_until) over ({{ in_order }} rows between unbounded preceding and 1 preceding) + 1, paused_from
        )) as counted_from
    from pauses
),

alike as (
    select
        experiment_number,
        first_arm_number as arm_number,
        assigned_day,
        counted_from,
        paused_until,
        {{ spillover.count_where('spell = 1') }} as joining,
        count(paused_until) as pausing
    from separate
    group by experiment_number, first_arm_number, assigned_day, counted_from, paused_until
),

{%- set is_paused = 'days.day_number between alike.counted_from and alike.paused_until' %}

by_day as (
    select
        alike.experiment_number,
        alike.arm_number,
        days.day,
        days.day_number,
        {{ spillover.sum_where('alike.assigned_day <= days.day_number', 'alike.joining') }} as joined,
        {{ spillover.sum_where(is_paused, 'alike.pausing') }} as paused,
        {{ spillover.sum_where(is_paused ~ ' and alike.paused_until = ' ~ later_than_any_day, 'alike.pausing') }}
            as paused_for_good
    from alike
    inner join {{ ref('int_spillover__calendar').render() }} as days on alike.experiment_number = days.experiment_number
    where days.is_analysed and days.has_sessions
    group by alike.experiment_number, alike.arm_number, days.day, days.day_number
),

-- Each arm is judged by its own creators. A day on which every arm paused is the whole experiment's, as arm 0.
judged as (
    select
        *,
        case
            when {{ spillover.count_where('2 * paused <= joined') }} over (partition by experiment_number, day) > 0
                then arm_number
            else 0
        end as paused_arm
    from by_day
    where joined > 0
),

paused_days as (
    select
        experiment_number,
        paused_arm,
        day,
        min(case when 2 * paused_for_good > joined then day_number end) - 1 as last_held,
        row_number() over (partition by experiment_number, day order by paused_arm) = 1 as is_first_of_day
    from judged
    where 2 * paused > joined
    group by experiment_number, paused_arm, day
),

to_skip as (
    select
        experiment_number,
        {{ spillover.comma_list(spillover.as_text('day')) }} as all_days
    from paused_days
    where is_first_of_day
    group by experiment_number
),

named as (
    select
        experiment_number,
        paused_arm,
        count(day) as days,
        min(last_held) as last_held,
        {{ spillover.comma_list(spillover.as_text('day')) }} as which
    from (
        select
            experiment_number,
            paused_arm,
            day,
            last_held
        from paused_days
        union all
        select
            experiment_number,
            0 as paused_arm,
            {{ spillover.date_literal(none) }} as day,
            {{ spillover.as_bigint('null') }} as last_held
        from experiments
    ) as with_every_experiment
    group by experiment_number, paused_arm
)

{%- set subject = spillover.joined_text(
    ["coalesce(' of arm ' || arms.arm, '')"], ' were without their arm on ', ['named.days'], ' day(s), as in a pause: ',
    ['named.which']
) %}
{%- set advice %}
    case when last_held >= {{ spillover.day_number('coalesce(start_day, first_day)') }} then {{ spillover.joined_text(
        ' If ', ["case when arms.arm is null then 'the test' else 'the arm' end"], ' was switched off for good, set ',
        ["case when is_sequential then 'stopped_on' else 'end' end"],
        ': ', [spillover.numbered_day('last_held')], ' instead.'
    ) }} end
{%- endset %}

select
    named.experiment_number,
    {{ spillover.finding(
        "'paused_days'", 'named.days', arm='arms.arm', subject=subject, advice=advice, cure_setting="'skip_days'",
        cure_value="'[' || coalesce(skip_days || ', ', '') || all_days || ']'"
    ) }}
from named
inner join experiments on named.experiment_number = experiments.experiment_number
left join to_skip on named.experiment_number = to_skip.experiment_number
left join {{ ref('stg_spillover__arms').render() }} as arms
    on named.experiment_number = arms.experiment_number and named.paused_arm = arms.arm_number and arms.is_arm
