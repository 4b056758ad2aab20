{{ config(**spillover.storage_config('day_number')) }}
{%- set settings = spillover.settings() %}
{%- set columns = ['log_day'] + spillover.log_counts(settings) + spillover.ledger_counts() + [
    'placeholder_id', 'viewer_spellings', 'first_at', 'last_at', 'fingerprint', 'basis', 'holdout_share',
    'format_version', 'is_incremental', 'computed_days', 'day_number',
] + (['viewer_level_days', 'lost_window_days'] if settings.viewer_level_days else []) %}

-- The ledger records what the other two stored tables should hold, so it is written last.
-- depends_on: {{ ref('int_spillover__creator_days') }}
-- depends_on: {{ ref('int_spillover__session_lengths') }}
{%- if settings.viewer_level_days %}
-- depends_on: {{ ref('int_spillover__viewer_ledger') }}
{%- endif %}
{{ spillover.store_days(
    settings, ref('int_spillover__new_log_days'), columns, spillover.ledger_metric_columns(settings)
) }}
