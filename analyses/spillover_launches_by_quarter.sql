{%- do spillover.is_switched_off() %}

-- Each quarter's launches, closed or not, with their goals and guardrails as they stood at the deciding look.
-- Lifts that were chosen for being significant overstate on average, so their sum is no forecast.
select
    cast({{ dbt.date_trunc('quarter', 'decisions.decided_on') }} as date) as quarter_start,
    decisions.decided_on,
    decisions.experiment,
    decisions.arm,
    results.metric,
    case when results.margin is null then 'goal' else 'guardrail' end as kind,
    results.decided_launch_lift,
    results.decided_launch_lift_lower,
    results.decided_launch_lift_upper
from {{ ref('spillover__decisions').render() }} as decisions
inner join {{ ref('spillover__summary').render() }} as results
    on decisions.experiment = results.experiment and decisions.arm = results.arm
where decisions.decision = 'launch' and results.better is not null
order by decisions.decided_on, decisions.experiment, decisions.arm, kind, results.metric
