{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{{ config(enabled=settings.has_enrolment) }}
{%- set by_creator = 'partition by experiment_number, creator_id' %}
{%- set in_order = by_creator ~ ' order by spell' %}
{%- set later_than_any_day, hour = 10000000, 3600000000 %}

with experiments as (
    select * from {{ ref('int_spillover__experiments') }}
    where unit = 'creator' and not is_dry_run
),

-- Days are numbers here. Each row that gives a creator an arm of the test begins a spell.
numbered as (
    select
        *,
        {{ spillover.count_where('arm_number > 0') }} over (
            {{ by_creator }} order by assigned_order, coalesce(arm_number, 0) rows unbounded preceding
        ) as spell
    from {{ ref('int_spillover__dated_assignments') }}
    where unknown_arm is null
),

-- An outside arm gets no grace. Its row would put the creator in two arms, unless its own day is skipped.
spells as (
    select
        experiment_number,
        creator_id,
        spell,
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
-- If no arm of the test returns, the pause has no end. But an empty row on the very day of joining, as exposure logs
-- often have, begins no such pause.
pauses as (
    select
        *,
        case
            when spell = max(spell) over ({{ by_creator }}) and lost_on > min(assigned_day) over ({{ by_creator }})
                then {{ later_than_any_day }}
            when
                lead(arm_number) over ({{ in_order }}) = arm_number
                and (
                    lead(assigned_day) over ({{ in_order }}) > lost_on
                    or lead(assigned_order) over ({{ in_order }}) > lost_order + {{ hour }}
                )
                then lead(first_whole_day) over ({{ in_order }}) - 1
        end as paused_until
    from spells
),

-- A day on which a creator paused twice counts for the first of those pauses only.
separate as (
    select
        *,
        greatest(paused_from, coalesce(
            max(paused_until) over ({{ in_order }} rows between unbounded preceding and 1 preceding) + 1, paused_from
        )) as counted_from
    from pauses
),

alike as (
    select
        experiment_number,
        assigned_day,
        counted_from,
        paused_until,
        {{ spillover.count_where('spell = 1') }} as joining,
        count(paused_until) as pausing
    from separate
    group by experiment_number, assigned_day, counted_from, paused_until
),

{%- set is_paused = 'days.day_number between alike.counted_from and alike.paused_until' %}

by_day as (
    select
        experiments.experiment_number,
        days.log_day,
        days.day_number,
        {{ spillover.sum_where('alike.assigned_day <= days.day_number', 'alike.joining') }} as joined,
        {{ spillover.sum_where(is_paused, 'alike.pausing') }} as paused,
        {{ spillover.sum_where(is_paused ~ ' and alike.paused_until = ' ~ later_than_any_day, 'alike.pausing') }}
            as paused_for_good
    from experiments
    inner join alike on experiments.experiment_number = alike.experiment_number
    cross join {{ ref('int_spillover__log_days').render() }} as days
    where days.session_rows > 0 and {{ spillover.is_counted(scope, 'experiments', 'days.log_day') }}
    group by experiments.experiment_number, days.log_day, days.day_number
),

named as (
    select
        experiment_number,
        count(*) as days,
        min(case when 2 * paused_for_good > joined then day_number end) - 1 as last_held,
        {{ spillover.comma_list(spillover.as_text('log_day')) }} as which
    from by_day
    where 2 * paused > joined
    group by experiment_number
)

{%- set advice %}
    case when last_held >= {{ spillover.day_number('coalesce(start_day, first_day)') }} then {{ spillover.joined_text(
        ' If the test was switched off for good, set ', ["case when is_sequential then 'stopped_on' else 'end' end"],
        ': ', [spillover.numbered_day('last_held')], ' instead.'
    ) }} end
{%- endset %}

select
    experiments.experiment_number,
    {{ spillover.finding(
        "'paused_days'", 'coalesce(days, 0)', 'days', subject='which', advice=advice, cure_setting="'skip_days'",
        cure_value="'[' || coalesce(skip_days || ', ', '') || which || ']'"
    ) }}
from experiments
left join named on experiments.experiment_number = named.experiment_number
