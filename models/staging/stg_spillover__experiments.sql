{%- set scope = spillover.scope(spillover.settings()) %}
{%- set shares, periods, rows = spillover.numbered('share', scope.arm_count), {}, [] %}
{%- for design in scope.experiments %}
{#-
    Experiments that count the same sessions share their sums. They form a period, which has the number of the first of
    them. An experiment has a period to itself if it maps assigned_at or has creator metrics.
#}
{%- set period = tojson([
    design.start_day, design.planned_end_day, design.is_sequential, design.history_days, design.baseline_fit,
    design.is_by_day, design.swap_every_days, design.is_dry_run, design.final_day, design.skip_days,
    design.only_sessions, (design.has_enrolment or design.has_activity) and design.experiment_number,
]) %}
{%- do periods.update({period: design.experiment_number}) if period not in periods %}
{%- set only_sessions = [] %}
{%- for choice in design.only_sessions %}
{%- do only_sessions.append(choice.name ~ ' ' ~ choice.kept | join(' or ')) %}
{%- endfor %}
{%- do rows.append(dict(
    design, period_number=periods[period], filtered_segments=only_sessions | length, arms=design.arms | join(', '),
    only_sessions=only_sessions | join(' and ') or none, skip_days=design.skip_days | join(', ') or none,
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
    'launch_to': 'text', 'only_sessions': 'text', 'skip_days': 'text', 'min_days': 'integer',
    'final_day': 'date', 'last_look_day': 'date', 'read_on': 'date', 'has_activity': 'boolean',
    'shift_allowance': 'double', 'filtered_segments': 'integer', 'dropped_guardrails': 'text',
    'is_sequential': 'boolean', 'is_by_day': 'boolean', 'is_dry_run': 'boolean', 'is_planning': 'boolean',
}, **dict.fromkeys(shares, 'double')), rows) }}
