{%- set settings = spillover.settings() %}
{{ config(enabled=settings.by_day or settings.archive) }}
{%- set computed = ref('int_spillover__day_results') if settings.by_day else none %}

{{ spillover.with_kept_rows(settings, 'results_by_day', computed) }}
