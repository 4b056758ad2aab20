{%- set settings = spillover.settings() %}
{%- set columns = spillover.design_columns()
    + ['control_arm', 'start_day', 'end_day', 'last_day', 'days_left', 'sessions', 'creators', 'closed_on'] %}

-- An experiment's rows agree on these columns, except that a metric of the creators' activity counts other creators.
with ranked as (
    select
        *,
        row_number() over (partition by experiment order by case when per = 'creator' then 1 else 0 end, metric, arm)
            as place
    from {{ ref('int_spillover__served') }}
),

served as (
    select * from ranked
    where place = 1
),

definitions as (
    select * from {{ ref('stg_spillover__definitions') }}
),

names as (
    select lower(experiment) as experiment_key from served
    union distinct
    select lower(experiment) as experiment_key from definitions
    where status = 'invalid'
)

select
    coalesce(served.experiment, definitions.experiment) as experiment,
    case when definitions.is_reused then 'invalid' else coalesce(served.status, definitions.status) end as status,
    case
        when definitions.status = 'changed' then 'Its definition has changed since it was closed.'
        else coalesce(definitions.problem, served.problem)
    end as problem,
    served.{{ columns | join(', served.') }},
    coalesce(served.definition, definitions.definition) as definition,
    served.first_day,
    served.{{ spillover.plan_columns() | join(', served.') }},
    {{ spillover.date_literal(settings.today) }} as read_on,
    served.terms,
    served.package_version,
    served.closing_id,
    served.has_details
from names
left join served on names.experiment_key = lower(served.experiment)
left join definitions on names.experiment_key = lower(definitions.experiment)
