{%- set settings = spillover.settings() %}
{%- for name in ['experiment_arms', 'experiment_metrics'] if spillover.has_var('spillover_' ~ name) %}
{%- do spillover.input_relation(name) %}
{%- endfor %}

-- The experiments of the vars and the input tables, validated once for the whole run.
{{ spillover.literal_rows({
    'experiment_number': 'integer', 'experiment': 'text', 'status': 'text', 'is_reopened': 'boolean',
    'problem': 'text', 'definition': 'text', 'design': 'text',
}, spillover.read_definitions(settings) if execute else []) }}
