{%- set settings = spillover.settings() %}
{%- do spillover.expect_stamp(settings, 'stg_spillover__impressions') %}
{%- set plan = spillover.plan_run(settings, ref('int_spillover__timed_rows')) %}
{%- set open, rows = spillover.all_days(), [] %}
{%- for first, last in plan.days or [open] %}
{%- do rows.append([none if first in open else first, none if last in open else last, plan.days]) %}
{%- endfor %}

-- The days that this run computes. The models after this one read it, so that they can never disagree.
with spans as ({{ spillover.literal_rows({'first_day': 'date', 'last_day': 'date', 'has_days': 'boolean'}, rows) }}
)

select
    first_day,
    last_day,
    has_days,
    {%- for flag in ['keeps_stored', 'is_incremental'] %}
    {{ 'true' if plan[flag] else 'false' }} as {{ flag }},
    {%- endfor %}
    {{ spillover.text_literal(tojson(plan.computed_days)) }} as computed_days,
    {{ spillover.text_literal(spillover.fingerprint(settings)) }} as fingerprint,
    {{ spillover.text_literal(invocation_id) }} as run_id
from spans
