{%- set settings = spillover.settings() %}
{{ config(enabled=settings.viewer_level_days is not none) }}
{%- set state, text = spillover.stored_state(settings), dbt.type_string() %}
{%- set totals_table = spillover.stored_relation('int_spillover__viewer_days') if state.goes_on %}
{%- set ledger_table = spillover.stored_relation('int_spillover__viewer_ledger') if state.goes_on %}
{%- set columns = {'log_day': 'date', 'impressions': 'bigint'} %}
{%- for metric in settings.metrics %}
{%- do columns.update({spillover.stored_name('total', metric): 'bigint'}) %}
{%- endfor %}

-- The viewers' stored totals as this run finds them, each day compared with their ledger.
with ledger as ({{ spillover.select_stored(ledger_table, {
    'log_day': 'date', 'log_rows': 'bigint', 'first_at': 'bigint', 'viewers': 'bigint', 'impressions': 'bigint',
    'basis': text,
}) }}
),

totals as (
    select
        log_day,
        {%- for metric in settings.metrics %}
        count({{ spillover.stored_name('total', metric) }}) as viewers_with_{{ metric.number }},
        {%- endfor %}
        count(*) as viewers,
        sum(impressions) as impressions
    from ({{ spillover.select_stored(totals_table, columns) }}) as stored_days
    group by log_day
),

-- The ledger of the sums also knows of days from before the levels were switched on.
listed as (
    select
        log_day,
        log_rows,
        first_at,
        viewers,
        impressions,
        coalesce(basis = '{{ spillover.basis(settings) }}', false) and {{ 'true' if state.is_same else 'false' }}
            as is_totalled
    from ledger
    union all
    select
        log_day,
        log_rows,
        first_at,
        0 as viewers,
        0 as impressions,
        false as is_totalled
    from {{ ref('int_spillover__found_days').render() }}
    where log_day not in (select ledger.log_day from ledger)
),

compared as (
    select
        listed.log_day,
        listed.log_rows,
        listed.first_at,
        listed.viewers,
        {{ spillover.day_number('listed.log_day') }} as day_number,
        {%- for metric in settings.metrics %}
        coalesce(totals.viewers_with_{{ metric.number }}, 0) = listed.viewers as has_metric_{{ metric.number }},
        {%- endfor %}
        listed.is_totalled as is_plausible,
        (
            listed.is_totalled
            and coalesce(totals.viewers, 0) = listed.viewers
            and coalesce(totals.impressions, 0) = listed.impressions
        ) as agrees
    from listed
    left join totals on listed.log_day = totals.log_day
    where {{ spillover.is_plausible_time('listed.first_at') }}
)

{%- set has_metrics = spillover.numbered('has_metric', settings.metrics) %}

select
    true as {{ spillover.stamp_name(settings, model.name) }},
    {{ (['log_day', 'day_number', 'log_rows', 'first_at', 'viewers'] + has_metrics) | join(', ') }},
    is_solid,
    agrees,
    (agrees and {{ has_metrics | join(' and ') }}) as is_whole
from ({{ spillover.with_solid_days('compared') }}) as days
