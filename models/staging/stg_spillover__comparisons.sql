{%- set scope = spillover.scope(spillover.settings()) %}
{%- set targets = spillover.numbered('target', scope.arm_count) %}
{%- for comparison in scope.comparisons %}
{%- for column, share in zip(targets, comparison.shares + [0] * scope.arm_count) if share is number %}
{%- do comparison.update({column: share}) %}
{%- endfor %}
{%- endfor %}
{{ spillover.literal_rows(dict({
    'comparison_number': 'integer', 'experiment_number': 'integer', 'arm': 'text', 'arm_number': 'integer',
    'control_arm': 'text', 'is_paired': 'boolean',
}, **dict.fromkeys(targets, 'double')), scope.comparisons) }}
