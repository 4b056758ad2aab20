{%- set settings = spillover.settings() %}
{{ config(enabled=(settings.session_segments + settings.creator_segments) | length > 0) }}

select * from {{ ref('int_spillover__segment_results') }}
