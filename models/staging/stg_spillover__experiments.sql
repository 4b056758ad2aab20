{%- set scope = spillover.scope(spillover.settings()) %}
{%- set shares, periods, rows = spillover.numbered('share', scope.arm_count), [], [] %}
{%- for design in scope.experiments %}
{#- Experiments over the same days and viewers share their sums, unless creators join them on days of their own. #}
{%- set period = [
    design.start_day, design.planned_end_day, design.is_sequential, design.history_days, design.baseline_fit,
    design.is_by_day, design.swap_every_days, design.is_dry_run, design.has_enrolment and design.experiment_number,
] %}
{%- do periods.append(period) if period not in periods %}
{%- do rows.append(dict(
    design, period_number=periods.index(period) + 1, arms=design.arms | join(', '),
    control_arm=design.arms[design.control_number - 1], outside_arms=design.outside_arms | join(', ') or none,
    default_arm=design.arms[design.default_arm_number - 1] if design.default_arm_number else none,
    metrics=design.metrics | selectattr('is_reported') | map(attribute='metric') | join(', ')
)) %}
{#- An arm that an experiment lacks gets the share 1, a safe divisor. #}
{%- for column, share in zip(shares, design.shares + [1] * scope.arm_count) if share is number %}
{%- do rows[-1].update({column: share}) %}
{%- endfor %}
{%- endfor %}
{{ spillover.literal_rows(dict({
    'experiment': 'text', 'experiment_number': 'integer', 'period_number': 'integer', 'unit': 'text',
    'arms': 'text', 'control_arm': 'text', 'default_arm': 'text', 'outside_arms': 'text', 'listed_arms': 'text',
    'metrics': 'text', 'control_number': 'integer', 'default_arm_number': 'integer', 'logged_arm_number': 'integer',
    'start_day': 'date', 'planned_end_day': 'date', 'first_needed_day': 'date', 'last_needed_day': 'date',
    'history_days': 'integer', 'history_start_day': 'date', 'baseline_fit': 'text', 'swap_every_days': 'integer',
    'is_sequential': 'boolean', 'is_by_day': 'boolean', 'is_dry_run': 'boolean', 'is_planning': 'boolean',
}, **dict.fromkeys(shares, 'double')), rows) }}
