{%- set settings = spillover.settings() %}
{{ config(enabled=settings.has_enrolment, materialized='view') }}

-- A creator counts from the first whole day of their enrolling row, or from the start if it has no time.
select
    experiment_number,
    creator_id,
    min(coalesce(first_whole_day, -1000000000)) as enrolment_day,
    min(coalesce(assigned_day, -1000000000)) as assigned_day,
    {{ spillover.count_where('is_enrolling and is_swapped') }} > 0 as joined_when_swapped,
    min(case when is_move then assigned_day end) as first_move_day,
    max(case when is_move then dated_on end) as move_day,
    max(case when is_move then next_midnight end) as first_day_after_moves,
    max(case when is_latest then arm_number end) as last_arm_number
from {{ ref('int_spillover__assignment_history') }}
where holds_in_experiment
group by experiment_number, creator_id
having max(coalesce(arm_number, 1)) > 0
