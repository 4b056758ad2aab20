{%- set rows = [] %}
{%- for design in spillover.scope(spillover.settings()).experiments %}
{%- for metric in design.metrics %}
{%- set percent = ((100.0 * metric.margin) | round(6) | string).rstrip('0').rstrip('.') if metric.margin is number %}
{%- do rows.append(dict(metric, experiment_number=design.experiment_number, margin_percent=percent or none)) %}
{%- endfor %}
{%- endfor %}
{{ spillover.literal_rows({
    'experiment_number': 'integer', 'metric_number': 'integer', 'metric': 'text', 'is_ratio': 'boolean',
    'is_per_creator': 'boolean', 'is_reported': 'boolean', 'better': 'text', 'margin': 'double',
    'margin_percent': 'text',
}, rows) }}
