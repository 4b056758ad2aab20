{{ config(materialized='view') }}
{%- set rows = [] %}
{%- for experiment in spillover.settings().experiments %}
{%- for arm in experiment.arms %}
{%- do rows.append([experiment.number, arm.number, arm.name]) %}
{%- endfor %}
{%- endfor %}
{{ spillover.literal_rows({'experiment_number': 'integer', 'arm_number': 'integer', 'arm': 'text'}, rows) }}
