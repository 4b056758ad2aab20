{%- set settings = spillover.settings() %}
{{ config(enabled=settings.archive) }}
{%- set definitions = ref('stg_spillover__definitions').render() %}
{%- set reopen = {'cure_setting': "'spillover_reopen'", 'cure_value': "'[' || experiment || ']'"} %}
{%- set watched %}
    select
        definitions.experiment_number,
        definitions.experiment,
        inputs.*
    from {{ definitions }} as definitions
    inner join ({{ spillover.kept_inputs() }}
    ) as inputs on definitions.closing_id = inputs.closing_id
    where
        definitions.closed_on >= {{ spillover.date_literal(spillover.add_days(settings.today, -14)) }}
        and not inputs.is_history
{%- endset %}
{%- set query = 'select day, count(activity_rows) as counts from (' ~ watched ~ ') as watched group by day' %}
{%- set log_days, activity_days = [], [] %}
{%- for row in (run_query(query).rows if spillover.is_building() else []) %}
{%- do log_days.append([spillover.as_day(row[0])] * 2) %}
{%- do activity_days.append(log_days[-1]) if row[1] > 0 %}
{%- endfor %}

-- For 14 days after an experiment has closed, the inputs are counted again on its days, and on no others.
with watched as ({{ watched }}
),

log_then as (
    select
        day as log_day,
        max(log_rows) as log_rows,
        min(first_at) as first_at
    from watched
    group by day
),

{{ spillover.replay_models(settings, settings.chains.rows[1:], spillover.widened(log_days, 1, 0)) }},

log_now as ({{ spillover.rows_by_day(settings, settings.chains.rows[-1], 'true' if log_days else 'false') }}
),

judged as ({{ spillover.with_expiry('log_then', 'log_now') }}
),

{%- if settings.has_activity %}

activity_now as (
    select
        activity_day,
        count(*) as activity_rows
    from ({{ spillover.activity_rows(settings, spillover.day_spans(activity_days)) }}) as activity
    where {{ 'true' if activity_days else 'false' }}
    group by activity_day
),
{%- endif %}

recounted as (
    select
        watched.experiment_number,
        watched.experiment,
        'log' as row_source,
        watched.log_rows as rows_then,
        judged.rows_in_log as rows_now
    from watched
    inner join judged on watched.day = judged.log_day
    where not judged.is_expired
    {%- if settings.has_activity %}
    union all
    select
        watched.experiment_number,
        watched.experiment,
        'activity' as row_source,
        watched.activity_rows as rows_then,
        activity_now.activity_rows as rows_now
    from watched
    inner join activity_now on watched.day = activity_now.activity_day
    where 2 * activity_now.activity_rows >= watched.activity_rows
    {%- endif %}
),

gains as (
    select
        experiment_number,
        experiment,
        row_source,
        sum(rows_then) as rows_then,
        sum(rows_now) as rows_now
    from recounted
    group by experiment_number, experiment, row_source
)

select
    experiment_number,
    {{ spillover.finding("'changed_definition'", 1, **reopen) }}
from {{ definitions }}
where status = 'changed'
union all
select
    experiment_number,
    {{ spillover.finding("'redefined'", 1, subject='redefinition') }}
from {{ definitions }}
where redefinition is not null
union all
select
    definitions.experiment_number,
    {{ spillover.finding(
        "'changed_inputs'",
        spillover.divide('listed.listed_creators - definitions.closed_creators', 'definitions.closed_creators'),
        'listed.listed_creators',
        subject=spillover.joined_text(
            'The assignments now list ', ['listed.listed_creators'], ' creators, but listed only ',
            ['definitions.closed_creators']
        ),
        advice=spillover.text_literal(
            ' If the new creators joined after its last day, map spillover_assignment_columns.assigned_at instead.'
        ), **reopen
    ) }}
from {{ definitions }} as definitions
inner join {{ ref('int_spillover__listed_creators').render() }} as listed
    on definitions.experiment_number = listed.experiment_number
where listed.listed_creators > definitions.closed_creators
union all
select
    experiment_number,
    {{ spillover.finding(
        "'changed_inputs'", spillover.divide('rows_now - rows_then', 'greatest(rows_then, 1)'), 'rows_now',
        threshold=0.01,
        subject=spillover.joined_text(
            'The ', ['row_source'], ' now has ', [spillover.as_bigint('rows_now')], " rows on the experiment's days, "
            ~ 'but had only ', [spillover.as_bigint('rows_then')]
        ),
        advice="case when row_source = 'log' then ' Run with --full-refresh too.' end" if settings.incremental
            else 'null',
        **reopen
    ) }}
from gains
where rows_now > rows_then
