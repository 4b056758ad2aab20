{%- set settings = spillover.settings() %}
{{ config(enabled=settings.needs_steps) }}

{{ spillover.all_steps(settings, ref('stg_spillover__impressions')) }}
