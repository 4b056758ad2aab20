{%- set settings = spillover.settings() %}
{#- The log is a parent too, so that selecting its children, as in `source:app+`, reads today's definitions. #}
{%- for name in ['impressions', 'experiment_arms', 'experiment_metrics'] if spillover.has_var('spillover_' ~ name) %}
{%- do spillover.input_relation(name) %}
{%- endfor %}
{%- do spillover.check_engine() %}

-- The experiments of the vars, the input tables and the archive, validated once for the whole run.
{{ spillover.literal_rows({
    'experiment_number': 'integer', 'experiment': 'text', 'status': 'text', 'definition': 'text', 'design': 'text',
    'problem': 'text', 'caution': 'text', 'is_reopened': 'boolean', 'is_reused': 'boolean', 'is_stray': 'boolean',
    'must_close': 'boolean', 'shares': 'text', 'stopped_on': 'date', 'redefinition': 'text', 'closing_id': 'text',
    'closed_on': 'date', 'closed_first_day': 'date', 'closed_last_day': 'date', 'closed_creators': 'integer',
    'closed_sessions': 'double', 'had_activity': 'boolean',
}, spillover.read_definitions(settings) if execute else []) }}
