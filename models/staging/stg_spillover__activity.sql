{%- set settings = spillover.settings() %}
{{ config(enabled=settings.has_activity, materialized='view') }}

select
    {%- for metric in settings.creator_metrics %}
    {{ spillover.as_double(metric.value) }} as activity_{{ metric.number }},
    {%- endfor %}
    {%- if settings.activity_columns.row_id %}
    {{ settings.activity_columns.row_id }} as row_id,
    {%- endif %}
    {{ settings.activity_columns.creator_id }} as creator_id,
    {{ settings.activity_columns.day }} as day
from {{ spillover.input_relation('creator_activity') if settings.has_activity else 'creator_activity' }}
