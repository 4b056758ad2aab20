{%- set settings = spillover.settings() %}
{{ config(enabled=settings.viewer_level_days is not none) }}
{%- set run, timed_rows = spillover.due_days(settings), ref('int_spillover__timed_rows') %}
{%- set found = spillover.found_totals(settings, run) %}
{%- set wanted = spillover.with_windows(settings, spillover.credited_days(settings, run.due)) %}
{%- set days = [] if settings.expired_days == 'discard' and not run.resumes
    else spillover.day_spans(spillover.shared_days(wanted, found.known), without=found.settled) %}

-- The days that this run would total again, but that have expired. They keep their stored totals if those agree with
-- the ledger, and are otherwise left out of the levels.
with found as (select * from {{ ref('int_spillover__found_viewer_days').render() }}),

in_log as (
    {%- if days %}
    {{ spillover.rows_by_day(
        settings, timed_rows, spillover.reads_days(settings, spillover.widened(days, 1, 0), with_padding=false)
    ) }}
    {%- else %}
    select * from found
    {%- endif %}
)

select
    true as {{ spillover.stamp_name(settings, model.name) }},
    log_day,
    day_number,
    {%- for metric in settings.metrics %}
    (agrees and has_metric_{{ metric.number }}) as has_metric_{{ metric.number }},
    {%- endfor %}
    agrees
from ({{ spillover.with_expiry('found', 'in_log') }}) as judged
where is_expired and {{ spillover.in_spans('log_day', days) }}
