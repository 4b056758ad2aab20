{{ config(materialized='view') }}
{%- set settings = spillover.settings() %}
{%- set rows = [] %}
{%- for metric in settings.metrics + settings.ratio_metrics + settings.creator_metrics %}
{%- do rows.append([
    metric.name, metric.number, metric.value or none, metric.numerator or metric.number, metric.denominator or none,
    metric.is_per_creator is defined, metric.daily_cap or none, tojson(metric.value or none),
]) %}
{%- endfor %}
{{ spillover.literal_rows({
    'metric': 'text', 'metric_number': 'integer', 'expression': 'text',
    'numerator_number': 'integer', 'denominator_number': 'integer', 'is_per_creator': 'boolean',
    'daily_cap': 'double', 'quoted_expression': 'text',
}, rows) }}
