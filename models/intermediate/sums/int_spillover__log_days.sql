{{ config(**spillover.storage_config('day_number')) }}
{%- set settings = spillover.settings() %}
{%- set new_days = ref('int_spillover__new_log_days') %}
{%- set columns = ['log_day'] + spillover.flaw_columns(settings) + [
    'log_rows', 'left_out_rows', 'session_rows', 'first_at', 'fingerprint', 'format_version', 'is_incremental',
    'carried_in_rows', 'carried_out_rows', 'computed_days', 'ghost_rows', 'placeholder_rows', 'placeholder_id',
    'viewer_spellings', 'last_at', 'resumed_sessions', 'handed_sessions',
] %}
{%- for statistic in spillover.reward_statistics() %}
{%- do columns.extend(spillover.numbered(statistic, settings.metrics)) %}
{%- endfor %}
{%- do columns.append('day_number') %}
{%- do spillover.prepare_stored_table(settings, new_days, columns, migrated={
    'format_version': spillover.format_version(), 'day_number': spillover.day_key('log_day'),
}) %}

-- The next run resumes from this table, so it is stored last.
-- depends_on: {{ ref('int_spillover__session_lengths') }}
select {{ columns | join(', ') }}
from {{ new_days }}
