{%- do spillover.is_switched_off() %}

-- What each look makes of each goal and guardrail. A gain is a lift in the better direction. One better goal is enough
-- for a launch, so the goals' p-values are adjusted for their number.
with gains as (
    select
        {%- for column in [
            'experiment_number', 'comparison_number', 'slice_number', 'metric_number', 'is_latest', 'last_day',
            'sessions', 'metric', 'arm', 'margin', 'verdict', 'lift_gap', 'look_alpha', 'interval_shows_change',
            'is_beyond_all_draws', 'rests_on_few_creators',
        ] %}
        {{ column }},
        {%- endfor %}
        (better = 'higher') = (estimate > 0) as is_gain,
        case when better = 'higher' then 1 else -1 end * sign(control_mean) * launch_lift as gain,
        (launch_lift_upper - launch_lift_lower) / 2 as gain_half_width,
        launch_factor * least_change > margin * largest_control_mean as dwarfs_control,
        case when margin is null then p_value end as goal_p_value
    from {{ ref('int_spillover__looks') }}
    where better is not null
),

adjusted as ({{ spillover.with_holm('gains', 'goal_p_value', 'experiment_number, slice_number') }})

select
    *,
    case
        when verdict = 'do not trust' then 'untrusted'
        when margin is null and (coalesce(holm_p_value, 1) > look_alpha or lift_gap = 'empty_denominator') then 'open'
        when margin is null and rests_on_few_creators then 'few_creators'
        when margin is null and not interval_shows_change then 'open'
        when margin is null and is_gain then 'better'
        when margin is null then 'worse'
        when gain + gain_half_width < -margin or (dwarfs_control and not is_gain) then 'breached'
        when gain - gain_half_width < -margin or gain_half_width is null then 'unproven'
        else 'safe'
    end as standing,
    margin is null and is_beyond_all_draws and holm_p_value > look_alpha as has_few_draws,
    ceil(count(goal_p_value) over (partition by experiment_number, slice_number) / look_alpha - 1e-6)
        as enough_draws
from adjusted
