{{ config(materialized='view') }}
{%- set rows = [] %}
{%- for comparison in spillover.settings().comparisons %}
{%- set experiment = comparison.experiment %}
{%- do rows.append([comparison.number, experiment.number, comparison.name, experiment.control.name]) %}
{%- endfor %}
{{ spillover.literal_rows(
    {'comparison_number': 'integer', 'experiment_number': 'integer', 'arm': 'text', 'control_arm': 'text'}, rows
) }}
