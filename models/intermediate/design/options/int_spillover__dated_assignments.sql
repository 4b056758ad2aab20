{%- set settings = spillover.settings() %}
{%- set staged = ref('stg_spillover__assignments') %}
{{ config(enabled=settings.has_enrolment, materialized='view') }}
{%- set types = spillover.time_types(staged, 'spillover_assignment_columns', ['assigned_at'], ['timestamp', 'date']) %}
{%- set micros = spillover.epoch_micros('assigned_at') %}
{%- set grace = spillover.grace_seconds() * 1000000 %}
{%- set shifts = {'assigned_day': 0, 'next_midnight': -1, 'first_whole_day': -grace - 1, 'first_changed_day': grace} %}
{%- set days_since_start = 'dated.assigned_day - ' ~ spillover.day_number('experiments.start_day') %}

-- Each row's time as numbered days, with an hour's grace. A date, or a time up to 01:00, makes a row's own day its
-- first whole one. From 23:00 on, a row comes too late to change its own day.
with dated as (
    select
        *,
        {%- for name, shift in shifts.items() %}
        {%- if types == ['date'] %}
        {{ spillover.day_number('assigned_at') }} as {{ name }},
        {%- else %}
        {{ spillover.day_number(spillover.local_day(settings, '(' ~ micros ~ ' + ' ~ shift ~ ')')) }}
        + {{ 1 if shift < 0 else 0 }} as {{ name }},
        {%- endif %}
        {%- endfor %}
        coalesce({{ spillover.day_number('assigned_at') if types == ['date'] else micros }}, {{ spillover.no_time() }})
            as assigned_order
    from {{ staged }}
),

scheduled as (
    select
        dated.*,
        experiments.listed_arms,
        coalesce({{ spillover.is_swapped(days_since_start, 'experiments.swap_every_days') }}, false) as is_swapped
    from dated
    inner join {{ ref('int_spillover__experiments').render() }} as experiments
        on dated.experiment_number = experiments.experiment_number
)

-- Where a crossover's rows list the arms as served, a swapped day's row names the other arm.
select
    *,
    case when listed_arms = 'as_served' and is_swapped and arm_number > 0 then 3 - arm_number else arm_number end
        as first_period_arm
from scheduled
