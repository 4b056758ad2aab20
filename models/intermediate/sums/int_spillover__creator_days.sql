{{ config(**spillover.storage_config('session_day')) }}
{%- set settings = spillover.settings() %}
{%- set columns = ['session_day', 'is_holdout'] + spillover.numbered('segment', settings.session_segments)
    + ['creator_id', 'sessions', 'impressions', 'exposures', 'openings', 'steps', 'credited_steps']
    + spillover.shared_features(settings) + ['fingerprint'] %}

-- The days that this run computed replace their stored selves, and all other days stay.
{{ spillover.store_days(settings, ref('int_spillover__new_creator_days'), columns, spillover.metric_sums(settings)) }}
