{%- set settings = spillover.settings() %}
{%- set is_on = (settings.session_segments + settings.creator_segments) | length > 0 %}
{{ config(enabled=is_on or settings.archive) }}

{{ spillover.with_kept_rows(settings, 'segments', ref('int_spillover__segment_results') if is_on else none) }}
