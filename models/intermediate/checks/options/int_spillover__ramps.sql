{%- set settings = spillover.settings() %}
{%- set columns, few = settings.assignment_columns, settings.thresholds.two_arm_share %}
{{ config(enabled=settings.has_enrolment, materialized='view') }}
{%- set staged = ref('stg_spillover__assignments') %}
{%- set types = spillover.time_types(staged, 'spillover_assignment_columns', ['assigned_at'], ['timestamp', 'date']) %}
{%- set is_zoned = settings.timezone != 'UTC' and types != ['date'] %}

with moves as (
    select
        enrolled.experiment_number,
        enrolled.first_day_after_moves,
        enrolled.first_move_day,
        min(enrolled.move_day) as move_day,
        count(*) as creators,
        {{ spillover.count_where('enrolled.last_arm_number = experiments.control_number') }} as last_in_control,
        {{ spillover.count_where('enrolled.last_arm_number not in (0, experiments.control_number)') }} as last_treated
    from {{ ref('int_spillover__enrolment_days').render() }} as enrolled
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on enrolled.experiment_number = experiments.experiment_number
    group by enrolled.experiment_number, enrolled.first_day_after_moves, enrolled.first_move_day
),

{%- set movers = 'sum(case when move_day is not null then creators else 0 end) over (partition by experiment_number' %}

counted as (
    select
        *,
        {{ few }} * sum(creators) over (partition by experiment_number) as few_creators,
        {{ movers }}, first_day_after_moves) as moving_that_day,
        {{ movers }} order by first_day_after_moves desc) as moving_from_then_on,
        {{ movers }} order by first_move_day) as moved_by_then
    from moves
),

ranked as (
    select
        *,
        row_number() over (partition by experiment_number order by moving_that_day desc, move_day asc) as place
    from counted
),

-- There are two ways to leave the moves out: start after nearly all of them, or end before nearly all of them.
advised as (
    select
        experiment_number,
        max(case when place = 1 then move_day end) as move_day,
        max(case when moving_from_then_on > few_creators then first_day_after_moves end) as new_start,
        min(case when moved_by_then > few_creators then first_move_day end) - 1 as new_end,
        least(sum(last_in_control), sum(last_treated)) > max(few_creators) as keeps_both_arms
    from ranked
    group by experiment_number
),

emptied_arms as (
    select
        arms.experiment_number,
        {{ spillover.comma_list('arms.arm') }} as arm_names
    from {{ ref('stg_spillover__arms').render() }} as arms
    left join {{ ref('int_spillover__enrolment_days').render() }} as enrolled
        on arms.experiment_number = enrolled.experiment_number and arms.arm_number = enrolled.last_arm_number
    where arms.is_arm and enrolled.creator_id is null
    group by arms.experiment_number
),

cured as (
    select
        advised.*,
        emptied_arms.arm_names as emptied_arms,
        experiments.skip_days,
        experiments.is_sequential,
        -- The start, in the form that assigned_at has: a date, or a time in UTC.
        {%- for experiment in spillover.scope(settings).experiments | selectattr('start_day') if is_zoned %}
        {{ 'case advised.experiment_number' if loop.first }} when {{ experiment.experiment_number }}
            then '{{ spillover.utc_text(spillover.midnight(settings, experiment.start_day)) }}+00:00'
        {{- ' end' if loop.last }}
        {%- else %}
        experiments.start_day
        {%- endfor %} as first_instant,
        case
            when experiments.swap_every_days is not null and coalesce(experiments.listed_arms, '') <> 'as_served'
                then 'listed_arms'
            when
                experiments.swap_every_days is null and advised.keeps_both_arms and advised.new_start
                <= {{ spillover.day_number('coalesce(experiments.planned_end_day, experiments.last_day)') }}
                then 'start'
            when
                advised.new_end - coalesce(experiments.swap_every_days, 0)
                >= {{ spillover.day_number('coalesce(experiments.start_day, experiments.first_day)') }}
                then case when experiments.is_sequential then 'stopped_on' else 'end' end
            when advised.keeps_both_arms and experiments.start_day is not null then 'spillover_assignment_columns.arm'
        end as cure_setting
    from advised
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on advised.experiment_number = experiments.experiment_number
    left join emptied_arms on advised.experiment_number = emptied_arms.experiment_number
    where advised.new_start is not null
)

select
    experiment_number,
    emptied_arms,
    cure_setting,
    case cure_setting
        when 'listed_arms' then 'as_served'
        when 'start' then {{ spillover.as_text(spillover.numbered_day('new_start')) }}
        when 'end' then {{ spillover.as_text(spillover.numbered_day('new_end')) }}
        when 'stopped_on' then {{ spillover.as_text(spillover.numbered_day('new_end')) }}
        when 'spillover_assignment_columns.arm' then {{ spillover.joined_text(
            'case when ' ~ columns.assigned_at ~ " >= '", ['first_instant'], "' then " ~ columns.arm ~ ' end'
        ) }}
    end as cure_value,
    'Most changed arm on ' || {{ spillover.as_text(spillover.numbered_day('move_day')) }} || case cure_setting
        when 'listed_arms' then '. {cure} if the assignments list the swaps of the crossover.'
        when 'start'
            then
                ', which begins a new experiment. {cure}, and give the shares that hold from then on.'
                || case when emptied_arms is null then '' else ' Leave {subject} out, as it has no creators left.' end
                || case when skip_days is null then '' else ' Take the days before it out of skip_days.' end
                || case when is_sequential then ' If you acted on a decision, set stopped_on instead.' else '' end
        when 'stopped_on' then ', as when a team acts on a decision. {cure}, the last day on which the arms held.'
        when 'end' then ', which ends the experiment. {cure}, and give the shares that held until then.'
        when 'spillover_assignment_columns.arm'
            then '. If they were drawn anew, leave out the rows before the start. {cure}'
        else ', which leaves no whole day with a control and a treatment. Check the dates and the assignments.'
    end as advice
from cured
