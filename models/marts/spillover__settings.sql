-- Built after the results, so that a failed run does not claim them.
-- depends_on: {{ ref('spillover__results') }}
{%- set settings = spillover.settings() %}
{%- set rows = [] %}
{%- for key, value in settings.given | dictsort %}
{%- set is_parsed = key in ['thresholds', 'batch_rows'] or value is string and settings.get(key) is number %}
{%- do rows.append(['spillover_' ~ key, spillover.as_json(settings[key] if is_parsed else value)]) %}
{%- endfor %}
{%- for name in ['impressions', 'assignments'] if spillover.has_input(name) %}
{%- do rows.append(['spillover_' ~ name, tojson(spillover.input_relation(name))]) %}
{%- endfor %}
{{ spillover.literal_rows({'setting': 'text', 'value': 'text'}, rows) }}
