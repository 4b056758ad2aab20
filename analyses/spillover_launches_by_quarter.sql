{%- do spillover.is_switched_off() %}

-- Each quarter's launches, closed or not, with their metrics as they stood at the deciding look. quarter_launch_lift
-- compounds a metric's lifts over those of the quarter's launches that measured it.
with launched as (
    select
        cast({{ dbt.date_trunc('quarter', 'decisions.decided_on') }} as date) as quarter_start,
        decisions.decided_on,
        decisions.experiment,
        decisions.arm,
        decisions.is_best,
        results.metric,
        results.better,
        case when results.better is null then 'other' when results.margin is null then 'goal' else 'guardrail' end
            as kind,
        results.decided_launch_lift,
        results.decided_launch_lift_lower,
        results.decided_launch_lift_upper
    from {{ ref('spillover__decisions').render() }} as decisions
    inner join {{ ref('spillover__summary').render() }} as results
        on decisions.experiment = results.experiment and decisions.arm = results.arm
    where decisions.decision = 'launch'
),

gains as (
    select
        experiment,
        arm,
        max(case when is_best then 1 else 0 end) as best,
        sum(case when kind = 'goal' then decided_launch_lift * case better when 'lower' then -1 else 1 end end) as gain
    from launched
    group by experiment, arm
),

-- Only one arm of an experiment can be launched: the best or, if none is, the one that gained most on its goals.
ranked as (
    select
        *,
        row_number() over (partition by experiment order by best desc, coalesce(gain, 0) desc, arm) as place
    from gains
),

chosen as (
    select
        launched.*,
        case when launched.decided_launch_lift > -1 then ln(1 + launched.decided_launch_lift) end as log_factor
    from launched
    inner join ranked on launched.experiment = ranked.experiment and launched.arm = ranked.arm
    where ranked.place = 1
)

select
    quarter_start,
    decided_on,
    experiment,
    arm,
    metric,
    kind,
    decided_launch_lift,
    decided_launch_lift_lower,
    decided_launch_lift_upper,
    case
        when min(decided_launch_lift) over (partition by quarter_start, metric) <= -1 then -1
        else exp(sum(log_factor) over (partition by quarter_start, metric)) - 1
    end as quarter_launch_lift,
    count(decided_launch_lift) over (partition by quarter_start, metric) as quarter_launches,
    'Winners are chosen for their good results, so this total tends to overstate the gain.' as caution
from chosen
order by decided_on, experiment, kind, metric
