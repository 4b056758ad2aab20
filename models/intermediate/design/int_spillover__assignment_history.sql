{%- set settings = spillover.settings() %}
{%- set staged = ref('stg_spillover__assignments') %}
{{ config(enabled=settings.has_enrolment) }}
{%- set by_creator = 'partition by experiment_number, creator_id' %}
{%- set no_time = '-9000000000000000000' %}
{%- set details = spillover.numbered('share_input', spillover.scope(settings).inputs.creator)
    + spillover.numbered('segment', settings.creator_segments) %}

-- Days are numbers here. A date, or a time up to 01:00, makes a row's own day its first whole one.
with timed as (
    select
        assignments.*,
        {%- set types = spillover.time_types(staged, 'spillover_assignment_columns', ['assigned_at'], or_date=true) %}
        {%- set micros = spillover.epoch_micros('assigned_at') %}
        {%- for name, earlier in {'assigned_day': 0, 'next_midnight': 1, 'first_whole_day': 3600000001}.items() %}
        {%- if types == ['date'] %}
        {{ spillover.day_number('assigned_at') }} as {{ name }},
        {%- else %}
        {{ spillover.day_number(spillover.local_day(settings, '(' ~ micros ~ ' - ' ~ earlier ~ ')')) }}
        + {{ 1 if earlier else 0 }} as {{ name }},
        {%- endif %}
        {%- endfor %}
        coalesce({{ spillover.day_number('assigned_at') if types == ['date'] else micros }}, {{ no_time }})
            as assigned_order,
        experiments.swap_every_days,
        experiments.listed_arms,
        {{ spillover.day_number('experiments.history_start_day') }} as first_history_day,
        {{ spillover.day_number('coalesce(experiments.start_day, experiments.first_day)') }} as first_day,
        {{ spillover.day_number('coalesce(experiments.end_day, experiments.last_day)') }} as last_day
    from {{ staged.render() }} as assignments
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on assignments.experiment_number = experiments.experiment_number
),

in_time as (
    select
        *,
        count(arm_key) over ({{ by_creator }}) as rows_with_arms
    from timed
    where coalesce(assigned_day <= last_day, true)
),

-- Of a creator's rows up to the first instant of a day, only the latest still holds then. An empty arm says nothing.
opened as (
    select
        *,
        {%- for name, day in {'at_start': 'first_day', 'at_history_start': 'first_history_day'}.items() %}
        max(case when next_midnight <= {{ day }} then assigned_order else {{ no_time }} end)
            over ({{ by_creator }}) as {{ name }},
        {%- endfor %}
        coalesce({{ spillover.is_swapped('assigned_day - first_day', 'swap_every_days') }}, false) as is_swapped
    from in_time
    where arm_key is not null or rows_with_arms = 0
),

served as (
    select
        {%- for column in details + ['unknown_arm', 'assigned_order', 'assigned_day', 'next_midnight'] %}
        {{ column }},
        {%- endfor %}
        experiment_number,
        creator_id,
        first_whole_day,
        is_swapped,
        case
            when listed_arms = 'as_served' and is_swapped and arm_number > 0 then 3 - arm_number else arm_number
        end as arm_number,
        assigned_order >= at_start as is_current,
        coalesce(assigned_order >= at_history_start and assigned_day < first_day, false) as holds_in_history
    from opened
),

-- The earliest row with an arm of the test enrolls a creator, whatever outside arm they were in until then.
enrolled as (
    select
        *,
        coalesce(
            min(case when is_current and coalesce(arm_number, -1) <> 0 then assigned_order end) over ({{ by_creator }}),
            {{ no_time }}
        ) as enrolled_order,
        {%- for column in ['arm_number', 'assigned_order'] %}
        lag({{ column }}) over ({{ by_creator }} order by assigned_order, arm_number) as previous_{{ column }},
        {%- endfor %}
        assigned_order = max(assigned_order) over ({{ by_creator }}) as is_latest
    from served
)

select
    experiment_number,
    creator_id,
    arm_number,
    unknown_arm,
    {%- for column in details %}
    {{ column }},
    {%- endfor %}
    assigned_day,
    next_midnight,
    first_whole_day,
    is_swapped,
    holds_in_history,
    (is_current and assigned_order >= enrolled_order) as holds_in_experiment,
    assigned_order = enrolled_order as is_enrolling,
    is_latest,
    coalesce(
        arm_number is distinct from previous_arm_number
        and previous_assigned_order >= enrolled_order and assigned_order > previous_assigned_order,
        false
    ) as is_move
from enrolled
