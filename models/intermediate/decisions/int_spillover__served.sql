{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set columns = spillover.readout_columns() | join(', ') %}

with readouts as (
    select * from {{ ref('int_spillover__readouts') }}
)
{%- if settings.archive %},

-- The archive speaks for a closed experiment, unless that was reopened, can be trusted and is not final yet.
archived as (
    select * from {{ ref('spillover__archive') }}
    where lower(experiment) not in (
        select lower(readouts.experiment) from readouts
        where readouts.is_reopened and readouts.is_trusted and not readouts.is_final
    )
)
{%- endif %}

select
    {{ columns }},
    status,
    days_left,
    {{ spillover.date_literal(none) }} as closed_on
from readouts
{%- if settings.archive %}
where lower(experiment) not in (select lower(archived.experiment) from archived)
union all
select
    {{ columns }},
    'closed' as status,
    0 as days_left,
    closed_on
from archived
{%- endif %}
