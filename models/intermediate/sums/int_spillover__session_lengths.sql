{{ config(**spillover.storage_config('session_day')) }}
{%- set columns = ['session_day', 'session_length', 'sessions', 'cut_sessions', 'viewer_id', 'first_at'] %}

-- depends_on: {{ ref('int_spillover__creator_days') }}
{{ spillover.store_days(spillover.settings(), ref('int_spillover__new_session_lengths'), columns) }}
