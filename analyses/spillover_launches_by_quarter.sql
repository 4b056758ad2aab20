{%- do spillover.is_switched_off() %}

-- Each quarter's launches, with what they did to their goals and guardrails. Closed experiments are among them.
-- Lifts that were chosen for being significant overstate on average, so their sum is no forecast.
select
    cast({{ dbt.date_trunc('quarter', 'decisions.decided_on') }} as date) as quarter_start,
    decisions.decided_on,
    decisions.experiment,
    decisions.arm,
    results.metric,
    case when results.margin is null then 'goal' else 'guardrail' end as kind,
    results.launch_lift,
    results.launch_lift_lower,
    results.launch_lift_upper
from {{ ref('spillover__decisions').render() }} as decisions
inner join {{ ref('spillover__summary').render() }} as results
    on decisions.experiment = results.experiment and decisions.arm = results.arm
where decisions.decision = 'launch' and results.better is not null
order by decisions.decided_on, decisions.experiment, decisions.arm, kind, results.metric
