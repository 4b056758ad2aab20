{%- set settings = spillover.settings() %}
{%- if not settings.archive %}{{ config(materialized='view') }}{% endif %}
{%- set columns = spillover.readout_columns() + spillover.plan_columns() | list %}

{%- if settings.archive %}

with readouts as (
    select * from {{ ref('int_spillover__closing') }}
),

marked as ({{ spillover.mark_copies('select * from ' ~ ref('spillover__archive'), 'closed_on, closing_id') }}
),

details as (
    select distinct
        closing_id,
        attempt_id
    from {{ ref('spillover__archive_details') }}
),

attempts as (
    select distinct
        lower(experiment) as experiment_key,
        attempt_id,
        rejection,
        is_reopened and not is_final and rejection is null as is_open_again
    from readouts
),

-- The archive speaks for a closed experiment, unless a reopened result is on its way to replacing that one.
archived as (
    select
        marked.*,
        attempts.rejection,
        details.closing_id is not null as has_details,
        coalesce(details.attempt_id = attempts.attempt_id, false) as has_just_closed
    from marked
    left join details on marked.closing_id = details.closing_id
    left join attempts on lower(marked.experiment) = attempts.experiment_key
    where marked.is_kept and not coalesce(attempts.is_open_again, false)
),

-- What has changed since an experiment closed is added to its warnings here, as the archive's rows never change.
notes as (
    select
        lower(definitions.experiment) as experiment_key,
        {{ spillover.sorted_text_list("'warning: ' || checks.check_name || ': ' || checks.message") }} as later_warnings
    from {{ ref('int_spillover__checks').render() }} as checks
    inner join {{ ref('stg_spillover__definitions').render() }} as definitions
        on checks.experiment_number = definitions.experiment_number
    where checks.failed and definitions.status <> 'open'
    group by lower(definitions.experiment)
)
{%- else %}

with readouts as (
    select
        readouts.*,
        {%- for column, source in spillover.plan_columns().items() %}
        {{ source }}.{{ column }},
        {%- endfor %}
        case when definitions.must_close then 'spillover_close needs the archive. Set spillover_archive: true.' end
            as obstacle,
        false as is_final
    from {{ ref('int_spillover__readouts').render() }} as readouts
    inner join {{ ref('stg_spillover__experiments').render() }} as experiments
        on readouts.experiment_number = experiments.experiment_number
    inner join {{ ref('stg_spillover__definitions').render() }} as definitions
        on readouts.experiment_number = definitions.experiment_number
)
{%- endif %}

select
    {{ columns | join(', ') }},
    status,
    days_left,
    'It cannot close yet. ' || case
        when is_final then 'This run left out models whose rows the archive keeps. Run the whole package.'
        else obstacle
    end as problem,
    {{ spillover.date_literal(none) }} as closed_on,
    {{ spillover.text_literal(none) }} as terms,
    {{ spillover.text_literal(none) }} as package_version,
    {{ spillover.text_literal(none) }} as closing_id,
    cast(null as boolean) as has_details,
    false as has_just_closed
from readouts
{%- if settings.archive %}
where lower(experiment) not in (select lower(archived.experiment) from archived)
union all
select
    {%- for column in columns %}
    {{ spillover.join_notes(['notes.later_warnings', 'archived.warnings']) ~ ' as warnings' if column == 'warnings'
        else 'archived.' ~ column }},
    {%- endfor %}
    'closed' as status,
    0 as days_left,
    archived.rejection as problem,
    archived.closed_on,
    archived.terms,
    archived.package_version,
    archived.closing_id,
    archived.has_details,
    archived.has_just_closed
from archived
left join notes on lower(archived.experiment) = notes.experiment_key
{%- endif %}
