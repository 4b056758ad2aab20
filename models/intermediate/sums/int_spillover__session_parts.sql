{%- set settings = spillover.settings() %}
{%- set staged = ref('stg_spillover__impressions') %}
{%- set first_day = spillover.plan_first_day(settings, staged) %}

with log_rows as ({{ spillover.log_rows(settings, staged, first_day) }}),

parts as ({{ spillover.session_parts(settings, 'log_rows') }}),

run_plan as (
    select
        {{ spillover.date_literal(first_day) }} as first_day,
        '{{ spillover.fingerprint(settings) }}' as fingerprint,
        1 as every_part
)

-- The plan travels with the parts, even if there are none, so that the two can never disagree.
select
    parts.*,
    run_plan.first_day,
    run_plan.fingerprint
from run_plan
left join parts on run_plan.every_part = sign(parts.log_rows)
