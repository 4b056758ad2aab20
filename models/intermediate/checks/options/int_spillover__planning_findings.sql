{%- set settings = spillover.settings() %}
{{ config(enabled=settings.planning is not none) }}
{%- set log = ref('int_spillover__timed_rows') %}
{%- set plans %}
    select * from {{ ref('int_spillover__experiments') }}
    where is_planning and swap_every_days is null
{%- endset %}
{#- Finding the log's days reads all of it, so that is done only for a plan that has none of them. #}
{%- set has_no_days = spillover.is_building() and run_query(plans ~ ' and last_day is null').rows | length > 0 %}

with plans as ({{ plans }}
)

select
    experiment_number,
    {{ spillover.finding("'doubtful_definition'", 0, remark=spillover.text_literal(
        'Planning leaves out the creator metrics (' ~ settings.creator_metrics | map(attribute='name') | join(', ')
        ~ '). They are means over the enrolled creators, and a plan has no list of those.'
    )) }}
from plans
where {{ 'true' if settings.creator_metrics else 'false' }}
{%- if has_no_days %}
union all
select
    plans.experiment_number,
    {{ spillover.finding("'invalid_design'", 1, subject=spillover.joined_text(
        'Planning rehearses a test on past days of the log, and the log has none of the days that it was given. ',
        ['coalesce(' ~ spillover.joined_text(
            'The log runs from ', [spillover.local_day(settings, 'logged.first_at')], ' to ',
            [spillover.local_day(settings, 'logged.last_at')], '. Choose a start and an end among those days.'
        ) ~ ", 'The log has no row with a time.')"]
    )) }}
from plans
cross join (
    select
        min(viewed_at_us) as first_at,
        max(viewed_at_us) as last_at
    from {{ log }}
) as logged
{%- endif %}
