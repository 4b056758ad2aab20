{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{{ config(enabled=settings.has_enrolment) }}
{%- set by_creator = 'partition by experiment_number, creator_id' %}
{%- set later_than_any_day = 10000000 %}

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

spells as (
    select
        experiment_number,
        creator_id,
        spell,
        max(first_period_arm) as arm_number,
        min(coalesce(assigned_day, {{ spillover.no_time() }})) as assigned_day,
        min(first_whole_day) as first_whole_day,
        min(case when coalesce(arm_number, 0) = 0 then assigned_day end) as lost_on
    from numbered
    where spell > 0
    group by experiment_number, creator_id, spell
),

-- A creator is paused if they lose their arm, or get an outside one, and have the same arm again on a later day.
-- If no arm of the test returns, the pause has no end. But an empty row on the very day of joining, as exposure logs
-- often have, begins no such pause.
pauses as (
    select
        *,
        case
            when spell = max(spell) over ({{ by_creator }}) and lost_on > min(assigned_day) over ({{ by_creator }})
                then {{ later_than_any_day }}
            when
                lead(arm_number) over ({{ by_creator }} order by spell) = arm_number
                and lead(assigned_day) over ({{ by_creator }} order by spell) > lost_on
                then lead(first_whole_day) over ({{ by_creator }} order by spell) - 1
        end as paused_until
    from spells
),

alike as (
    select
        experiment_number,
        assigned_day,
        lost_on,
        paused_until,
        {{ spillover.count_where('spell = 1') }} as joining,
        count(paused_until) as pausing
    from pauses
    group by experiment_number, assigned_day, lost_on, paused_until
),

paused_days as (
    select
        experiments.experiment_number,
        days.log_day
    from experiments
    inner join alike on experiments.experiment_number = alike.experiment_number
    cross join {{ ref('int_spillover__log_days').render() }} as days
    where days.session_rows > 0 and {{ spillover.is_counted(scope, 'experiments', 'days.log_day') }}
    group by experiments.experiment_number, days.log_day
    having
        2 * {{ spillover.sum_where('days.day_number between alike.lost_on and alike.paused_until', 'alike.pausing') }}
        > {{ spillover.sum_where('alike.assigned_day <= days.day_number', 'alike.joining') }}
),

named as (
    select
        experiment_number,
        count(*) as days,
        {{ spillover.comma_list(spillover.as_text('log_day')) }} as which
    from paused_days
    group by experiment_number
)

select
    experiments.experiment_number,
    {{ spillover.finding(
        "'paused_days'", 'coalesce(days, 0)', 'days', subject='which', cure_setting="'skip_days'",
        cure_value="'[' || coalesce(skip_days || ', ', '') || which || ']'"
    ) }}
from experiments
left join named on experiments.experiment_number = named.experiment_number
