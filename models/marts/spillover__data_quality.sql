{%- set settings = spillover.settings() %}
{%- set columns = spillover.check_columns() %}

-- No model reads this table. If one did, a failed test would make `dbt build` skip it and leave old results standing.
{%- if settings.archive %}
with closed as (
    select distinct
        experiment,
        closed_on,
        closing_id,
        has_just_closed
    from {{ ref('int_spillover__served') }}
    where closed_on is not null
)
{% endif %}
select
    definitions.experiment,
    checks.{{ columns | join(', checks.') }},
    {{ spillover.date_literal(none) }} as closed_on
from {{ ref('int_spillover__checks').render() }} as checks
inner join {{ ref('stg_spillover__definitions').render() }} as definitions
    on checks.experiment_number = definitions.experiment_number
left join {{ ref('int_spillover__experiments').render() }} as experiments
    on checks.experiment_number = experiments.experiment_number
{#- Planning a crossover reads the same log as planning fixed arms, so its checks would only repeat those. #}
{%- set is_told = '(experiments.swap_every_days is null or not experiments.is_planning)' %}
{%- if not settings.archive %}
where {{ is_told }}
{%- else %}
left join closed on lower(definitions.experiment) = lower(closed.experiment)
-- Of a reopened result that did not replace the closed one, only what is wrong with it is told.
where
    {{ is_told }}
    and (
        closed.experiment is null
        or definitions.status <> 'open'
        or (not closed.has_just_closed and checks.failed and checks.check_name <> 'redefined')
    )
union all
select
    closed.experiment,
    kept.{{ columns | join(', kept.') }},
    closed.closed_on
from {{ ref('spillover__archive_details').render() }} as kept
inner join closed on kept.closing_id = closed.closing_id
where kept.part = 'data_quality'
{%- endif %}
