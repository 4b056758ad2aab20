{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive) }}
{%- set columns, is_given = settings.assignment_columns, settings.has_assignments %}
{%- set types = spillover.time_types(
    ref('stg_spillover__assignments'), 'spillover_assignment_columns', ['assigned_at'], ['timestamp', 'date']
) %}

-- How many creators the assignments list by an experiment's last day. The archive keeps this number, and later runs
-- count again for closed experiments. So this reads the input itself: the staged assignments are only the open ones'.
with experiments as (
    select
        experiment_number,
        experiment,
        final_day as last_day
    from {{ ref('stg_spillover__experiments').render() }}
    where unit = 'creator' and final_day < read_on
    union all
    select
        experiment_number,
        experiment,
        closed_last_day as last_day
    from {{ ref('stg_spillover__definitions').render() }}
    where closed_creators is not null
),

listed as (
    select
        {%- if not settings.has_enrolment %}
        {{ spillover.date_literal(none) }} as assigned_day,
        {%- elif types == ['date'] %}
        {{ columns.assigned_at }} as assigned_day,
        {%- else %}
        {{ spillover.local_day(settings, spillover.epoch_micros('(' ~ columns.assigned_at ~ ')')) }} as assigned_day,
        {%- endif %}
        {{ spillover.fold_name(columns.experiment if is_given else 'null') }} as experiment_key,
        {{ spillover.as_text(columns.creator_id if is_given else 'null') }} as creator_id,
        {{ spillover.fold_name(columns.arm if is_given else 'null') }} as arm_key
    {%- if is_given %}
    from {{ spillover.input_relation('assignments') }}
    {%- endif %}
)

select
    experiments.experiment_number,
    count(distinct listed.creator_id) as listed_creators
from experiments
inner join listed on {{ spillover.fold_name('experiments.experiment') }} = listed.experiment_key
where listed.arm_key <> '' and coalesce(listed.assigned_day <= experiments.last_day, true)
group by experiments.experiment_number
