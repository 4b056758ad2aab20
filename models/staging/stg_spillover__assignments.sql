{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set columns = settings.assignment_columns %}
{%- set is_given = settings.has_assignments %}

with mapped as (
    select
        {%- for share in spillover.scope(settings).inputs.creator %}
        {{ spillover.as_double(share if is_given else 'null') }} as share_input_{{ loop.index }},
        {%- endfor %}
        {%- for segment in settings.creator_segments %}
        {{ spillover.as_text(segment.value if is_given else 'null') }} as segment_{{ segment.number }},
        {%- endfor %}
        {%- if settings.has_enrolment %}
        {{ columns.assigned_at }} as assigned_at,
        {%- endif %}
        {{ spillover.fold_name(columns.experiment if is_given else 'null') }} as experiment_key,
        {{ spillover.as_text(columns.creator_id if is_given else 'null') }} as creator_id,
        nullif({{ spillover.fold_name(columns.arm if is_given else 'null') }}, '') as arm_key
    {%- if is_given %}
    from {{ spillover.input_relation('assignments') }}
    {%- endif %}
)

select
    mapped.*,
    experiments.experiment_number,
    arms.arm_number,
    case when arms.arm_number is null then mapped.arm_key end as unknown_arm
from mapped
inner join {{ ref('stg_spillover__experiments').render() }} as experiments
    on mapped.experiment_key = {{ spillover.fold_name('experiments.experiment') }}
left join {{ ref('stg_spillover__arms').render() }} as arms
    on experiments.experiment_number = arms.experiment_number and mapped.arm_key = arms.arm_key
where mapped.creator_id is not null and experiments.unit = 'creator' and not experiments.is_dry_run
