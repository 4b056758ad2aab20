{%- set rows = [] %}
{%- for design in spillover.scope(spillover.settings()).experiments %}
{%- for metric in design.metrics %}
{%- do rows.append(dict(metric, experiment_number=design.experiment_number)) %}
{%- endfor %}
{%- endfor %}
{{ spillover.literal_rows({
    'experiment_number': 'integer', 'metric_number': 'integer', 'metric': 'text', 'is_ratio': 'boolean',
    'is_reported': 'boolean', 'better': 'text', 'margin': 'double',
}, rows) }}
