{%- set settings = spillover.settings() %}
{%- set scope = spillover.scope(settings) %}
{{ config(enabled=settings.has_enrolment) }}
{%- set by_creator = 'partition by experiment_number, creator_id' %}
{%- set no_time = spillover.no_time() %}
{%- set details = spillover.numbered('share_input', scope.inputs.creator)
    + spillover.numbered('segment', settings.creator_segments) %}

-- Days are numbers here.
with skipped as (
    select
        experiment_number,
        day_number,
        day_number - row_number() over (partition by experiment_number order by day_number) as stretch
    from {{ ref('int_spillover__calendar') }}
    where is_skipped
),

resumed as (
    select
        *,
        max(day_number) over (partition by experiment_number, stretch) + 1 as next_day
    from skipped
),

-- A row that is dated on a skipped day holds from the next day that counts,
timed as (
    select
        {%- for column in details + [
            'experiment_number', 'creator_id', 'arm_key', 'unknown_arm', 'first_period_arm', 'is_swapped',
            'assigned_order',
        ] %}
        assignments.{{ column }},
        {%- endfor %}
        {%- for column in ['assigned_day', 'next_midnight', 'first_whole_day'] %}
        coalesce(resumed.next_day, assignments.{{ column }}) as {{ column }},
        {%- endfor %}
        assignments.assigned_day as dated_on,
        resumed.next_day is not null as is_deferred,
        {{ spillover.day_number('experiments.history_start_day') }} as first_history_day,
        {{ spillover.day_number('coalesce(experiments.start_day, experiments.first_day)') }} as first_day,
        {{ spillover.day_number('coalesce(experiments.end_day, experiments.last_day)') }} as last_day
    from {{ ref('int_spillover__dated_assignments').render() }} as assignments
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on assignments.experiment_number = experiments.experiment_number
    left join resumed
        on assignments.experiment_number = resumed.experiment_number and assignments.assigned_day = resumed.day_number
),

-- unless a later row with an arm holds for the whole of that day.
followed as (
    select
        *,
        max(case when arm_key is not null then assigned_order end) over ({{ by_creator }}, first_whole_day)
            as order_that_holds
    from timed
    where coalesce(assigned_day <= last_day, true)
),

in_time as (
    select
        *,
        count(arm_key) over ({{ by_creator }}) as rows_with_arms
    from followed
    where not is_deferred or assigned_order = order_that_holds
),

-- Of a creator's rows up to the first instant of a day, only the latest still holds on that day. Rows with an empty arm
-- are ignored here; int_spillover__pause_findings looks at them.
opened as (
    select
        {%- for name, day in {'at_start': 'first_day', 'at_history_start': 'first_history_day'}.items() %}
        max(case when next_midnight <= {{ day }} then assigned_order else {{ no_time }} end)
            over ({{ by_creator }}) as {{ name }},
        {%- endfor %}
        *
    from in_time
    where arm_key is not null or rows_with_arms = 0
),

served as (
    select
        {%- for column in details + ['unknown_arm', 'assigned_order', 'dated_on', 'assigned_day', 'next_midnight'] %}
        {{ column }},
        {%- endfor %}
        experiment_number,
        creator_id,
        first_whole_day,
        is_swapped,
        first_period_arm as arm_number,
        assigned_order >= at_start as is_current,
        coalesce(assigned_order >= at_history_start and assigned_day < first_day, false) as holds_in_history
    from opened
),

-- The earliest row with an arm of the test enrols a creator, even if they were in an outside arm until then.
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
    dated_on,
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
