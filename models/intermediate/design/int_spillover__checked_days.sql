{%- set settings = spillover.settings() %}
{%- set ledger = ref('int_spillover__log_days') %}

-- The ledger as later models read it. Each needed day is compared with its stored sums, and the metrics' columns are
-- numbered again.
with compared as ({{ spillover.compare_days(
    settings, spillover.scope(settings).needed_days,
    ref('int_spillover__creator_days').render(), ref('int_spillover__session_lengths').render(), ledger.render()
) }}
),

days as (
    select log_day from compared
    union all
    select log_day from {{ ledger.render() }}
    where log_day is null
)

select
    true as {{ spillover.stamp_name(settings, model.name) }},
    days.log_day,
    {%- for column in spillover.log_counts(settings) + ['length_rows'] %}
    ledger.{{ column }},
    {%- endfor %}
    {%- for metric in settings.metrics %}
    {%- for column in spillover.ledger_metric_columns(settings) %}
    ledger.{{ spillover.stored_name(column, metric) }} as {{ column }}_{{ metric.number }},
    {%- endfor %}
    compared.has_metric_{{ metric.number }},
    {%- endfor %}
    compared.has_holdout,
    compared.has_levels,
    compared.has_openings,
    compared.agrees,
    compared.sum_sessions as stored_sessions,
    compared.sum_impressions as stored_impressions
from days
left join compared on days.log_day = compared.log_day
left join {{ ledger.render() }} as ledger on {{ spillover.day_key('days.log_day') }} = ledger.day_number
