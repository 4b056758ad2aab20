{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set columns = spillover.readout_columns() %}

with readouts as (
    select * from {{ ref('int_spillover__closing' if settings.archive else 'int_spillover__readouts') }}
)
{%- if settings.archive %},

marked as ({{ spillover.mark_copies('select * from ' ~ ref('spillover__archive'), 'closed_on') }}
),

-- The archive speaks for a closed experiment, unless that was reopened, can be trusted and is not final yet.
archived as (
    select * from marked
    where
        is_kept and lower(experiment) not in (
            select lower(readouts.experiment) from readouts
            where readouts.is_reopened and readouts.is_trusted and not readouts.is_final
        )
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
{%- endif %}

select
    {{ columns | join(', ') }},
    status,
    days_left,
    {{ 'obstacle' if settings.archive else spillover.text_literal(none) ~ ' as obstacle' }},
    {{ spillover.date_literal(none) }} as closed_on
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
    {{ spillover.text_literal(none) }} as obstacle,
    archived.closed_on
from archived
left join notes on lower(archived.experiment) = notes.experiment_key
{%- endif %}
