{%- set settings = spillover.settings() %}
{{ config(enabled=settings.viewer_level_days is not none, **spillover.storage_config('log_day')) }}
{%- set plan = spillover.read_plan(settings) %}
{%- set kept = spillover.totals_to_keep(settings, plan) %}
{%- set new_days %}(
    select * from {{ ref('int_spillover__new_viewer_days') }}
    where viewer_id is not null and {{ spillover.in_spans('log_day', kept) }}
) as new_days
{%- endset %}

-- Only the days that the next run needs are kept. This follows the ledger of the sums, so that a killed run has deleted
-- nothing that its repetition needs.
{{ spillover.store_days(
    settings, new_days, ['log_day', 'viewer_id', 'impressions'], ['total'],
    replaced=spillover.day_spans(plan.new_totals + spillover.day_spans([spillover.all_days()], without=kept))
) }}
