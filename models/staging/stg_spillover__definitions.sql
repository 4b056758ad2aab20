{%- set settings = spillover.settings() %}
{%- for name in ['experiment_arms', 'experiment_metrics'] if spillover.has_var('spillover_' ~ name) %}
{%- do spillover.input_relation(name) %}
{%- endfor %}
{%- set adapters = ['duckdb', 'postgres', 'spark', 'snowflake', 'bigquery', 'databricks'] %}
{%- do exceptions.warn(
    'spillover: the adapter ' ~ target.type ~ ' is not supported, so expect SQL errors or wrong numbers. Use one of: '
    ~ adapters | join(', ')
) if spillover.is_building() and target.type not in adapters %}

-- The experiments of the vars and the input tables, validated once for the whole run.
{{ spillover.literal_rows({
    'experiment_number': 'integer', 'experiment': 'text', 'status': 'text', 'is_reopened': 'boolean',
    'problem': 'text', 'definition': 'text', 'design': 'text',
}, spillover.read_definitions(settings) if execute else []) }}
