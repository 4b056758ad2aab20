-- Built after the results, so that a failed run does not leave new settings beside old results.
-- depends_on: {{ ref('spillover__results') }}
{%- set settings = spillover.settings() %}
{%- set given, rows = spillover.default_settings(), [] %}
{%- do given.update(spillover.given_settings()) %}
{%- for key, value in given | dictsort %}
{%- set is_parsed = key in ['thresholds', 'batch_rows'] or value is string and settings.get(key) is number %}
{%- do rows.append(['spillover_' ~ key, spillover.as_json(settings[key] if is_parsed else value)]) %}
{%- endfor %}
{%- for name in spillover.input_names()
    if var('spillover_' ~ name, none) is not none or name in ['impressions', 'assignments'] and spillover.has_input(name) %}
{%- do rows.append(['spillover_' ~ name, tojson(spillover.input_relation(name))]) %}
{%- endfor %}
{{ spillover.literal_rows({'setting': 'text', 'value': 'text'}, rows) }}
