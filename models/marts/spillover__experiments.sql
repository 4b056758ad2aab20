{%- do spillover.is_switched_off() %}
{%- set columns = spillover.design_columns()
    + ['control_arm', 'start_day', 'end_day', 'last_day', 'days_left', 'sessions', 'creators', 'closed_on'] %}

with served as (
    select distinct {{ (['experiment', 'status', 'definition'] + columns) | join(', ') }}
    from {{ ref('int_spillover__served') }}
),

definitions as (
    select * from {{ ref('stg_spillover__definitions') }}
),

untrusted as (
    select distinct lower(experiment) as experiment_key from {{ ref('int_spillover__readouts') }}
    where is_reopened and not is_trusted
),

names as (
    select lower(experiment) as experiment_key from served
    union distinct
    select lower(experiment) as experiment_key from definitions
    where status = 'invalid'
)

select
    coalesce(served.experiment, definitions.experiment) as experiment,
    coalesce(served.status, definitions.status) as status,
    case
        when definitions.status = 'changed' then 'Its definition has changed since it was closed.'
        when untrusted.experiment_key is not null
            then 'Its reopened result cannot be trusted, so the closed one stands.'
        else definitions.problem
    end as problem,
    served.{{ columns | join(', served.') }},
    coalesce(served.definition, definitions.definition) as definition
from names
left join served on names.experiment_key = lower(served.experiment)
left join definitions on names.experiment_key = lower(definitions.experiment)
left join untrusted on names.experiment_key = untrusted.experiment_key
